'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, read, submit } = require('../helpers.js');

test('timestamps bracket a pass', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: ['timestamp-query'] });
  const querySet = device.createQuerySet({ type: 'timestamp', count: 2 });
  const module = device.createShaderModule({ code: '@compute @workgroup_size(1) fn main() {}' });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const timestampWrites = { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 };
  submit(device, (encoder) => {
    const pass = encoder.beginComputePass({ timestampWrites });
    pass.setPipeline(pipeline);
    pass.dispatchWorkgroups(64);
    pass.end();
  });
  const times = bufferWith(device, new BigUint64Array(2), GPUBufferUsage.QUERY_RESOLVE);
  submit(device, (encoder) => encoder.resolveQuerySet(querySet, 0, 2, times, 0));
  const [start, end] = await read(device, times, BigUint64Array);
  assert.ok(start > 0n && end >= start, `${start} to ${end}`);
});

test('timestamps bracket a render pass', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: ['timestamp-query'] });
  const querySet = device.createQuerySet({ type: 'timestamp', count: 3 });
  const times = bufferWith(device, new BigUint64Array(2), GPUBufferUsage.QUERY_RESOLVE);
  const view = device.createTexture({
    size: [4, 4],
    format: 'rgba8unorm',
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
  });
  submit(device, (encoder) => {
    const colorAttachments = [{ view, loadOp: 'clear', storeOp: 'store' }];
    const timestampWrites = { querySet, beginningOfPassWriteIndex: 1, endOfPassWriteIndex: 2 };
    encoder.beginRenderPass({ colorAttachments, timestampWrites }).end();
  });
  submit(device, (encoder) => encoder.resolveQuerySet(querySet, 1, 2, times, 0));
  const [start, end] = await read(device, times, BigUint64Array);
  assert.ok(start > 0n && end >= start, `${start} to ${end}`);
});
