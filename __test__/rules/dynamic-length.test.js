'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { choose } = require('../../lib/addon/drivers.js');
const { bufferWith, deviceFor, read, submit } = require('../helpers.js');

const CODE = `struct Words { first: u32, rest: array<u32> }
  @group(0) @binding(0) var<storage, read_write> words: Words;
  @compute @workgroup_size(1) fn main() { words.first = arrayLength(&words.rest); }`;

/** What the shader makes of a binding of four words, 256 bytes into a buffer. */
async function measure(device, hasDynamicOffset) {
  const entry = {
    binding: 0,
    visibility: GPUShaderStage.COMPUTE,
    buffer: { type: 'storage', hasDynamicOffset },
  };
  const layout = device.createBindGroupLayout({ entries: [entry] });
  const pipeline = await device.createComputePipelineAsync({
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    compute: { module: device.createShaderModule({ code: CODE }) },
  });
  const buffer = bufferWith(device, new Uint32Array(128), GPUBufferUsage.STORAGE);
  const resource = { buffer, offset: hasDynamicOffset ? 0 : 256, size: 16 };
  const group = device.createBindGroup({ layout, entries: [{ binding: 0, resource }] });
  submit(device, (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group, hasDynamicOffset ? [256] : []);
    pass.dispatchWorkgroups(1);
    pass.end();
  });
  return (await read(device, buffer))[64];
}

test('arrayLength measures the binding, but with a dynamic offset D3D12 refuses it', async (t) => {
  const device = await deviceFor(t);
  const { NAVIGATOR_GPU_BACKEND: backend, NAVIGATOR_GPU_ADAPTER: adapter } = process.env;
  assert.equal(await measure(device, false), 3);
  if ((await choose({ backend, adapter })).backend === 'd3d12') {
    const message = /arrayLength\(\) cannot measure 'words' at @group\(0\) @binding\(0\)/;
    await assert.rejects(measure(device, true), { name: 'GPUPipelineError', reason: 'internal', message });
  } else {
    assert.equal(await measure(device, true), 3);
  }
});
