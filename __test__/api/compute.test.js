'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const SCALE = `
  override factor = 2u;
  @group(0) @binding(0) var<storage, read_write> values: array<u32>;
  @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) { values[id.x] *= factor; }`;

const describePipeline = (device, code, more = {}, layout = 'auto') => ({
  layout,
  compute: { module: device.createShaderModule({ code }), ...more },
});

const bind = (device, pipeline, resource) =>
  device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries: [{ binding: 0, resource }] });

function run(device, pipeline, record, descriptor) {
  submit(device, (encoder) => {
    const pass = encoder.beginComputePass(descriptor);
    pass.setPipeline(pipeline);
    record(pass);
    pass.end();
  });
}

for (const create of ['createComputePipeline', 'createComputePipelineAsync']) {
  test(`${create} applies overrides, and its pipeline computes`, async (t) => {
    const device = await deviceFor(t);
    const pipeline = await device[create](describePipeline(device, SCALE, { constants: { factor: 3 } }));
    const buffer = bufferWith(device, Uint32Array.of(1, 2, 3, 4), GPUBufferUsage.STORAGE);
    run(device, pipeline, (pass) => {
      pass.setBindGroup(0, bind(device, pipeline, buffer));
      pass.dispatchWorkgroups(3);
    });
    assert.deepEqual([...(await read(device, buffer))], [3, 6, 9, 4]);
  });
}

test('an indirect dispatch reads its size from a buffer', async (t) => {
  const device = await deviceFor(t);
  const pipeline = device.createComputePipeline(describePipeline(device, SCALE));
  const buffer = bufferWith(device, Uint32Array.of(1, 2, 3), GPUBufferUsage.STORAGE);
  run(device, pipeline, (pass) => {
    pass.setBindGroup(0, bind(device, pipeline, buffer));
    pass.dispatchWorkgroupsIndirect(
      bufferWith(device, Uint32Array.of(0, 2, 1, 1), GPUBufferUsage.INDIRECT),
      4,
    );
  });
  assert.deepEqual([...(await read(device, buffer))], [2, 4, 3]);
});

test('immediates and dynamic offsets reach the shader', async (t) => {
  const device = await deviceFor(t);
  const entry = {
    binding: 0,
    visibility: GPUShaderStage.COMPUTE,
    buffer: { type: 'storage', hasDynamicOffset: true },
  };
  const bindGroupLayouts = [device.createBindGroupLayout({ entries: [entry] })];
  const code = `
    var<immediate> value: u32;
    @group(0) @binding(0) var<storage, read_write> out: u32;
    @compute @workgroup_size(1) fn main() { out = value; }`;
  const layout = device.createPipelineLayout({ bindGroupLayouts, immediateSize: 4 });
  const pipeline = device.createComputePipeline(describePipeline(device, code, {}, layout));
  const buffer = bufferWith(device, new Uint32Array(65), GPUBufferUsage.STORAGE);
  run(device, pipeline, (pass) => {
    for (const index of [0, 1]) {
      pass.setBindGroup(0, bind(device, pipeline, { buffer, size: 4 }), [index * 256]);
      pass.setImmediates(0, Uint32Array.of(11, 22), index, 1);
      pass.dispatchWorkgroups(1);
    }
  });
  const values = await read(device, buffer);
  assert.deepEqual([values[0], values[64]], [11, 22]);
});

test('bind groups that differ only in offset or size are not confused', async (t) => {
  const device = await deviceFor(t);
  const code = `
    @group(0) @binding(0) var<storage, read_write> out: array<u32>;
    @compute @workgroup_size(1) fn main() { out[0] += arrayLength(&out); }`;
  const pipeline = device.createComputePipeline(describePipeline(device, code));
  const buffer = bufferWith(device, new Uint32Array(128), GPUBufferUsage.STORAGE);
  run(device, pipeline, (pass) => {
    for (const range of [{ size: 4 }, { size: 40 }, { size: 40 }, { offset: 256, size: 40 }, {}]) {
      pass.setBindGroup(0, bind(device, pipeline, { buffer, ...range }));
      pass.dispatchWorkgroups(1);
    }
  });
  const values = await read(device, buffer);
  assert.deepEqual([values[0], values[64]], [1 + 10 + 10 + 128, 10]);
  for (const attempt of [1, 2]) {
    assert.ok(
      await errorFrom(device, () => bind(device, pipeline, { buffer, offset: 4 })),
      `attempt ${attempt}`,
    );
  }
});
