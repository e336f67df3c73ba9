'use strict';
// Neighbouring compute passes share one of wgpu's, and long lists go to the driver in parts. Neither may show.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const { STORAGE, MAP_WRITE, COPY_SRC } = GPUBufferUsage;
const STATE = '@group(0) @binding(0) var<storage, read_write> state: u32;';

/** A pipeline on one word of storage, and ways to run it. */
function kernel(device, body, declarations = '') {
  const code = `${STATE} ${declarations} @compute @workgroup_size(1) fn main() { ${body} }`;
  const module = device.createShaderModule({ code });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const state = bufferWith(device, new Uint32Array([1]), STORAGE);
  const layout = pipeline.getBindGroupLayout(0);
  const group = device.createBindGroup({ layout, entries: [{ binding: 0, resource: state }] });
  const run = (encoder, { label, hasPipeline = true, hasGroup = true, immediates = [] } = {}) => {
    const pass = encoder.beginComputePass({ label });
    if (hasPipeline) pass.setPipeline(pipeline);
    if (hasGroup) pass.setBindGroup(0, group);
    for (const [offset, ...words] of immediates) pass.setImmediates(offset, new Uint32Array(words));
    pass.dispatchWorkgroups(1);
    pass.end();
  };
  return { run, state, value: async () => (await read(device, state))[0] };
}

const STEP = 'state = state * 3 + 1;';
const afterSteps = (count) => Array.from({ length: count }).reduce((value) => (value * 3 + 1) % 2 ** 32, 1);

test('each of 2,100 compute passes sees what the one before wrote', async (t) => {
  const device = await deviceFor(t);
  const { run, value } = kernel(device, STEP);
  submit(device, (encoder) => {
    for (let i = 0; i < 2100; i++) run(encoder);
  });
  assert.equal(await value(), afterSteps(2100));
});

test('a compute pass inherits nothing from the one before', async (t) => {
  const device = await deviceFor(t);
  const { run, value } = kernel(device, 'state += added.x + added.y;', 'var<immediate> added: vec2u;');
  const whole = { immediates: [[0, 2, 3]] };
  for (const [lacking, expected] of [
    [{ ...whole, hasPipeline: false }, /pipeline/],
    [{ ...whole, hasGroup: false }, /bind group/],
    [{}, /immediate/i],
    [{ immediates: [[0, 2]] }, /immediate/i],
  ]) {
    for (const emptyPasses of [0, 1]) {
      const encoder = device.createCommandEncoder();
      run(encoder, whole);
      if (emptyPasses) encoder.beginComputePass().end();
      run(encoder, { ...lacking, label: 'lacking' });
      run(encoder, whole);
      const { message } = await errorFrom(device, () => encoder.finish());
      assert.match(message.split('\n')[0], expected);
      assert.match(message, /"lacking"/);
    }
  }
  submit(device, (encoder) => {
    run(encoder, whole);
    run(encoder, {
      immediates: [
        [4, 30],
        [0, 20],
      ],
    });
  });
  assert.equal(await value(), 56);
});

/** Records passes with a copy after each, which keeps them apart. Gives the buffer that the copies fill. */
function recordHistory(device, encoder, { run, state }, count) {
  const history = bufferWith(device, new Uint32Array(count));
  for (let i = 0; i < count; i++) {
    run(encoder);
    encoder.copyBufferToBuffer(state, 0, history, 4 * i, 4);
  }
  return history;
}

test('1,500 passes with copies between them run in order', async (t) => {
  const device = await deviceFor(t);
  const encoder = device.createCommandEncoder();
  const history = recordHistory(device, encoder, kernel(device, STEP), 1500);
  device.queue.submit([encoder.finish()]);
  assert.deepEqual(
    [...(await read(device, history))],
    Array.from({ length: 1500 }, (_, i) => afterSteps(i + 1)),
  );
});

test('a mistake at the end of a long list is found at finish(), and placed', async (t) => {
  const device = await deviceFor(t);
  const [encoder, steps] = [device.createCommandEncoder(), kernel(device, STEP)];
  recordHistory(device, encoder, steps, 1100);
  steps.run(encoder, { hasGroup: false, label: 'last' });
  const { message } = await errorFrom(device, () => encoder.finish());
  assert.match(message, /dispatchWorkgroups.*bind group.*"last"/s);
});

test('no part of a long list runs if its end uses a buffer that is destroyed or mapped', async (t) => {
  const device = await deviceFor(t);
  const steps = kernel(device, STEP);
  for (const [spoil, expected] of [
    [(buffer) => buffer.destroy(), /"late" has been destroyed/],
    [(buffer) => buffer.mapAsync(GPUMapMode.WRITE), /"late" is mapped/],
  ]) {
    const late = device.createBuffer({ label: 'late', size: 4, usage: MAP_WRITE | COPY_SRC });
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(late, recordHistory(device, encoder, steps, 1100), 4);
    const commands = encoder.finish({ label: 'long' });
    await spoil(late);
    const { message } = await errorFrom(device, () => device.queue.submit([commands]));
    assert.match(message, expected);
    assert.match(message, /commandBuffers\[0\], GPUCommandBuffer "long"/);
    assert.equal(await steps.value(), 1);
  }
});

test('2,100 render passes keep their order, their discards and their queries', async (t) => {
  const device = await deviceFor(t);
  const code = `@vertex fn vs(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
      return vec4f(f32(i & 1) * 4 - 1, f32(i & 2) * 2 - 1, 0, 1);
    }
    @fragment fn fs() -> @location(0) vec4f { return vec4f(1); }`;
  const [module, format, add] = [device.createShaderModule({ code }), 'rgba16float', { dstFactor: 'one' }];
  const targets = [{ format, blend: { color: add, alpha: add } }];
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets },
  });
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [1], format, usage });
  const [view, occlusionQuerySet] = [
    texture.createView(),
    device.createQuerySet({ type: 'occlusion', count: 1 }),
  ];
  const texel = bufferWith(device, new Uint16Array(4));
  const samples = bufferWith(device, new Uint32Array(2), GPUBufferUsage.QUERY_RESOLVE);
  submit(device, (encoder) => {
    for (let i = 1; i <= 2100; i++) {
      // The last discard ends a part.
      const storeOp = i === 1000 ? 'discard' : 'store';
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view, loadOp: 'load', storeOp }],
        occlusionQuerySet,
      });
      pass.setPipeline(pipeline);
      if (i === 1) pass.beginOcclusionQuery(0);
      pass.draw(3);
      if (i === 1) pass.endOcclusionQuery();
      pass.end();
    }
    encoder.copyTextureToBuffer({ texture }, { buffer: texel }, [1]);
    encoder.resolveQuerySet(occlusionQuerySet, 0, 1, samples, 0);
  });
  // 1,100 as a half.
  assert.deepEqual([...(await read(device, texel, Uint16Array))], Array(4).fill(0x6400 + 1100 - 1024));
  assert.notEqual((await read(device, samples))[0], 0);
});

test('2,100 command buffers can wait, and go together or one by one', async (t) => {
  const device = await deviceFor(t);
  const { run, value } = kernel(device, STEP);
  const finished = Array.from({ length: 2100 }, () => {
    const encoder = device.createCommandEncoder();
    run(encoder);
    return encoder.finish();
  });
  for (const commands of finished.splice(-50)) device.queue.submit([commands]);
  device.queue.submit(finished);
  assert.equal(await value(), afterSteps(2100));
});
