'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readTexture } = require('../../testing.js');
const { bufferWith, deviceFor, read, submit } = require('../helpers.js');

const format = 'rgba8unorm';
const [RED, GREEN, BLUE] = [0xff0000ff, 0xff00ff00, 0xffff0000];

// A quad over the left half of a 2×1 target, or over the right half in instance 1, coloured by a texture.
const SHADER = `
  @group(0) @binding(0) var image: texture_2d<f32>;
  @group(0) @binding(1) var nearest: sampler;
  @vertex fn vertex(@location(0) corner: vec2f, @builtin(instance_index) side: u32) -> @builtin(position) vec4f {
    return vec4f(corner.x + f32(side), corner.y, 0.5, 1);
  }
  @fragment fn fragment(@builtin(position) at: vec4f) -> @location(0) vec4f {
    return textureSample(image, nearest, at.xy / vec2f(2, 1));
  }`;

function texture(device, more) {
  const { COPY_SRC, COPY_DST, TEXTURE_BINDING, RENDER_ATTACHMENT } = GPUTextureUsage;
  return device.createTexture({
    size: [2, 1],
    format,
    usage: COPY_SRC | COPY_DST | TEXTURE_BINDING | RENDER_ATTACHMENT,
    ...more,
  });
}

async function pixelsOf(source) {
  const { data } = await readTexture(source);
  return [...new Uint32Array(data.buffer, data.byteOffset, data.byteLength / 4)];
}

async function scene(t, state = {}) {
  const device = await deviceFor(t);
  const module = device.createShaderModule({ code: SHADER });
  const buffers = [{ arrayStride: 8, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x2' }] }];
  const pipeline = await device.createRenderPipelineAsync({
    layout: 'auto',
    vertex: { module, buffers },
    fragment: { module, targets: [{ format }] },
    primitive: { topology: 'triangle-strip', stripIndexFormat: 'uint16' },
    ...state,
  });
  const image = texture(device);
  device.queue.writeTexture({ texture: image }, Uint32Array.of(0, RED, GREEN), { offset: 4 }, [2, 1]);
  const entries = [image.createView(), device.createSampler()].map((resource, binding) => ({
    binding,
    resource,
  }));
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  const corners = bufferWith(device, Float32Array.of(-1, -1, 0, -1, -1, 1, 0, 1), GPUBufferUsage.VERTEX);
  const indices = bufferWith(device, Uint16Array.of(0, 1, 2, 3), GPUBufferUsage.INDEX);
  const target = texture(device);
  const setUp = (encoder) => {
    encoder.setPipeline(pipeline);
    encoder.setBindGroup(0, group);
    encoder.setVertexBuffer(0, corners);
    encoder.setIndexBuffer(indices, 'uint16');
  };
  const render = (draw, more, color = { view: target }) => {
    submit(device, (encoder) => {
      const colorAttachments = [{ loadOp: 'clear', storeOp: 'store', clearValue: [0, 0, 1, 1], ...color }];
      const pass = encoder.beginRenderPass({ colorAttachments, ...more });
      setUp(pass);
      draw(pass);
      pass.end();
    });
    return pixelsOf(target);
  };
  return { device, render, setUp, target };
}

test('each kind of draw colours its pixels and no others', async (t) => {
  const { device, render } = await scene(t);
  const indirect = bufferWith(device, Uint32Array.of(4, 2, 0, 0, 0), GPUBufferUsage.INDIRECT);
  assert.deepEqual(await render((pass) => pass.draw(4)), [RED, BLUE]);
  assert.deepEqual(await render((pass) => pass.drawIndexed(4, 1, 0, 0, 1)), [BLUE, GREEN]);
  assert.deepEqual(await render((pass) => pass.drawIndirect(indirect, 0)), [RED, GREEN]);
  assert.deepEqual(await render((pass) => pass.drawIndexedIndirect(indirect, 0)), [RED, GREEN]);
});

test('a render bundle draws', async (t) => {
  const { device, render, setUp } = await scene(t);
  const bundler = device.createRenderBundleEncoder({ colorFormats: [format] });
  setUp(bundler);
  bundler.draw(4, 1, 0, 1);
  assert.deepEqual(await render((pass) => pass.executeBundles([bundler.finish()])), [BLUE, GREEN]);
});

test('the scissor rectangle clips, and occlusion queries tell what was drawn', async (t) => {
  const { device, render } = await scene(t);
  const occlusionQuerySet = device.createQuerySet({ type: 'occlusion', count: 2 });
  const draw = (pass) => {
    pass.setScissorRect(1, 0, 1, 1);
    for (const side of [0, 1]) {
      pass.beginOcclusionQuery(side);
      pass.draw(4, 1, 0, side);
      pass.endOcclusionQuery();
    }
  };
  assert.deepEqual(await render(draw, { occlusionQuerySet }), [BLUE, GREEN]);
  const counts = bufferWith(device, new BigUint64Array(2), GPUBufferUsage.QUERY_RESOLVE);
  submit(device, (encoder) => encoder.resolveQuerySet(occlusionQuerySet, 0, 2, counts, 0));
  assert.deepEqual([...(await read(device, counts, BigUint64Array))].map(Boolean), [false, true]);
});

test('the depth test hides what is further away', async (t) => {
  const depthStencil = { format: 'depth32float', depthCompare: 'less', depthWriteEnabled: true };
  const { device, render } = await scene(t, { depthStencil });
  const view = texture(device, { format: 'depth32float' });
  const against = (depthClearValue) =>
    render((pass) => pass.draw(4), {
      depthStencilAttachment: { view, depthClearValue, depthLoadOp: 'clear', depthStoreOp: 'store' },
    });
  assert.deepEqual(await against(0.25), [BLUE, BLUE]);
  assert.deepEqual(await against(0.75), [RED, BLUE]);
});

test('a multisampled pass resolves into its target', async (t) => {
  const { device, render, target } = await scene(t, { multisample: { count: 4 } });
  const view = texture(device, { sampleCount: 4, usage: GPUTextureUsage.RENDER_ATTACHMENT });
  assert.deepEqual(await render((pass) => pass.draw(4), {}, { view, resolveTarget: target }), [RED, BLUE]);
});

test('texels travel from a buffer through two textures and back', async (t) => {
  const device = await deviceFor(t);
  const buffer = bufferWith(device, Uint32Array.of(RED, GREEN));
  const [first, second] = [texture(device), texture(device)];
  submit(device, (encoder) => {
    encoder.copyBufferToTexture({ buffer }, { texture: first }, [2, 1]);
    encoder.copyTextureToTexture({ texture: first, origin: [1] }, { texture: second }, [1, 1]);
    encoder.copyTextureToBuffer({ texture: second }, { buffer }, { width: 2 });
  });
  assert.deepEqual([...(await read(device, buffer))], [GREEN, 0]);
});
