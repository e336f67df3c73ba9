'use strict';
// Memory that is never touched shows only in the address space, and only where the GPU's memory is the process's.

const { test } = require('node:test');
const { assertBelow, inChild } = require('./kit.js');

test('a dropped bind group does not keep its dropped buffer in memory', async (t) => {
  const grown = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const layout = device.createBindGroupLayout({
      entries: [{ binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage' } }],
    });
    const before = kit.memory('VmSize');
    for (let round = 0; round < 30; round++) {
      const resource = device.createBuffer({ size: 64 * kit.MiB, usage: GPUBufferUsage.STORAGE });
      device.createBindGroup({ layout, entries: [{ binding: 0, resource }] });
      await device.queue.onSubmittedWorkDone();
    }
    await kit.eventually(() => kit.api.statistics(device).bufferBytes <= 64 * kit.MiB);
    await kit.assertWorks(device);
    return kit.memory('VmSize') - before;
  });
  assertBelow(t, 'growth of the address space', grown, 960);
});

test('a small queued write does not keep a destroyed resource in memory', async (t) => {
  const grown = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const before = kit.memory('VmSize');
    for (let round = 0; round < 20; round++) {
      const texture = device.createTexture({
        size: [2048, 2048, 4],
        format: 'rgba8unorm',
        usage: GPUTextureUsage.COPY_DST,
      });
      device.queue.writeTexture({ texture }, new Uint8Array(4), {}, [1, 1]);
      texture.destroy();
      // A round trip to the device that submits nothing.
      await kit.errorFrom(device, () => {});
    }
    await kit.eventually(() => kit.api.statistics(device).submissionsInFlight === 0);
    return kit.memory('VmSize') - before;
  });
  assertBelow(t, 'growth of the address space', grown, 640);
});

test('a small queued write does not keep a dropped buffer in memory', async (t) => {
  const grown = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const before = kit.memory('VmSize');
    for (let round = 0; round < 30; round++) {
      const buffer = device.createBuffer({ size: 64 * kit.MiB, usage: GPUBufferUsage.COPY_DST });
      device.queue.writeBuffer(buffer, 0, new Uint8Array(4));
      // A round trip to the device that submits nothing.
      await kit.errorFrom(device, () => {});
    }
    await kit.eventually(() => kit.api.statistics(device).bufferBytes <= 64 * kit.MiB);
    await kit.errorFrom(device, () => {});
    return kit.memory('VmSize') - before;
  });
  assertBelow(t, 'growth of the address space', grown, 960);
});

test('once onSubmittedWorkDone() resolves, no write is left to hold a dropped buffer', async () => {
  await inChild(async (kit) => {
    const device = await kit.newDevice();
    const descriptor = { size: 256 * kit.MiB, usage: GPUBufferUsage.COPY_DST };
    const buffers = [0, 1].map(() => device.createBuffer(descriptor));
    for (const index of [0, 1]) device.queue.writeBuffer(buffers[index], 0, new Uint8Array(4));
    await device.queue.onSubmittedWorkDone();
    const held = kit.memory('VmSize');
    buffers.length = 0;
    await kit.eventually(() => kit.memory('VmSize') < held - 128);
    // A device that had been collected would free the buffer too.
    await kit.assertWorks(device);
  });
});
