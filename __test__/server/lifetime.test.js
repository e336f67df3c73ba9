'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inChild } = require('./kit.js');

test('holding only the queue or a buffer keeps the device working and its events arriving', async () => {
  const result = await inChild(async (kit) => {
    const errors = [];
    const hold = async (pick) => {
      const device = await kit.newDevice();
      device.addEventListener('uncapturederror', (event) => {
        event.preventDefault();
        errors.push(event.error.message.split(':')[0]);
      });
      return pick(device);
    };
    const queue = await hold((device) => device.queue);
    const buffer = await hold((device) => {
      const buffer = kit.readback(device, 8);
      device.queue.writeBuffer(buffer, 0, Uint32Array.of(4, 2));
      return buffer;
    });
    for (let round = 0; round < 3; round++) await kit.collect();

    queue.writeBuffer(buffer, 0, new Uint32Array(1));
    await queue.onSubmittedWorkDone();
    await kit.outcomes([buffer.mapAsync(GPUMapMode.WRITE)]);
    await buffer.mapAsync(GPUMapMode.READ);
    return { errors, values: [...new Uint32Array(buffer.getMappedRange())] };
  });
  assert.deepEqual(result, { errors: ['GPUQueue.writeBuffer', 'GPUBuffer.mapAsync'], values: [4, 2] });
});

test('a pending promise settles although nothing else of its device is held', async () => {
  const result = await inChild(async (kit) => {
    const begin = (device) => {
      const record = kit.workload(device);
      kit.submit(device, (encoder) => record(encoder, 2000));
      return [kit.readback(device).mapAsync(GPUMapMode.READ), device.queue.onSubmittedWorkDone()];
    };
    const promises = await kit.newDevice().then(begin);
    await kit.collect();
    return kit.outcomes(promises);
  });
  assert.deepEqual(result, ['fulfilled', 'fulfilled']);
});

test('objects that are collected in the middle of encoding still do their part', async () => {
  const values = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const target = kit.bufferWith(device, new Uint32Array(2));
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(kit.bufferWith(device, Uint32Array.of(6, 7)), target);
    kit.workload(device)(encoder, 1);
    await kit.eventually(() => kit.api.statistics(device).objects.GPUBuffer === 1);
    // These take the ids that were set free.
    for (let index = 0; index < 10; index++) kit.bufferWith(device, Uint32Array.of(0, 0));
    const error = await kit.errorFrom(device, () => device.queue.submit([encoder.finish()]));
    return [error, ...(await kit.read(device, target))];
  });
  assert.deepEqual(values, [null, 6, 7]);
});

test('open passes and command buffers that are dropped are freed, and do nothing', async () => {
  const result = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const target = kit.bufferWith(device, Uint32Array.of(8));
    const abandon = (end) => {
      const encoder = device.createCommandEncoder();
      encoder.clearBuffer(target);
      end(encoder);
    };
    const error = await kit.errorFrom(device, () => {
      for (let round = 0; round < 200; round++) {
        abandon(() => {});
        abandon((encoder) => encoder.beginComputePass());
        abandon((encoder) => encoder.finish());
        device.createRenderBundleEncoder({ colorFormats: ['rgba8unorm'] });
      }
    });
    await kit.eventually(() => Object.keys(kit.api.statistics(device).objects).join() === 'GPUBuffer');
    return [error, ...(await kit.read(device, target))];
  });
  assert.deepEqual(result, [null, 8]);
});
