'use strict';
// A process ends while the GPU has work that never does.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertEnds, testEndings } = require('./endings.js');
const { STRESS, inChild } = require('./kit.js');

test('work that nothing waits for does not keep the process alive', async () => {
  const result = await inChild(async (kit) => {
    kit.occupy(await kit.newDevice());
    return 'submitted';
  });
  assert.equal(result, 'submitted');
});

test('nor do the writes, submissions and abandoned mappings that are queued behind it', async () => {
  const result = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const buffer = device.createBuffer({ size: 8 * kit.MiB, usage: GPUBufferUsage.COPY_DST });
    kit.occupy(device);
    device.queue.writeBuffer(buffer, 1024, new Uint8Array(5 * kit.MiB));
    device.queue.submit([]);
    for (let i = 0; i < 20; i++) device.queue.writeBuffer(buffer, 64 * i, new Uint8Array(4));
    device.queue.submit([]);
    const readback = kit.readback(device);
    const mapping = readback.mapAsync(GPUMapMode.READ);
    await kit.sleep(10);
    readback.unmap();
    return mapping.catch((error) => error.name);
  });
  assert.equal(result, 'AbortError');
});

test('nor does a picture of a canvas, unless a promise waits for its pixels', async () => {
  for (const isAwaited of [false, true]) {
    const type = await inChild(async (kit, isAwaited) => {
      const device = await kit.newDevice();
      const canvas = new OffscreenCanvas(4, 4);
      const context = canvas.getContext('webgpu');
      context.configure({ device, format: 'rgba8unorm' });
      context.getCurrentTexture();
      const record = kit.workload(device);
      kit.submit(device, (encoder) => record(encoder, ...(isAwaited ? [4000] : [65535, 16384])));
      if (isAwaited) return (await canvas.convertToBlob()).type;
      globalThis.bitmap = await createImageBitmap(canvas);
      return bitmap.constructor.name;
    }, isAwaited);
    assert.equal(type, isAwaited ? 'image/png' : 'ImageBitmap');
  }
});

testEndings(['process.exit()', 'an uncaught exception'], ['GPU work', 'GPU work in a worker']);

test("process.exit() is safe during a driver's first compile, when only a worker has used the GPU", async () => {
  // LLVM adds exit handlers in the first milliseconds of that compile.
  for (let round = 0; round < 24 * STRESS; round++) {
    await assertEnds({ ending: 'process.exit()', activity: 'GPU work in a worker', delay: 1 + (round % 8) });
  }
});
