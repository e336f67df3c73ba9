'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { readCanvas } = require('../../testing.js');
require('../helpers.js');
const { BLUE, CLEAR, GREEN, RED, WHITE, assertPixels, imageOf, pixelAt } = require('../pixels.js');
const { FIXTURES, decode, fixture } = require('./files.js');

const quarters = () => imageOf(2, [RED, GREEN, BLUE, WHITE]);

/** Each fixture is 32 × 16, in four quarters of one colour each. */
const GREYS = [0, 85, 170, 255].map((level) => [level, level, level, 255]);
const HALF_GREEN = [RED, [0, 255, 0, 128], BLUE, WHITE];
const EXPECTED = {
  // Chromium's conversion falls short of a full blue.
  'lossy-limited.avif': [RED, GREEN, [0, 0, 251, 255], WHITE],
  'alpha.avif': HALF_GREEN,
  'alpha.ico': HALF_GREEN,
  'alpha-png.ico': HALF_GREEN,
  'grey.png': GREYS,
  'grey.jpg': GREYS,
  'palette-alpha.png': [RED, [0, 255, 0, 128], BLUE, [76, 105, 113, 0]],
};
for (const name of fs.readdirSync(FIXTURES)) {
  test(`${name} decodes to its colours, upright`, async () => {
    const pixels = await readCanvas(await decode(fixture(name)));
    assert.deepEqual([pixels.width, pixels.height], [32, 16]);
    const centres = [0, 1, 2, 3].flatMap((i) => pixelAt(pixels, 8 + (i % 2) * 16, 4 + (i >> 1) * 8));
    assertPixels(
      { data: centres },
      EXPECTED[name] ?? [RED, GREEN, BLUE, WHITE],
      /jpg|lossy/.test(name) ? 2 : 0,
    );
  });

  test(`${name} is refused when it is cut short, unless no pixel is lost`, async () => {
    const file = fixture(name);
    const whole = await readCanvas(await decode(file));
    for (let length = 1; length < file.length; length++) {
      const result = await decode(file.subarray(0, length)).then(readCanvas, (error) => error);
      if (result instanceof Error) {
        assert.equal(result.name, 'InvalidStateError', `${length} bytes`);
        assert.doesNotMatch(result.message, /internal error/);
      } else {
        assert.deepEqual(result.data, whole.data, `${length} bytes`);
      }
    }
  });

  test(`${name} is decoded or refused, whichever byte of it is wrong`, async () => {
    for (const at of fixture(name).subarray(0, 600).keys()) {
      const file = fixture(name);
      file[at] ^= 0x05;
      await decode(file).then(
        (bitmap) => bitmap.close(),
        (error) => assert.match(`${error}`, /^InvalidStateError: createImageBitmap: (?!internal error)/),
      );
    }
  });
}

test('a JPEG may have stray bytes between its segments and after its end, but not lose a part of a scan', async () => {
  const file = fixture('scan-for-each.jpg');
  const [tables, scan] = [0xdb, 0xda].map((marker) => file.indexOf(Buffer.from([0xff, marker])));
  const stray = Buffer.from('stray');
  const padded = Buffer.concat([file.subarray(0, tables), stray, file.subarray(tables), stray]);
  assertPixels({ data: pixelAt(await readCanvas(await decode(padded)), 8, 4) }, [RED], 2);
  const mended = Buffer.concat([file.subarray(0, scan + 12), file.subarray(-2)]);
  await assert.rejects(decode(mended), { name: 'InvalidStateError' });
});

test('an AVIF of tiles has each in its place, with its alpha', async () => {
  const pixels = await readCanvas(await decode(fs.readFileSync(path.join(__dirname, 'grid.avif'))));
  const corners = [63, 64].flatMap((y) => [63, 64].flatMap((x) => pixelAt(pixels, x, y)));
  assert.deepEqual([pixels.width, pixels.height], [128, 128]);
  assertPixels({ data: corners }, HALF_GREEN);
});

test('a GIF grows to hold its first frame', async () => {
  const gif = fixture('plain.gif');
  gif.writeUInt16LE(5, 6);
  assertPixels({ data: pixelAt(await readCanvas(await decode(gif)), 31, 15) }, [WHITE]);
});

test('a JPEG file needs no last marker, and one that is cut within a scan is refused though it has one', async () => {
  for (const name of ['progressive.jpg', 'scan-for-each.jpg']) {
    const file = fixture(name);
    assert.deepEqual(
      (await readCanvas(await decode(file.subarray(0, -2)))).data,
      (await readCanvas(await decode(file))).data,
    );
    await assert.rejects(decode(Buffer.concat([file.subarray(0, -6), file.subarray(-2)])), {
      name: 'InvalidStateError',
    });
  }
});

test('the bytes decide the format, not the MIME type', async () => {
  const bitmap = await createImageBitmap(new Blob([fixture('palette.png')], { type: 'image/jpeg' }));
  assert.deepEqual(pixelAt(await readCanvas(bitmap), 0, 0), RED);
});

test('a file that cannot be decoded is refused with the cause', async () => {
  const causes = [
    ['', /is empty/],
    ['<svg xmlns="x"/>', /none of PNG, JPEG, WebP, AVIF, GIF, BMP and ICO: it starts with "<svg.*<img>/],
    [fixture('interlaced.png').subarray(0, 80), /PNG file cannot be decoded: it is cut short/],
    [fixture('progressive.jpg').subarray(0, -40), /JPEG file cannot be decoded: it is cut short/],
    [Buffer.from('II*\0\0\0\0\0'), /TIFF is not supported/],
  ];
  for (const [bytes, message] of causes)
    await assert.rejects(decode(bytes), { name: 'InvalidStateError', message });
});

test('a size over the limit is refused, whether a file or a script claims it', async () => {
  const gif = Buffer.from(fixture('plain.gif'));
  gif.writeUInt16LE(60000, 6);
  gif.writeUInt16LE(60000, 8);
  const message = /60000 × 60000 pixels is over the limit/;
  await assert.rejects(decode(gif), { name: 'InvalidStateError', message });
  await assert.rejects(createImageBitmap(quarters(), { resizeWidth: 60000 }), { message });
  await assert.rejects(createImageBitmap(quarters(), 0, 0, 60000, 60000), { message });
  assert.throws(() => new ImageData(60000, 60000), { name: 'RangeError', message });
});

test('a crop is transparent where it leaves the image, and may have a negative size', async () => {
  assertPixels(await readCanvas(await createImageBitmap(quarters(), 1, -1, 2, 2)), [
    CLEAR,
    CLEAR,
    GREEN,
    CLEAR,
  ]);
  assertPixels(await readCanvas(await createImageBitmap(quarters(), 2, 2, -2, -1)), [BLUE, WHITE]);
});

test('flipY turns the image upside down', async () => {
  const bitmap = await createImageBitmap(quarters(), { imageOrientation: 'flipY' });
  assertPixels(await readCanvas(bitmap), [BLUE, WHITE, RED, GREEN]);
});

test('resizing one side keeps the proportions', async () => {
  const bitmap = await createImageBitmap(imageOf(2, [RED, BLUE]), {
    resizeHeight: 2,
    resizeQuality: 'pixelated',
  });
  assertPixels(await readCanvas(bitmap), [RED, RED, BLUE, BLUE, RED, RED, BLUE, BLUE]);
});

test('the colour of invisible pixels does not bleed into a smaller image', async () => {
  const bitmap = await createImageBitmap(imageOf(2, [RED, [0, 255, 0, 0]]), { resizeWidth: 1 });
  assertPixels(await readCanvas(bitmap), [[255, 0, 0, 128]], 1);
});

test('a bitmap is a copy of its source at the time of the call', async () => {
  const source = imageOf(1, [RED]);
  const bitmap = createImageBitmap(source, { imageOrientation: 'flipY' });
  source.data.fill(0);
  assertPixels(await readCanvas(await bitmap), [RED]);
});

test('a closed bitmap has no size and cannot be used, but its copies can', async () => {
  const bitmap = await createImageBitmap(quarters());
  const copy = await createImageBitmap(bitmap);
  bitmap.close();
  assert.deepEqual([bitmap.width, bitmap.height], [0, 0]);
  await assert.rejects(createImageBitmap(bitmap), { name: 'InvalidStateError', message: /closed/ });
  assertPixels(await readCanvas(copy), [RED, GREEN, BLUE, WHITE]);
});

test('wrong arguments get the errors of a browser', async () => {
  await assert.rejects(createImageBitmap(fixture('grey.png')), { name: 'TypeError', message: /new Blob/ });
  await assert.rejects(createImageBitmap(quarters(), 0, 0, 0, 1), RangeError);
  await assert.rejects(createImageBitmap(quarters(), { resizeWidth: 0 }), { name: 'InvalidStateError' });
  await assert.rejects(createImageBitmap(quarters(), { premultiplyAlpha: 'yes' }), TypeError);
  await assert.rejects(createImageBitmap(new (class VideoFrame {})()), { name: 'NotSupportedError' });
  assert.throws(() => new ImageBitmap(), TypeError);
  assert.throws(() => new ImageData(0, 1), { name: 'IndexSizeError' });
  assert.throws(() => new ImageData(new Uint8ClampedArray(3), 1), { name: 'InvalidStateError' });
  assert.throws(() => new ImageData(new Uint8ClampedArray(12), 2), { name: 'IndexSizeError' });
});

test('a Display P3 file keeps its colour space, unless conversion is turned off', async () => {
  const canvas = new OffscreenCanvas(1, 1);
  const p3Red = [234, 51, 35, 255];
  canvas.getContext('2d', { colorSpace: 'display-p3' }).putImageData(imageOf(1, [p3Red], 'display-p3'), 0, 0);
  const file = await canvas.convertToBlob();
  assertPixels(await readCanvas(await createImageBitmap(file)), [RED], 3);
  assertPixels(await readCanvas(await createImageBitmap(file, { colorSpaceConversion: 'none' })), [p3Red]);
});
