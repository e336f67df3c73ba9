'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

test('a compute pass leaves alone the queries between its two timestamps', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: ['timestamp-query'] });
  const module = device.createShaderModule({ code: '@compute @workgroup_size(1) fn main() {}' });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const querySet = device.createQuerySet({ type: 'timestamp', count: 6 });
  const resolved = bufferWith(device, new BigUint64Array(6), GPUBufferUsage.QUERY_RESOLVE);
  const passes = [
    [2, 3],
    [1, 4],
    [5, 0],
  ];
  submit(device, (encoder) => {
    for (const [beginningOfPassWriteIndex, endOfPassWriteIndex] of passes) {
      const pass = encoder.beginComputePass({
        timestampWrites: { querySet, beginningOfPassWriteIndex, endOfPassWriteIndex },
      });
      pass.setPipeline(pipeline);
      pass.dispatchWorkgroups(1);
      pass.end();
    }
    encoder.resolveQuerySet(querySet, 0, 6, resolved, 0);
  });
  const times = await read(device, resolved, BigUint64Array);
  for (const [beginning, end] of passes) {
    assert.ok(
      0n < times[beginning] && times[beginning] <= times[end],
      `queries ${beginning} and ${end} of ${times}`,
    );
  }
});

test('a pass with a destroyed query set is validated as usual, and fails at submit()', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: ['timestamp-query'] });
  const querySet = device.createQuerySet({ label: 'gone', type: 'timestamp', count: 3 });
  querySet.destroy();
  const view = device.createTexture({
    size: [1],
    format: 'r8unorm',
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
  });
  const descriptor = {
    colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
    timestampWrites: { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 2 },
  };
  const passes = { beginComputePass: 'dispatchWorkgroups', beginRenderPass: 'draw' };
  for (const [begin, run] of Object.entries(passes)) {
    const valid = await errorFrom(device, () =>
      submit(device, (encoder) => encoder[begin](descriptor).end()),
    );
    assert.match(valid.message, /^GPUQueue.submit: GPUQuerySet "gone" has been destroyed/);
    const encoder = device.createCommandEncoder();
    const pass = encoder[begin](descriptor);
    pass[run](1);
    pass.end();
    assert.match((await errorFrom(device, () => encoder.finish())).message, new RegExp(`${run}: .*pipeline`));
  }
});
