'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, read, submit } = require('../helpers.js');

const code = `
  @vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
    return vec4f(f32(i & 1) * 4 - 1, f32(i >> 1) * 4 - 1, 1, 1);
  }
  @fragment fn nothing() {}
  @fragment fn color(@builtin(position) at: vec4f) -> @location(0) vec4f { return at; }
  @fragment fn bare() -> @builtin(sample_mask) u32 { return 6; }
  @fragment fn narrowed(@builtin(sample_mask) covered: u32) -> @builtin(sample_mask) u32 { return covered & 7; }
  struct Outputs { @builtin(frag_depth) depth: f32, @builtin(sample_mask) mask: u32, @location(0) color: vec4f }
  @fragment fn several() -> Outputs { return Outputs(1, 6, vec4f()); }`;

/** A bit for each sample whose depth is written. */
async function coverage(device, entryPoint, multisample) {
  const format = 'depth32float';
  const module = device.createShaderModule({ code });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: entryPoint && { module, entryPoint, targets: [] },
    depthStencil: { format, depthWriteEnabled: true, depthCompare: 'always' },
    multisample,
  });
  const gather = `
    @group(0) @binding(0) var depth: texture_depth_${multisample.count > 1 ? 'multisampled_' : ''}2d;
    @group(0) @binding(1) var<storage, read_write> bits: u32;
    @compute @workgroup_size(1) fn main() {
      for (var i = 0u; i < ${multisample.count}; i++) { bits |= u32(textureLoad(depth, vec2(0), i) > 0.5) << i; }
    }`;
  const reader = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code: gather }) },
  });
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
  const view = device.createTexture({ size: [1, 1], format, usage, sampleCount: multisample.count });
  const bits = bufferWith(device, Uint32Array.of(0), GPUBufferUsage.STORAGE);
  const entries = [view, bits].map((resource, binding) => ({ binding, resource }));
  submit(device, (encoder) => {
    const depthStencilAttachment = { view, depthClearValue: 0, depthLoadOp: 'clear', depthStoreOp: 'store' };
    const render = encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment });
    render.setPipeline(pipeline);
    render.draw(3);
    render.end();
    const compute = encoder.beginComputePass();
    compute.setPipeline(reader);
    compute.setBindGroup(0, device.createBindGroup({ layout: reader.getBindGroupLayout(0), entries }));
    compute.dispatchWorkgroups(1);
    compute.end();
  });
  return (await read(device, bits))[0];
}

for (const [entryPoint, fromShader] of [
  [undefined, 15],
  ['nothing', 15],
  ['color', 15],
  ['bare', 6],
  ['several', 6],
]) {
  test(`multisample.mask applies with ${entryPoint ? `the fragment shader '${entryPoint}'` : 'no fragment shader'}`, async (t) => {
    const device = await deviceFor(t);
    for (const mask of [0, 0b1101, 0xffff_fff3, 0b1111]) {
      assert.equal(await coverage(device, entryPoint, { count: 4, mask }), mask & fromShader, `mask ${mask}`);
    }
  });
}

test('multisample.mask applies to a single sample', async (t) => {
  const device = await deviceFor(t);
  for (const mask of [0, 1, 2]) {
    assert.equal(await coverage(device, 'color', { count: 1, mask }), mask & 1, `mask ${mask}`);
  }
});

test('a fragment shader reads the samples that are covered, and writes those that stay', async (t) => {
  assert.equal(await coverage(await deviceFor(t), 'narrowed', { count: 4, mask: 0b1101 }), 0b0101);
});
