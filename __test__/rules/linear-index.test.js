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

test('the limit counts invocations for global_invocation_index, and workgroups for workgroup_index', async (t) => {
  const device = await deviceFor(t);
  // The dispatches are encoded, and never submitted.
  const encode = (builtin, counts) =>
    errorFrom(device, () => {
      const code = `@compute @workgroup_size(2) fn main(@builtin(${builtin}) index: u32) {}`;
      const compute = { module: device.createShaderModule({ code }) };
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(device.createComputePipeline({ layout: 'auto', compute }));
      pass.dispatchWorkgroups(...counts);
      pass.end();
      encoder.finish();
    });
  assert.equal(await encode('workgroup_index', [65535, 65535]), null);
  assert.match(
    (await encode('workgroup_index', [65535, 65535, 2])).message,
    /8589672450 workgroups would overflow/,
  );
  assert.equal(await encode('global_invocation_index', [65535, 32768]), null);
  assert.match((await encode('global_invocation_index', [65535, 32769])).message, /would overflow/);
});

test('an indirect dispatch leaves the pipeline, the bind groups and their dynamic offsets as they were set', async (t) => {
  const device = await deviceFor(t);
  const layout = device.createBindGroupLayout({
    entries: [
      { binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage', hasDynamicOffset: true } },
    ],
  });
  const module = device.createShaderModule({
    code: `@group(0) @binding(0) var<storage, read_write> a: array<u32, 2>;
      @group(1) @binding(0) var<storage, read_write> b: array<u32, 2>;
      @compute @workgroup_size(1) fn indexed(@builtin(workgroup_index) i: u32) { a[i] += 1; b[i] += 10; }
      @compute @workgroup_size(1) fn plain(@builtin(workgroup_id) id: vec3u) { a[id.x] += 100; }`,
  });
  const [indexed, plain] = ['indexed', 'plain'].map((entryPoint) =>
    device.createComputePipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout, layout] }),
      compute: { module, entryPoint },
    }),
  );
  const buffers = [0, 1].map(() => bufferWith(device, new Uint32Array(66), GPUBufferUsage.STORAGE));
  // The counts lie beyond the first offset at which a storage buffer can be bound.
  const counts = bufferWith(device, Uint32Array.of(...Array(65).fill(0), 2, 1, 1), GPUBufferUsage.INDIRECT);
  submit(device, (encoder) => {
    const pass = encoder.beginComputePass();
    for (const [index, buffer] of buffers.entries()) {
      const entries = [{ binding: 0, resource: { buffer, size: 8 } }];
      pass.setBindGroup(index, device.createBindGroup({ layout, entries }), [256]);
    }
    pass.setPipeline(indexed);
    pass.dispatchWorkgroupsIndirect(counts, 260);
    pass.dispatchWorkgroups(1);
    pass.setPipeline(plain);
    pass.dispatchWorkgroupsIndirect(counts, 260);
    pass.end();
  });
  const untouched = Array(64).fill(0);
  assert.deepEqual([...(await read(device, buffers[0]))], [...untouched, 102, 101]);
  assert.deepEqual([...(await read(device, buffers[1]))], [...untouched, 20, 10]);
});

test('the buffer of an indirect dispatch is validated as for any other shader', async (t) => {
  const { device, run } = await setUp(t);
  const { INDIRECT, STORAGE } = GPUBufferUsage;
  const create = (usage) => device.createBuffer({ label: 'counts', size: 16, usage });
  const destroyed = create(INDIRECT);
  destroyed.destroy();
  for (const [buffer, offset, message] of [
    [create(STORAGE), 0, /"counts" lacks INDIRECT.*raised by GPUCommandEncoder.finish/s],
    [
      create(INDIRECT),
      2,
      /indirectOffset is 2, and must be a multiple of 4.*raised by GPUCommandEncoder.finish/s,
    ],
    [create(INDIRECT), 8, /indirectOffset 8 \+ 12 bytes.*raised by GPUCommandEncoder.finish/s],
    [destroyed, 0, /^GPUQueue.submit: .*"counts" has been destroyed/],
  ]) {
    const error = await errorFrom(device, () =>
      run((pass) => pass.dispatchWorkgroupsIndirect(buffer, offset)),
    );
    assert.match(error.message, message);
  }
});

test('that buffer cannot be writable in the same dispatch', async (t) => {
  const { device, bind, run } = await setUp(t);
  const counts = bufferWith(
    device,
    Uint32Array.of(1, 1, 1),
    GPUBufferUsage.INDIRECT | GPUBufferUsage.STORAGE,
  );
  const error = await errorFrom(device, () =>
    run((pass) => {
      pass.setBindGroup(0, bind(counts));
      pass.dispatchWorkgroupsIndirect(counts, 0);
    }),
  );
  assert.match(error.message, /holds the dispatch's counts, and is writable at @group\(0\) @binding\(0\)/);
});
