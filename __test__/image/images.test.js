'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { readCanvas } = require('../../testing.js');
require('../helpers.js');
const { BLUE, CLEAR, GREEN, RED, WHITE, assertPixels, imageOf, pixelAt } = require('../pixels.js');

const fixture = (name) => fs.readFileSync(path.join(__dirname, 'fixtures', name));
const decode = (bytes, options) => createImageBitmap(new Blob([bytes]), options);
const quarters = () => imageOf(2, [RED, GREEN, BLUE, WHITE]);

/** Each fixture is 32 × 16, in four quarters of one colour each. */
const GREYS = [0, 85, 170, 255].map((level) => [level, level, level, 255]);
const EXPECTED = {
  'grey.png': GREYS,
  'grey.jpg': GREYS,
  'palette-alpha.png': [RED, [0, 255, 0, 128], BLUE, [76, 105, 113, 0]],
};
for (const name of fs.readdirSync(path.join(__dirname, 'fixtures'))) {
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
}

test('the bytes decide the format, not the MIME type', async () => {
  const bitmap = await createImageBitmap(new Blob([fixture('palette.png')], { type: 'image/jpeg' }));
  assert.deepEqual(pixelAt(await readCanvas(bitmap), 0, 0), RED);
});

test('a file that cannot be decoded is refused with the cause', async () => {
  const causes = [
    ['', /is empty/],
    ['<svg xmlns="x"/>', /none of PNG, JPEG, WebP, GIF and BMP: it starts with "<svg/],
    [fixture('interlaced.png').subarray(0, 80), /PNG file cannot be decoded/],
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
