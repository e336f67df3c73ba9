'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inChild } = require('./kit.js');

test('a failed allocation is an error, and the device goes on', async () => {
  const results = await inChild(async (kit) => {
    const { MiB } = kit;
    // lavapipe does not notice that its allocations fail under this cap, and hands out a bad pointer.
    const device = await (await kit.api.create(['adapter=swiftshader']).requestAdapter()).requestDevice();
    await kit.assertWorks(device);
    const { STORAGE } = GPUBufferUsage;
    const describe = (size) => ({ size, format: 'rgba8unorm', usage: GPUTextureUsage.COPY_DST });
    const data = new Uint8Array(192 * MiB);
    const texture = device.createTexture(describe([8192, 6144]));
    await device.queue.onSubmittedWorkDone();

    const mapAtCreation = () =>
      device.createBuffer({ size: data.length, usage: STORAGE, mappedAtCreation: true });
    const writeTexture = () =>
      device.queue.writeTexture({ texture }, data, { bytesPerRow: 4 * 8192 }, [8192, 6144]);
    // With 128 MiB to spare the first allocation fails, and with 320 MiB the second.
    const attempts = {
      buffer: [128, () => device.createBuffer({ size: data.length, usage: STORAGE })],
      texture: [128, () => device.createTexture(describe([8192, 6144]))],
      'the mapping at creation': [128, mapAtCreation],
      'the copy for writeTexture': [128, writeTexture],
      'staging for writeTexture': [320, writeTexture],
      'the buffer for a mapping at creation': [320, mapAtCreation],
    };
    const results = {};
    for (const [name, [headroom, attempt]] of Object.entries(attempts)) {
      kit.capMemory(headroom);
      device.pushErrorScope('out-of-memory');
      try {
        attempt();
      } catch (error) {
        results[name] = error.name;
      }
      const error = await device.popErrorScope();
      results[name] ??= error?.constructor.name ?? 'no error';
      if (error && !error.message.includes('201326592 bytes (192 MiB)')) results[name] = error.message;
    }
    kit.capMemory(4096);
    await kit.assertWorks(device);
    return results;
  });
  assert.deepEqual(results, {
    buffer: 'GPUOutOfMemoryError',
    texture: 'GPUOutOfMemoryError',
    'the mapping at creation': 'RangeError',
    'the copy for writeTexture': 'RangeError',
    'staging for writeTexture': 'GPUOutOfMemoryError',
    'the buffer for a mapping at creation': 'GPUOutOfMemoryError',
  });
});
