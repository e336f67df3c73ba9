'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const {
  assertImage,
  failOnErrors,
  readBuffer,
  readCanvas,
  readTexture,
  watchErrors,
} = require('../../testing.js');
require('../helpers.js');
const { BLUE, RED, assertPixels, imageOf, pixelAt } = require('../pixels.js');

delete process.env.NAVIGATOR_GPU_UPDATE_GOLDENS;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'goldens-'));
const inFolder = (name) => path.join(folder, name);
const readPng = async (file) => readCanvas(await createImageBitmap(new Blob([fs.readFileSync(file)])));
let device;
before(async () => {
  device = await (await navigator.gpu.requestAdapter()).requestDevice();
});
after(() => fs.rmSync(folder, { recursive: true }));

function bufferOf(data, usage) {
  const buffer = device.createBuffer({ size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, data);
  return buffer;
}

test('readBuffer gives a typed array of a buffer, or of any range of it', async () => {
  for (const usage of [GPUBufferUsage.COPY_SRC, GPUBufferUsage.MAP_READ]) {
    const buffer = bufferOf(Uint16Array.of(1, 2, 3, 4), usage);
    assert.deepEqual(await readBuffer(buffer, Uint16Array), Uint16Array.of(1, 2, 3, 4));
    assert.deepEqual(await readBuffer(buffer, Uint16Array, { offset: 2, size: 4 }), Uint16Array.of(2, 3));
  }
});

test('readBuffer says why a buffer cannot be read', async () => {
  await assert.rejects(
    readBuffer(bufferOf(new Uint8Array(4), GPUBufferUsage.UNIFORM)),
    /add GPUBufferUsage.COPY_SRC/,
  );
  const buffer = bufferOf(new Uint8Array(4), GPUBufferUsage.COPY_SRC);
  await assert.rejects(readBuffer(buffer, Uint8Array, { offset: 8 }), RangeError);
  buffer.destroy();
  await assert.rejects(readBuffer(buffer), /destroyed/);
});

test('readTexture gives rows without padding, in the type of the format', async () => {
  const usage = GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ size: [3, 2], format: 'r16sint', usage });
  const data = Int16Array.of(-1, 2, -3, 4, -5, 6);
  device.queue.writeTexture({ texture }, data, { bytesPerRow: 6 }, [3, 2]);
  assert.deepEqual(await readTexture(texture), { width: 3, height: 2, format: 'r16sint', data });
});

test('a missing golden is written on a desk and fails in CI', async (t) => {
  t.mock.method(console, 'warn', () => {});
  process.env.CI = 'true';
  await assert.rejects(assertImage(imageOf(1, [RED]), inFolder('new/red.png')), /no such file/);
  assert.deepEqual(fs.readdirSync(inFolder('new')), ['red.actual.png']);
  delete process.env.CI;
  await assertImage(imageOf(1, [RED]), pathToFileURL(inFolder('new/red.png')));
  assert.deepEqual(fs.readdirSync(inFolder('new')), ['red.png']);
  assertPixels(await readPng(inFolder('new/red.png')), [RED]);
});

test('a mismatch beyond the tolerance writes the actual image and a diff, until the golden is updated', async (t) => {
  t.mock.method(console, 'warn', () => {});
  const golden = inFolder('pair.png');
  const changed = imageOf(2, [RED, [0, 9, 255, 255]]);
  await assertImage(imageOf(2, [RED, BLUE]), golden, { update: true });
  await assertImage(changed, golden, { tolerance: 9 });
  await assertImage(changed, golden, { maxDifferentPixels: 1 });
  await assert.rejects(assertImage(imageOf(1, [RED]), golden), /1 × 1, expected 2 × 1/);

  await assert.rejects(
    assertImage(changed, golden, { tolerance: 8 }),
    /1 of 2 pixels.*at \(1, 0\): \[0, 9, 255, 255\]/,
  );
  assert.deepEqual((await readPng(inFolder('pair.actual.png'))).data, changed.data);
  const diff = await readPng(inFolder('pair.diff.png'));
  assert.deepEqual([pixelAt(diff, 0, 0), pixelAt(diff, 1, 0)], [[212, 212, 212, 255], RED]);

  process.env.NAVIGATOR_GPU_UPDATE_GOLDENS = '1';
  await assertImage(changed, golden);
  delete process.env.NAVIGATOR_GPU_UPDATE_GOLDENS;
  assert.deepEqual((await readPng(golden)).data, changed.data);
  assert.equal(fs.existsSync(inFolder('pair.diff.png')), false);
});

test('failOnErrors fails a test for an error that is still on its way when the test returns', async () => {
  const mistake = () => device.createBuffer({ label: 'no usage', size: 4, usage: 0 });
  await assert.rejects(
    failOnErrors(mistake)(),
    /1 uncaptured GPU error:\nGPUValidationError: .*createBuffer/s,
  );
  const scoped = failOnErrors(async (value) => {
    device.pushErrorScope('validation');
    mistake();
    await device.popErrorScope();
    return value;
  });
  assert.equal(await scoped(7), 7);
  await assert.rejects(failOnErrors(() => assert.fail('its own'))(), /its own/);
});

test('failOnErrors refuses a test that wants a callback', async (t) => {
  await assert.rejects(failOnErrors((_, done) => done())(t), /cannot take a `done` callback/);
});

test('watchErrors reports each error once, also of a device made later', async () => {
  const watch = watchErrors();
  const later = await (await navigator.gpu.requestAdapter()).requestDevice();
  later.createBuffer({ size: 4, usage: 0 });
  await assert.rejects(watch.check(), /1 uncaptured/);
  await watch.check();
  watch.stop();
});

test(
  'the cube example draws its golden image',
  failOnErrors(async () => {
    const { createScene } = await import('../../examples/cube/scene.mjs');
    const tile = await createImageBitmap(
      new Blob([fs.readFileSync(`${__dirname}/../../examples/cube/tile.png`)]),
    );
    const canvas = new OffscreenCanvas(720, 400);
    createScene(device, canvas, tile)(0);
    // Drivers differ in how they filter and in which samples an edge covers.
    await assertImage(canvas, `${__dirname}/../../docs/cube.png`, { tolerance: 8, maxDifferentPixels: 2000 });
  }),
);
