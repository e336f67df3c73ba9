'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { standIn } = require('../card.js');
const { inChild } = require('./kit.js');

/** Counts on the GPU, with a pass for each step, and gives the count or why the device was lost. */
async function count({ newDevice, bufferWith, read }, { encoders, passes, between, submits }) {
  const device = await newDevice({ requiredFeatures: ['timestamp-query'] });
  // With a texture, Vulkan gets each command buffer that wgpu makes, as Metal always does.
  const code = `@group(0) @binding(0) var<storage, read_write> n: u32;
    @group(0) @binding(1) var texture: texture_2d<f32>;
    @compute @workgroup_size(1) fn main() { n += textureDimensions(texture).x; }`;
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const counter = bufferWith(device, new Uint32Array(1), GPUBufferUsage.STORAGE);
  const other = bufferWith(device, new Uint32Array(4), GPUBufferUsage.QUERY_RESOLVE);
  const texture = device.createTexture({
    size: [1],
    format: 'r8unorm',
    usage: GPUTextureUsage.TEXTURE_BINDING,
  });
  const entries = [counter, texture].map((resource, binding) => ({ binding, resource }));
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  const view = device
    .createTexture({ size: [1], format: 'r8unorm', usage: GPUTextureUsage.RENDER_ATTACHMENT })
    .createView();
  const querySet = device.createQuerySet({ type: 'timestamp', count: 4 });
  const timestampWrites = { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 3 };
  const addOther = {
    nothing: () => {},
    copy: (encoder) => encoder.copyBufferToBuffer(counter, other),
    render: (encoder) =>
      encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] }).end(),
    timestamps: (encoder) => encoder.beginComputePass({ timestampWrites }).end(),
    resolve: (encoder) => encoder.resolveQuerySet(querySet, 0, 2, other, 0),
  }[between];
  const finished = Array.from({ length: encoders }, () => {
    const encoder = device.createCommandEncoder();
    for (let i = 0; i < passes; i++) {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(1);
      pass.end();
      addOther(encoder);
    }
    return encoder.finish();
  });
  if (submits === 'each') for (const commands of finished.reverse()) device.queue.submit([commands]);
  else device.queue.submit(finished);
  return read(device, counter).then(
    ([n]) => n,
    async () => (await device.lost).message,
  );
}

for (const work of [
  { encoders: 1, passes: 5000, between: 'nothing' },
  { encoders: 1, passes: 2100, between: 'copy' },
  { encoders: 1, passes: 2100, between: 'render' },
  { encoders: 1, passes: 1100, between: 'timestamps' },
  { encoders: 1, passes: 1100, between: 'resolve' },
  { encoders: 4, passes: 700, between: 'render' },
  { encoders: 4200, passes: 1, between: 'nothing' },
  { encoders: 2100, passes: 1, between: 'copy', submits: 'each' },
]) {
  const { encoders, passes, between } = work;
  test(`${encoders} × ${passes} passes, with ${between} between, stay under Metal's 4,096 command buffers`, async () => {
    const env = standIn('discrete', 'commandbuffers=4096');
    assert.equal(await inChild(count, work, { env }), encoders * passes);
  });
}

test('the stand-in does lose a device that goes beyond its limit', async () => {
  const env = standIn('discrete', 'commandbuffers=100');
  const result = await inChild(count, { encoders: 1, passes: 100, between: 'copy' }, { env });
  assert.match(result, /lost/i);
});
