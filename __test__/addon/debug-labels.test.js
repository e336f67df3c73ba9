'use strict';
// `debug-labels` on the adapter at hand. What the driver is told is in debug-labels.card.test.js.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { create } = require('../../index.js');
const { bufferWith, errorFrom, read, submit } = require('../helpers.js');

test('deep groups, odd labels and groups around passes change no result', async (t) => {
  const device = await (await create(['debug-labels']).requestAdapter()).requestDevice();
  t.after(() => device.destroy());
  const code =
    '@group(0) @binding(0) var<storage, read_write> n: u32; @compute @workgroup_size(1) fn main() { n++; }';
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const [count, copy] = [GPUBufferUsage.STORAGE, 0].map((usage) =>
    bufferWith(device, Uint32Array.of(0), usage),
  );
  const labels = ['', '\0', 'a\0b', '\u0001\u0002', 'x'.repeat(1e6), ...Array(2000).fill('deep')];
  const record = (encoder) => {
    for (const label of labels) encoder.pushDebugGroup(label);
    for (const label of labels.slice(0, 6)) {
      const entries = [{ binding: 0, resource: count }];
      const pass = encoder.beginComputePass({ label });
      pass.pushDebugGroup(label);
      pass.setPipeline(pipeline);
      pass.setBindGroup(
        0,
        device.createBindGroup({ label, layout: pipeline.getBindGroupLayout(0), entries }),
      );
      pass.dispatchWorkgroups(1);
      pass.popDebugGroup();
      pass.end();
      encoder.popDebugGroup();
      encoder.insertDebugMarker(label);
      encoder.copyBufferToBuffer(count, copy);
      count.label = label;
    }
    for (const _ of labels.slice(6)) encoder.popDebugGroup();
  };
  assert.equal(await errorFrom(device, () => submit(device, record)), null);
  assert.deepEqual(await read(device, copy), Uint32Array.of(6));
});
