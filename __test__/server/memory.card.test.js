'use strict';
// The memory of a graphics card: heaps of its own, a budget, and mappings that are slow to read.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { standIn } = require('../card.js');
const { inChild } = require('./kit.js');

/** Maps 64 MiB at creation. Gives the error, or else the last word as the GPU has it. */
async function mapAtCreation(kit) {
  const device = await kit.newDevice();
  const size = 64 * kit.MiB;
  device.pushErrorScope('out-of-memory');
  const buffer = device.createBuffer({ size, usage: GPUBufferUsage.COPY_SRC, mappedAtCreation: true });
  new Uint32Array(buffer.getMappedRange(size - 8)).fill(7);
  buffer.unmap();
  const error = await device.popErrorScope();
  await kit.assertWorks(device);
  if (error) return error.message.split('\n')[0];
  const last = kit.bufferWith(device, new Uint32Array(1));
  kit.submit(device, (encoder) => encoder.copyBufferToBuffer(buffer, size - 4, last, 0, 4));
  return (await kit.read(device, last))[0];
}

test('a buffer mapped at creation needs its size on the card, and is staged in what memory there is', async () => {
  const on = (...heaps) => inChild(mapAtCreation, null, { env: standIn('discrete', 'bar=16', ...heaps) });
  const error =
    'GPUDevice.createBuffer: the GPU has run out of memory for a buffer of 67108864 bytes (64 MiB)';
  assert.equal(await on('vram=100', 'sys=100'), 7);
  assert.equal(await on('vram=100', 'sys=50'), 7);
  assert.equal(await on('vram=50', 'sys=100'), error);
});

/** Makes buffers of 32 MiB until one is refused, and then tries what must still work. */
async function fillCard(kit) {
  const device = await kit.newDevice();
  const attempt = async (make) => {
    device.pushErrorScope('out-of-memory');
    const made = make();
    return { made, error: (await device.popErrorScope())?.message };
  };
  const buffer = (usage = GPUBufferUsage.COPY_DST) => device.createBuffer({ size: 32 * kit.MiB, usage });
  const texture = (format = 'rgba8unorm') =>
    device.createTexture({ size: [4096, 2048], format, usage: GPUTextureUsage.STORAGE_BINDING });
  const buffers = [];
  let last = await attempt(buffer);
  for (; !last.error; last = await attempt(buffer)) buffers.push(last.made);
  const count = buffers.length;
  const ofTexture = (await attempt(texture)).error;
  const mistake = await kit.errorFrom(device, () => texture('rgba8unorm-srgb'));
  const ofReadback = (await attempt(() => buffer(GPUBufferUsage.MAP_READ))).error;
  await kit.assertWorks(device);
  const afterDestroy = await attempt(() => {
    // wgpu keeps it for this write until the next submission has run.
    device.queue.writeBuffer(buffers[0], 0, new Uint32Array(1));
    kit.submit(device, (encoder) => encoder.clearBuffer(buffers[0]));
    buffers[0].destroy();
    return texture();
  });
  return {
    count,
    ofBuffer: last.error,
    ofTexture,
    isMistake: !!mistake,
    others: [ofReadback, afterDestroy.error],
  };
}

for (const [situation, budget, count, allowed] of [
  ['the budget', 384, 11, 384],
  ['half of a card that other processes have filled', 1, 7, 256],
]) {
  test(`large resources are refused beyond ${situation}, and the device goes on`, async () => {
    const env = standIn('discrete', 'vram=512', `budget=${budget}`);
    const { ofBuffer, ofTexture, ...rest } = await inChild(fillCard, null, { env });
    assert.deepEqual(rest, { count, isMistake: true, others: [null, null] });
    const figures = `of 33554432 bytes \\(32 MiB\\)\n  budget: .* above 95% of its ${allowed} MiB`;
    assert.match(ofBuffer, new RegExp(`out of memory for a buffer ${figures}`));
    assert.match(ofTexture, new RegExp(`out of memory for a texture ${figures}`));
  });
}

test('a small mapping for writing shows the contents, and is not read to do so', async () => {
  const subject = async (kit) => {
    const { unwrap } = require('./lib/generated/faces.js');
    const device = await kit.newDevice();
    const buffer = device.createBuffer({
      size: 16,
      usage: GPUBufferUsage.MAP_WRITE | GPUBufferUsage.COPY_SRC,
    });
    const { native } = unwrap.GPUBuffer(buffer);
    const { read } = native;
    let reads = 0;
    native.read = (...args) => {
      reads++;
      read.apply(native, args);
    };
    const shown = [];
    for (const index of [1, 2]) {
      await buffer.mapAsync(GPUMapMode.WRITE);
      const words = new Uint32Array(buffer.getMappedRange());
      shown.push([...words]);
      words[index] = 10 * index;
      buffer.unmap();
      kit.assert.equal(words.length, 0);
    }
    return { shown, onGpu: [...(await kit.read(device, buffer))], reads };
  };
  assert.deepEqual(await inChild(subject, null, { env: standIn('discrete', 'dirty') }), {
    shown: [
      [0, 0, 0, 0],
      [0, 10, 0, 0],
    ],
    onGpu: [0, 10, 20, 0],
    reads: 0,
  });
});
