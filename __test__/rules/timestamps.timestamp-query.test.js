'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, read, submit } = require('../helpers.js');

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
