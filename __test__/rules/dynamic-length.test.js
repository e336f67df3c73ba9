'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

/** Each entry point adds to the first word of `words`: its length times `scale`, or only `scale`. */
const CODE = `struct Words { first: u32, rest: array<u32> }
  @group(1) @binding(5) var<storage, read_write> words: Words;
  @group(1) @binding(2) var<uniform> scale: u32;
  @compute @workgroup_size(1) fn measure() { words.first += arrayLength(&words.rest) * scale; }
  @compute @workgroup_size(1) fn add() { words.first += scale; }
  @vertex fn point() -> @builtin(position) vec4f { return vec4f(0, 0, 0, 1); }
  @fragment fn measurePixel() -> @location(0) vec4f {
    words.first += arrayLength(&words.rest) * scale;
    return vec4f();
  }
  @fragment fn addPixel() -> @location(0) vec4f { words.first += scale; return vec4f(); }`;

const SLOT = 256;
const FORMAT = 'rgba8unorm';

/** The offsets that choose a scale, of 1, 10 or 100, and one of the four slots of `words`. */
const offsets = (scale, slot) => [Math.log10(scale) * SLOT, slot * SLOT];

async function setUp(t) {
  const device = await deviceFor(t);
  const visibility = GPUShaderStage.COMPUTE | GPUShaderStage.FRAGMENT;
  // Offsets go by binding, and not by the order here.
  const layoutWith = (hasDynamicOffset) =>
    device.createBindGroupLayout({
      entries: [
        { binding: 5, visibility, buffer: { type: 'storage', hasDynamicOffset } },
        { binding: 7, visibility, sampler: {} },
        { binding: 2, visibility, buffer: { hasDynamicOffset } },
      ],
    });
  const words = bufferWith(device, new Uint32Array(5 * 64), GPUBufferUsage.STORAGE);
  const scales = Uint32Array.from({ length: 3 * 64 }, (_, at) => 10 ** (at >> 6));
  const uniforms = bufferWith(device, scales, GPUBufferUsage.UNIFORM);
  const groupOf = (length, hasDynamicOffset = true) =>
    device.createBindGroup({
      layout: layoutWith(hasDynamicOffset),
      entries: [
        { binding: 5, resource: { buffer: words, offset: SLOT, size: 4 + 4 * length } },
        { binding: 7, resource: device.createSampler() },
        { binding: 2, resource: { buffer: uniforms, size: 4 } },
      ],
    });
  const module = device.createShaderModule({ code: CODE });
  const layout = device.createPipelineLayout({ bindGroupLayouts: [null, layoutWith(true)] });
  const view = device.createTexture({ size: [1], format: FORMAT, usage: GPUTextureUsage.RENDER_ATTACHMENT });
  return {
    device,
    words,
    groupOf,
    compute: (entryPoint) => device.createComputePipeline({ layout, compute: { module, entryPoint } }),
    render: (entryPoint) =>
      device.createRenderPipeline({
        layout,
        vertex: { module },
        fragment: { module, entryPoint, targets: [{ format: FORMAT }] },
        primitive: { topology: 'point-list' },
      }),
    beginRenderPass: (encoder) =>
      encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] }),
    slots: async () => [...(await read(device, words)).filter((_, at) => at > 0 && at % 64 === 0)],
  };
}

test('arrayLength measures a binding with a dynamic offset, as groups, offsets and pipelines change', async (t) => {
  const { device, groupOf, compute, slots } = await setUp(t);
  const [three, seven, add] = [groupOf(3), groupOf(7), compute('add')];
  const counts = bufferWith(device, Uint32Array.of(1, 1, 1), GPUBufferUsage.INDIRECT);
  submit(device, (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setBindGroup(1, three, offsets(1, 0));
    const measure = compute('measure');
    pass.setPipeline(measure);
    pass.dispatchWorkgroups(1);
    pass.dispatchWorkgroups(1);
    pass.setBindGroup(1, three, offsets(10, 1));
    pass.dispatchWorkgroupsIndirect(counts, 0);
    pass.setPipeline(add);
    pass.dispatchWorkgroups(1);
    pass.setPipeline(measure);
    pass.dispatchWorkgroups(1);
    pass.setBindGroup(1, seven, offsets(100, 3));
    pass.dispatchWorkgroups(1);
    pass.end();
    const next = encoder.beginComputePass();
    next.setPipeline(add);
    next.setBindGroup(1, seven, offsets(1, 3));
    next.dispatchWorkgroups(1);
    next.end();
  });
  assert.deepEqual(await slots(), [3 + 3, 30 + 10 + 30, 0, 700 + 1]);
});

test('arrayLength measures it in a render pass and in a bundle', async (t) => {
  const { device, groupOf, render, beginRenderPass, slots } = await setUp(t);
  const [measure, add] = [render('measurePixel'), render('addPixel')];
  const draw = (encoder, pipeline, length, slot) => {
    encoder.setPipeline(pipeline);
    encoder.setBindGroup(1, groupOf(length), offsets(10, slot));
    encoder.draw(1);
  };
  const bundler = device.createRenderBundleEncoder({ colorFormats: [FORMAT] });
  draw(bundler, measure, 5, 1);
  draw(bundler, add, 5, 2);
  const bundle = bundler.finish();
  submit(device, (encoder) => {
    const pass = beginRenderPass(encoder);
    draw(pass, measure, 2, 0);
    pass.executeBundles([bundle]);
    draw(pass, measure, 9, 3);
    pass.end();
  });
  assert.deepEqual(await slots(), [20, 50, 10, 90]);
});

test('mistakes around such a pipeline are the same as around any other', async (t) => {
  const { device, words, groupOf, compute, slots } = await setUp(t);
  const messageOf = async (entryPoint, bind) => {
    const error = await errorFrom(device, () =>
      submit(device, (encoder) => {
        const pass = encoder.beginComputePass();
        const pipeline = compute(entryPoint);
        pipeline.label = 'kernel';
        pass.setPipeline(pipeline);
        bind(pass);
        pass.dispatchWorkgroups(1);
        pass.end();
      }),
    );
    return error?.message;
  };
  const check = async (bind, pattern) => {
    const message = await messageOf('measure', bind);
    assert.match(message, pattern);
    assert.equal(message, await messageOf('add', bind));
  };
  const group = groupOf(3);
  await check(() => {}, /no bind group is set at index 1/);
  await check((pass) => pass.setBindGroup(1, groupOf(3, false)), /their layouts differ at binding 2/);
  await check((pass) => pass.setBindGroup(1, group, [0]), /dynamicOffsets has 1 offset/);
  await check((pass) => pass.setBindGroup(1, group, [0, 4]), /dynamicOffsets\[1\].* must be a multiple/);
  await check((pass) => pass.setBindGroup(1, group, offsets(1, 4)), /dynamicOffsets\[1\] is 1024/);
  await check((pass) => {
    pass.setBindGroup(1, group, offsets(1, 0));
    pass.dispatchWorkgroups(1);
    pass.setBindGroup(1, group, offsets(1, 1));
    pass.dispatchWorkgroups(2 ** 32 - 1);
  }, /in dispatchWorkgroups\(4294967295, 1, 1\), command 5 /);
  assert.deepEqual(await slots(), [0, 0, 0, 0]);
  words.destroy();
  await check((pass) => pass.setBindGroup(1, group, offsets(1, 2)), /^GPUQueue.submit: .*destroyed/);
});
