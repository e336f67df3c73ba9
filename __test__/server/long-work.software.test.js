'use strict';
// What a script can still do while the GPU has work that never ends.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { MiB, assertBelow, inChild } = require('./kit.js');

test('a device answers while submissions wait behind a long one', async () => {
  const message = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const record = kit.workload(device);
    const layout = device.createBindGroupLayout({ entries: [{ binding: 0, visibility: 4, sampler: {} }] });
    const sampler = device.createSampler();
    kit.occupy(device);
    await kit.sleep(100);
    device.createBindGroup({ layout, entries: [{ binding: 0, resource: sampler }] });
    for (let i = 0; i < 50; i++) kit.submit(device, (encoder) => record(encoder, 1));
    const error = await kit.errorFrom(device, () =>
      device.createBuffer({ label: 'late', size: 4, usage: 0 }),
    );
    return error.message;
  });
  assert.match(message, /GPUBuffer "late"/);
});

test('statistics show the queue of a device whose GPU is stuck', async () => {
  const [idle, stuck] = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const queue = () => {
      const { queuedBytes, submissionsInFlight, pendingPromises } = kit.api.statistics(device);
      return { queuedBytes, submissionsInFlight, pendingPromises };
    };
    const idle = queue();
    kit.occupy(device);
    await kit.eventually(() => queue().queuedBytes === 0 && queue().submissionsInFlight >= 1, {
      collecting: false,
    });
    device.queue.onSubmittedWorkDone();
    setImmediate(process.exit, 0);
    return [idle, queue()];
  });
  assert.deepEqual(idle, { queuedBytes: 0, submissionsInFlight: 0, pendingPromises: 0 });
  assert.deepEqual(
    { ...stuck, queuedBytes: stuck.queuedBytes > 0 },
    { queuedBytes: true, submissionsInFlight: 1, pendingPromises: 1 },
  );
});

test('a device that is lost during GPU work says so without waiting for it', async () => {
  const result = await inChild(async (kit) => {
    const device = await kit.newDevice();
    kit.occupy(device);
    const pending = kit.outcomes([device.queue.onSubmittedWorkDone()]);
    await kit.errorFrom(device, () => {});
    kit.lose(device);
    return [(await device.lost).reason, ...(await pending)];
  });
  assert.deepEqual(result, ['unknown', 'fulfilled']);
});

for (const calls of [
  ['writeBuffer'],
  ['writeTexture'],
  ['writeBuffer', 'submit'],
  ['writeTexture', 'submit'],
]) {
  test(`a producer that outruns the GPU with ${calls.join('() and ')}() is held back, and its worker can still be terminated`, async (t) => {
    const { written, queued } = await inChild(async (kit, calls) => {
      const progress = new Int32Array(new SharedArrayBuffer(8));
      const produce = async (kit, calls) => {
        const progress = require('node:worker_threads').workerData;
        const device = await kit.newDevice();
        const data = new Uint8Array(4 * kit.MiB);
        const buffer = kit.bufferWith(device, data);
        const texture = device.createTexture({
          size: [1024, 1024],
          format: 'r32uint',
          usage: GPUTextureUsage.COPY_DST,
        });
        const args = {
          writeBuffer: [buffer, 0, data],
          writeTexture: [{ texture }, data, { bytesPerRow: 4096 }, texture],
          submit: [[]],
        };
        kit.occupy(device);
        for (; progress[0] < 1024; progress[0] += 4) {
          for (const method of calls) device.queue[method](...args[method]);
          progress[1] = Math.max(progress[1], kit.api.statistics(device).queuedBytes);
        }
      };
      const worker = kit.inWorker(produce, calls, { workerData: progress });
      await kit.eventually(() => progress[0] >= 64, { collecting: false });
      // The GPU never gets to the writes, so the producer must come to a stop.
      for (let last; last !== progress[0]; await kit.sleep(500)) last = progress[0];
      await worker.terminate();
      return { written: progress[0], queued: progress[1] };
    }, calls);
    assertBelow(t, 'accepted', written, 64 + 256 + 32);
    assertBelow(t, 'queued', queued / MiB, 64 + 8);
  });
}

test('pictures that are taken faster than the GPU can copy them wait for room', async (t) => {
  const submissions = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const context = new OffscreenCanvas(2048, 2048).getContext('webgpu');
    context.configure({ device, format: 'rgba8unorm', usage: GPUTextureUsage.COPY_DST });
    context.getCurrentTexture();
    kit.occupy(device);
    for (let count = 0; count < 64; count++) createImageBitmap(context.canvas);
    const inFlight = () => kit.api.statistics(device).submissionsInFlight;
    await kit.eventually(() => inFlight() >= 8, { collecting: false });
    for (let last; last !== inFlight(); await kit.sleep(500)) last = inFlight();
    setImmediate(process.exit, 0);
    return inFlight();
  });
  // Each picture has 16 MiB and two submissions: one copies it, and wgpu makes another to map the copy.
  assertBelow(t, 'being read', (16 * submissions) / 2, 256 + 64);
});
