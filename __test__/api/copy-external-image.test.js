'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { afterEach, before, test } = require('node:test');
const { createCanvas } = require('@napi-rs/canvas');
const { readTexture, watchErrors } = require('../../testing.js');
require('../helpers.js');
const {
  BLUE,
  CLEAR,
  GREEN,
  RED,
  WHITE,
  assertPixels,
  imageOf,
  paint,
  webgpuCanvas,
} = require('../pixels.js');

const { COPY_DST, COPY_SRC, RENDER_ATTACHMENT } = GPUTextureUsage;
const usage = COPY_DST | COPY_SRC | RENDER_ATTACHMENT;
let device;
before(async () => {
  const adapter = await navigator.gpu.requestAdapter();
  device = await adapter.requestDevice({ requiredFeatures: ['rg11b10ufloat-renderable'] });
});
afterEach(watchErrors().check);

function upload(source, format = 'rgba8unorm', destination = {}) {
  const size = [source.width, source.height];
  const texture = device.createTexture({ size, format, usage });
  device.queue.copyExternalImageToTexture({ source }, { texture, ...destination }, size);
  return readTexture(texture);
}

const ORANGE = [255, 51, 0, 255];
const TEXELS = {
  r8unorm: [255],
  rg8unorm: [255, 51],
  'rgba8unorm-srgb': ORANGE,
  bgra8unorm: [0, 51, 255, 255],
  r16float: [1],
  rgba16float: [1, 0.199951171875, 0, 1],
  rg32float: [1, Math.fround(0.2)],
  rgb10a2unorm: [1023 + 205 * 2 ** 10 + 3 * 2 ** 30],
  // 1.0 is exponent 15; 0.2 is about (1 + 38/64) × 2^(12 - 15).
  rg11b10ufloat: [15 * 64 + (12 * 64 + 38) * 2 ** 11],
};
for (const [format, texel] of Object.entries(TEXELS)) {
  test(`an image is converted to ${format}`, async () => {
    assert.deepEqual([...(await upload(imageOf(1, [ORANGE]), format)).data], texel);
  });
}

test('flipY turns the copied region alone, which lands at the origin, level and layer asked for', async () => {
  const source = imageOf(2, [WHITE, WHITE, WHITE, RED, WHITE, BLUE]);
  const texture = device.createTexture({ size: [4, 4, 2], mipLevelCount: 2, format: 'rgba8unorm', usage });
  const destination = { texture, mipLevel: 1, origin: [1, 0, 1] };
  device.queue.copyExternalImageToTexture({ source, origin: [1, 1], flipY: true }, destination, [1, 2]);
  assertPixels(await readTexture(texture, { mipLevel: 1, layer: 1 }), [CLEAR, BLUE, CLEAR, RED]);
});

test('alpha is multiplied in or divided out as the destination says', async () => {
  const straight = imageOf(1, [[255, 100, 0, 51]]);
  const premultiplied = await createImageBitmap(straight, { premultiplyAlpha: 'premultiply' });
  for (const source of [straight, premultiplied]) {
    assertPixels(await upload(source), [[255, 100, 0, 51]]);
    assertPixels(await upload(source, 'rgba8unorm', { premultipliedAlpha: true }), [[51, 20, 0, 51]]);
  }
});

test('colours move between sRGB and Display P3, and a float format keeps those outside the gamut', async () => {
  assertPixels(await upload(imageOf(1, [RED]), 'rgba8unorm', { colorSpace: 'display-p3' }), [
    [234, 51, 35, 255],
  ]);
  assertPixels(
    await upload(imageOf(1, [RED], 'display-p3'), 'rgba32float'),
    [[1.093, -0.2267, -0.1501, 1]],
    0.001,
  );
});

test('a 16-bit PNG keeps its precision', async () => {
  const file = new Blob([fs.readFileSync(`${__dirname}/../image/fixtures/16-bit.png`)]);
  const { data } = await upload(await createImageBitmap(file), 'rgba32float');
  assert.deepEqual(
    [...data.slice(-4)].map((value) => Math.round(value * 65535)),
    [65535, 65500, 65450, 65535],
  );
});

test('a WebGPU canvas is copied as it is at the call, from this device or another', async () => {
  for (const owner of [device, await (await navigator.gpu.requestAdapter()).requestDevice()]) {
    const { canvas, context } = webgpuCanvas(owner, 1, 1);
    paint(context, RED);
    const first = upload(canvas);
    paint(context, GREEN);
    assertPixels(await upload(canvas), [GREEN]);
    assertPixels(await first, [RED]);
  }
});

test('a bitmap may be closed as soon as the call returns', async () => {
  const bitmap = await createImageBitmap(imageOf(1, [BLUE]));
  const texels = upload(bitmap);
  bitmap.close();
  assertPixels(await texels, [BLUE]);
});

test('a canvas of @napi-rs/canvas is a source', async () => {
  const canvas = createCanvas(2, 1);
  const context = canvas.getContext('2d');
  context.fillStyle = '#00ff00';
  context.rect(1, 0, 1, 1);
  context.fill();
  assertPixels(await upload(canvas), [CLEAR, GREEN]);
});

test('a region outside the source throws, and a wrong destination raises one validation error', async () => {
  const source = imageOf(2, [RED, RED]);
  const create = (changes) =>
    device.createTexture({ label: 'photo', size: [2, 1], format: 'rgba8unorm', usage, ...changes });
  const copy = (texture, size = [2, 1]) =>
    device.queue.copyExternalImageToTexture({ source }, { texture }, size);
  assert.throws(() => copy(create(), [3, 1]), { name: 'OperationError', message: /which is 2x1/ });

  const destroyed = create();
  destroyed.destroy();
  for (const [texture, message] of [
    [create({ usage: COPY_DST }), /RENDER_ATTACHMENT/],
    [create({ format: 'rgba8uint' }), /rgba8uint/],
    [create({ size: [1, 1] }), /origin.x 0 \+ copySize.width 2 is beyond .* which is 1$/m],
    [destroyed, /destroyed/],
  ]) {
    device.pushErrorScope('validation');
    copy(texture);
    const error = await device.popErrorScope();
    assert.match(error.message, /copyExternalImageToTexture/);
    assert.match(error.message, message);
  }
});

test("another library's VideoFrame is refused as not supported", () => {
  const source = new (class VideoFrame {})();
  const texture = device.createTexture({ size: [1, 1], format: 'rgba8unorm', usage });
  const expected = { name: 'NotSupportedError', message: /another library's/ };
  assert.throws(() => device.queue.copyExternalImageToTexture({ source }, { texture }, [1, 1]), expected);
  assert.throws(() => device.importExternalTexture({ source }), expected);
});
