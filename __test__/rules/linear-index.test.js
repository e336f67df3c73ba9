'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const SHADER = `
  @group(0) @binding(0) var<storage, read_write> out: array<u32>;
  var<immediate> base: u32;
  @compute @workgroup_size(2) fn main(@builtin(global_invocation_index) index: u32) {
    out[index] = base + index;
  }`;

async function setUp(t) {
  const device = await deviceFor(t);
  const compute = { module: device.createShaderModule({ code: SHADER }) };
  const pipeline = device.createComputePipeline({ layout: 'auto', compute });
  const bind = (resource) =>
    device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries: [{ binding: 0, resource }] });
  const out = bufferWith(device, new Uint32Array(5), GPUBufferUsage.STORAGE);
  const run = (dispatch) =>
    submit(device, (encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bind(out));
      pass.setImmediates(0, Uint32Array.of(10));
      dispatch(pass);
      pass.end();
    });
  return { device, bind, out, run };
}

test('a dispatch that would overflow a linear index is an error', async (t) => {
  const { device, run } = await setUp(t);
  const error = await errorFrom(device, () => run((pass) => pass.dispatchWorkgroups(65535, 65535)));
  assert.match(error.message, /overflow the shader's linear index/);
});

test('an indirect one is skipped, and one that fits runs with the state that was set', async (t) => {
  const { device, out, run } = await setUp(t);
  const counts = bufferWith(device, Uint32Array.of(65535, 65535, 1, 2, 1), GPUBufferUsage.INDIRECT);
  run((pass) => pass.dispatchWorkgroupsIndirect(counts, 0));
  assert.deepEqual([...(await read(device, out))], [0, 0, 0, 0, 0]);
  run((pass) => pass.dispatchWorkgroupsIndirect(counts, 8));
  assert.deepEqual([...(await read(device, out))], [10, 11, 12, 13, 0]);
});

test('an indirect buffer is not a storage buffer', async (t) => {
  const { device, bind } = await setUp(t);
  const buffer = device.createBuffer({ size: 12, usage: GPUBufferUsage.INDIRECT });
  assert.match((await errorFrom(device, () => bind(buffer))).message, /lacks STORAGE/);
});
