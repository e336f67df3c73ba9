'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { assertImage, readCanvas } = require('../../testing.js');
require('../helpers.js');
const { assertPixels, imageOf, pixelAt } = require('../pixels.js');
const files = require('./files.js');

const { bmp, decode, fixture, greyProfile, png, rgbProfile, tableProfile, withProfile } = files;
const { gAMA, cHRM, cICP, iCCP, sRGB } = files.CHUNKS;

const P3 = [0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06];
const STORED = [55, 100, 8];
const LINEAR = [128, 168, 50];

/** A file, its colour in Chromium, and its colour as a golden file if that is not the stored one. */
const PNGS = {
  gAMA: [png(STORED, gAMA(1)), LINEAR],
  'gAMA of 1 / 2.2, which means sRGB': [png(STORED, gAMA(0.45455)), STORED],
  'gAMA and cHRM': [png(STORED, gAMA(0.45455), cHRM(P3)), [31, 102, 0]],
  'cHRM alone': [png(STORED, cHRM(P3)), STORED],
  'cHRM that spans no colours': [png(STORED, gAMA(1), cHRM(Array(8).fill(0))), STORED],
  'sRGB over gAMA': [png(STORED, gAMA(1), sRGB()), STORED],
  'iCCP over sRGB': [png(STORED, sRGB(), iCCP(rgbProfile(1))), LINEAR, LINEAR],
  'gAMA after a damaged iCCP': [png(STORED, iCCP(Buffer.alloc(200)), gAMA(1)), LINEAR],
  cICP: [png(STORED, cICP(1, 8)), LINEAR],
  'cICP over iCCP': [png(STORED, iCCP(rgbProfile(1)), cICP(1, 13)), STORED, LINEAR],
  'cICP of Display P3': [png(STORED, cICP(12, 13)), [36, 101, 0]],
  'a grey profile': [png([55], iCCP(greyProfile(1))), [128, 128, 128]],
  'a grey profile on colours': [png(STORED, iCCP(greyProfile(1))), STORED],
  'an RGB profile on grey': [png([55], iCCP(rgbProfile(1))), [128, 128, 128], [128, 128, 128]],
  'a profile with a table': [png(STORED, iCCP(tableProfile('RGB '))), [29, 29, 29]],
};

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'colors-'));
after(() => fs.rmSync(folder, { recursive: true }));

const EXACT = { tolerance: 0, maxDifferentPixels: 0, update: false };
const colorOf = async (file, options) => ({
  data: pixelAt(await readCanvas(await decode(file, options)), 0, 0),
});

async function assertGolden(file, color) {
  const golden = path.join(folder, 'golden.png');
  fs.writeFileSync(golden, file);
  await assertImage(imageOf(1, [[...color, 255]]), golden, EXACT);
}

for (const [name, [file, color, asGolden]] of Object.entries(PNGS)) {
  const isGrey = file[25] === 0;
  const stored = isGrey ? [55, 55, 55] : STORED;

  test(`a PNG with ${name} has the colour that Chromium gives it`, async () => {
    assertPixels(await colorOf(file), [[...color, 255]], 1);
    assertPixels(await colorOf(file, { colorSpaceConversion: 'none' }), [[...stored, 255]]);
  });

  test(`a golden file with ${name} is read by its RGB matrix profile alone`, () =>
    assertGolden(file, asGolden ?? stored));
}

test('a golden file of Display P3 matches the same colour in sRGB', async () => {
  const canvas = new OffscreenCanvas(1, 1);
  const pixels = imageOf(1, [[...STORED, 255]], 'display-p3');
  canvas.getContext('2d', { colorSpace: 'display-p3' }).putImageData(pixels, 0, 0);
  await assertGolden(Buffer.from(await (await canvas.convertToBlob()).arrayBuffer()), [37, 101, 0]);
});

test('HDR is refused, unless its values are asked for or it is a golden file', async () => {
  const file = png(STORED, cICP(9, 16));
  await assertGolden(file, STORED);
  await assert.rejects(decode(file), {
    name: 'InvalidStateError',
    message: /HDR \(PQ\).*colorSpaceConversion/,
  });
  assertPixels(await colorOf(file, { colorSpaceConversion: 'none' }), [[...STORED, 255]]);
});

test('a gamma curve keeps 0 at 0', async () => {
  assertPixels(await colorOf(png([0, 255, 0], iCCP(rgbProfile(1.75)))), [[0, 255, 0, 255]], 1);
});

test("a CMYK JPEG's profile is applied", async () => {
  const file = withProfile(fixture('cmyk.jpg'), tableProfile('CMYK'));
  // Red has no cyan, and green has all of it.
  const pixels = await readCanvas(await decode(file));
  assertPixels(
    { data: [8, 24].flatMap((x) => pixelAt(pixels, x, 4)) },
    [0, 0, 0, 255, 119, 119, 119, 255],
    2,
  );
  assertPixels(await colorOf(file, { colorSpaceConversion: 'none' }), [[255, 0, 0, 255]], 2);
});

test("a grey JPEG's profile is applied", async () => {
  const pixels = await readCanvas(await decode(withProfile(fixture('grey.jpg'), greyProfile(1))));
  assertPixels({ data: pixelAt(pixels, 24, 4) }, [[156, 156, 156, 255]], 2);
});

test("a BMP's profile is applied", async () => {
  assertPixels(await colorOf(bmp([...STORED, 0], { profile: rgbProfile(1) })), [[...LINEAR, 255]], 1);
});

test('a BMP has alpha only if its header has a mask for it', async () => {
  assertPixels(await colorOf(bmp([255, 0, 0, 128], { alphaMask: 0xff000000 })), [[255, 0, 0, 128]]);
  assertPixels(await colorOf(bmp([255, 0, 0, 128], {})), [[255, 0, 0, 255]]);
});
