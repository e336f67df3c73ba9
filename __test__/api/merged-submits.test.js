'use strict';
// Submits that follow each other closely go to the GPU as one, which a script must not be able to tell.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');
const { BusyQueue } = require('./busy-queue.js');

const { COPY_DST, MAP_READ, STORAGE, UNIFORM } = GPUBufferUsage;

const kernel = (device, code, layout = 'auto') =>
  device.createComputePipeline({ layout, compute: { module: device.createShaderModule({ code }) } });

const bind = (device, pipeline, resources) =>
  device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: resources.map((resource, binding) => ({ binding, resource })),
  });

function inPass(encoder, record) {
  const pass = encoder.beginComputePass();
  record(pass);
  pass.end();
}

const dispatch = (encoder, pipeline, group, offsets) =>
  inPass(encoder, (pass) => {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group, offsets);
    pass.dispatchWorkgroups(1);
  });

/** A counter, and a function that submits a step of it. It has run often enough to be known as short. */
async function counting(device) {
  const code =
    '@group(0) @binding(0) var<storage, read_write> n: u32; @compute @workgroup_size(1) fn main() { n++; }';
  const [pipeline, counter] = [kernel(device, code), bufferWith(device, new Uint32Array(1), STORAGE)];
  const group = bind(device, pipeline, [counter]);
  const step = () => submit(device, (encoder) => dispatch(encoder, pipeline, group));
  await warmUp(device, step);
  device.queue.writeBuffer(counter, 0, new Uint32Array(1));
  return { counter, group, pipeline, step };
}

async function warmUp(device, step) {
  for (let i = 0; i < 8; i++) {
    step();
    await device.queue.onSubmittedWorkDone();
  }
}

for (const seed of [1, 2, 3]) {
  test(`random program ${seed} of writes, copies, dispatches and new buffers gives its model's values`, async (t) => {
    await new BusyQueue(await deviceFor(t), seed).run(3000);
  });
}

test('among many submits, each error has its own scope, and only its submit is lost', async (t) => {
  const device = await deviceFor(t);
  const { counter, group, pipeline, step } = await counting(device);
  const mapped = device.createBuffer({ size: 4, usage: COPY_DST, mappedAtCreation: true, label: 'mapped' });
  const mistakes = [
    [/^GPUQueue.submit: GPUBuffer "mapped" is mapped/, (encoder) => encoder.clearBuffer(mapped)],
    [/^GPUCommandEncoder.clearBuffer: /, (encoder) => encoder.clearBuffer(counter, 0, 8)],
    [/dispatchWorkgroups: .*pipeline/, (encoder) => inPass(encoder, (pass) => pass.dispatchWorkgroups(1))],
  ];
  const outcomes = Array.from({ length: 300 }, (_, i) => {
    const [expected, mistake] = mistakes[i % 20] ?? [];
    const spoiled = () =>
      submit(device, (encoder) => {
        dispatch(encoder, pipeline, group);
        mistake(encoder);
      });
    return [expected, errorFrom(device, mistake ? spoiled : step)];
  });
  for (const [expected, error] of outcomes) assert.match((await error)?.message ?? '', expected ?? /^$/);
  assert.deepEqual([...(await read(device, counter))], [255]);
});

test('a storage binding that no stage can see still conflicts with another use, at finish()', async (t) => {
  const device = await deviceFor(t);
  const entries = [
    { binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: {} },
    { binding: 1, visibility: 0, buffer: { type: 'storage' } },
  ];
  const layout = device.createPipelineLayout({
    bindGroupLayouts: [device.createBindGroupLayout({ entries })],
  });
  const pipeline = kernel(device, '@compute @workgroup_size(1) fn main() {}', layout);
  const both = device.createBuffer({ size: 16, usage: STORAGE | UNIFORM, label: 'both' });
  const encoder = device.createCommandEncoder();
  dispatch(encoder, pipeline, bind(device, pipeline, [both, both]));
  assert.match((await errorFrom(device, () => encoder.finish())).message, /GPUBuffer "both"/);
});

test('a mapping that waits behind submits refuses the next, and can be given up', async (t) => {
  const device = await deviceFor(t);
  const { counter, step } = await counting(device);
  const rounds = Array.from({ length: 100 }, () => {
    const copy = device.createBuffer({ size: 4, usage: MAP_READ | COPY_DST });
    const fetch = () => submit(device, (encoder) => encoder.copyBufferToBuffer(counter, copy));
    fetch();
    const first = copy.mapAsync(GPUMapMode.READ).catch(({ name }) => name);
    const errors = [fetch, () => device.queue.writeBuffer(copy, 0, new Uint32Array(1))].map((use) =>
      errorFrom(device, use),
    );
    copy.unmap();
    step();
    fetch();
    const second = copy.mapAsync(GPUMapMode.READ).then(() => new Uint32Array(copy.getMappedRange())[0]);
    return Promise.all([first, second, ...errors]);
  });
  for (const [index, [first, second, bySubmit, byWrite]] of (await Promise.all(rounds)).entries()) {
    assert.deepEqual([first, second], ['AbortError', index + 1]);
    // The device's thread may have finished the mapping by the time that it comes to the submit.
    assert.match(bySubmit.message, /(has a mapAsync\(\) pending|is mapped), and the GPU cannot use it/);
    assert.match(byWrite.message, /is mapped, or waiting to be/);
  }
});

test('mappings and the ends of work are answered in their order', async (t) => {
  const device = await deviceFor(t);
  const { counter, step } = await counting(device);
  const order = [];
  const promises = Array.from({ length: 200 }, (_, i) => {
    const copy = device.createBuffer({ size: 4, usage: MAP_READ | COPY_DST });
    step();
    submit(device, (encoder) => encoder.copyBufferToBuffer(counter, copy));
    return (i % 2 ? device.queue.onSubmittedWorkDone() : copy.mapAsync(GPUMapMode.READ)).then(() =>
      order.push(i),
    );
  });
  await Promise.all(promises);
  assert.deepEqual(order, [...promises.keys()]);
});

test('a texture is written and destroyed after the submits that read it, and not before', async (t) => {
  const device = await deviceFor(t);
  const pipeline = kernel(
    device,
    `@group(0) @binding(0) var texture: texture_2d<u32>;
     @group(0) @binding(1) var<storage, read_write> n: u32;
     @compute @workgroup_size(1) fn main() { n = n * 3 + textureLoad(texture, vec2(0), 0).x; }`,
  );
  const counter = bufferWith(device, new Uint32Array(1), STORAGE);
  let expected = 0;
  const round = () => {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const texture = device.createTexture({ size: [1], format: 'r32uint', usage });
    const group = bind(device, pipeline, [texture, counter]);
    for (const value of [0, 5, 7]) {
      if (value) device.queue.writeTexture({ texture }, Uint32Array.of(value), {}, [1]);
      submit(device, (encoder) => dispatch(encoder, pipeline, group));
      expected = (expected * 3 + value) >>> 0;
    }
    texture.destroy();
  };
  await warmUp(device, round);
  for (let i = 0; i < 100; i++) round();
  assert.deepEqual([...(await read(device, counter))], [expected]);
});

test('submits with dynamic offsets and immediates each run with their own', async (t) => {
  const device = await deviceFor(t);
  const visibility = GPUShaderStage.COMPUTE;
  const entries = [
    { binding: 0, visibility, buffer: { hasDynamicOffset: true } },
    { binding: 1, visibility, buffer: { type: 'storage' } },
  ];
  const pipeline = kernel(
    device,
    `var<immediate> added: u32;
     @group(0) @binding(0) var<uniform> factor: u32;
     @group(0) @binding(1) var<storage, read_write> n: u32;
     @compute @workgroup_size(1) fn main() { n = n * factor + added; }`,
    device.createPipelineLayout({
      bindGroupLayouts: [device.createBindGroupLayout({ entries })],
      immediateSize: 4,
    }),
  );
  const factors = device.createBuffer({ size: 1024, usage: UNIFORM | COPY_DST });
  const counter = bufferWith(device, new Uint32Array(1), STORAGE);
  const group = bind(device, pipeline, [{ buffer: factors, size: 4 }, counter]);
  let [expected, turn] = [0, 0];
  const step = () => {
    const [offset, factor] = [256 * (++turn % 4), 2 * turn + 1];
    device.queue.writeBuffer(factors, offset, Uint32Array.of(factor));
    submit(device, (encoder) =>
      inPass(encoder, (pass) => {
        pass.setPipeline(pipeline);
        pass.setImmediates(0, Uint32Array.of(turn));
        pass.setBindGroup(0, group, [offset]);
        pass.dispatchWorkgroups(1);
      }),
    );
    expected = (Math.imul(expected, factor) + turn) >>> 0;
  };
  await warmUp(device, step);
  for (let i = 0; i < 1000; i++) step();
  assert.deepEqual([...(await read(device, counter))], [expected]);
});

test('an indirect dispatch has the counts of its own submit', async (t) => {
  const device = await deviceFor(t);
  const code = `@group(0) @binding(0) var<storage, read_write> n: atomic<u32>;
    @compute @workgroup_size(1) fn main() { atomicAdd(&n, 1); }`;
  const [pipeline, counter] = [kernel(device, code), bufferWith(device, new Uint32Array(1), STORAGE)];
  const group = bind(device, pipeline, [counter]);
  const counts = bufferWith(device, Uint32Array.of(0, 1, 1), GPUBufferUsage.INDIRECT);
  let [expected, turn] = [0, 0];
  const step = () => {
    device.queue.writeBuffer(counts, 0, Uint32Array.of(++turn % 7));
    submit(device, (encoder) =>
      inPass(encoder, (pass) => {
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, group);
        pass.dispatchWorkgroupsIndirect(counts, 0);
      }),
    );
    expected += turn % 7;
  };
  await warmUp(device, step);
  for (let i = 0; i < 1000; i++) step();
  assert.deepEqual([...(await read(device, counter))], [expected]);
});

test('work that was submitted just before destroy() still ends', async (t) => {
  const device = await deviceFor(t);
  const { step } = await counting(device);
  for (let i = 0; i < 100; i++) step();
  const outcomes = [errorFrom(device, step), device.queue.onSubmittedWorkDone()];
  device.destroy();
  assert.deepEqual(await Promise.all(outcomes), [null, undefined]);
  assert.equal((await device.lost).reason, 'destroyed');
});
