'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

// More than lavapipe's 32,768, and than most cards have.
const MANY = 34_000;

const code = `
  @group(0) @binding(0) var levels: texture_2d<f32>;
  @group(0) @binding(1) var clamped: sampler;
  @group(0) @binding(2) var<storage, read_write> out: u32;
  @compute @workgroup_size(1) fn main() { out = out * 10 + u32(round(textureSampleLevel(levels, clamped, vec2f(), 0).r * 255)); }`;

/** Each dispatch appends a digit to `out`: 1 + the mip level that the sampler of group `i` is clamped to, `i % 3`. */
function setUp(device) {
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({
    label: 'levels',
    size: [4, 1],
    mipLevelCount: 3,
    format: 'r8unorm',
    usage,
  });
  for (const mipLevel of [0, 1, 2]) {
    device.queue.writeTexture({ texture, mipLevel }, new Uint8Array(4).fill(mipLevel + 1), {}, [
      4 >> mipLevel,
    ]);
  }
  const out = bufferWith(device, Uint32Array.of(0), GPUBufferUsage.STORAGE);
  const [layout, view] = [pipeline.getBindGroupLayout(0), texture.createView()];
  const samplerOf = (i) => device.createSampler({ lodMinClamp: i % 3, lodMaxClamp: 3 + i / 1024 });
  const groupOf = (sampler, resources = [view, sampler, out]) =>
    device.createBindGroup({
      layout,
      entries: resources.map((resource, binding) => ({ binding, resource })),
    });
  // A software driver compiles code for each sampler that it samples with, so few are.
  const run = (onlySet, dispatched = []) =>
    submit(device, (encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      for (const group of onlySet) pass.setBindGroup(0, group);
      for (const group of dispatched) {
        pass.setBindGroup(0, group);
        pass.dispatchWorkgroups(1);
      }
      pass.end();
    });
  return { texture, out, samplerOf, groupOf, run, digits: async () => (await read(device, out))[0] };
}

const many = (make) => Array.from({ length: MANY }, (_, i) => make(i));

test('any number of different samplers and their bind groups can be alive, and each samples as it should', async (t) => {
  const device = await deviceFor(t);
  const { samplerOf, groupOf, run, digits } = setUp(device);
  const groups = many(samplerOf).map((sampler) => groupOf(sampler));
  for (let first = 0; first < MANY; first += 1000) run(groups.slice(first, first + 1000));
  run(
    [],
    [2, 0, 1, 3002, 18_000, 33_001].map((i) => groups[i]),
  );
  assert.equal(await digits(), 312_312);
});

test('different samplers can be used and dropped in a synchronous loop', async (t) => {
  const device = await deviceFor(t);
  const { samplerOf, groupOf, run, digits } = setUp(device);
  for (let first = 0; first < MANY * 1.5; first += 1000) {
    const groups = Array.from({ length: 1000 }, (_, i) => groupOf(samplerOf(first + i)));
    run(groups, first % 10_000 ? [] : [groups[0]]);
  }
  assert.equal(await digits(), 123_123);
});

test('equal samplers count as one, even in one pass', async (t) => {
  const device = await deviceFor(t);
  const { samplerOf, groupOf, run, digits } = setUp(device);
  const groups = many((i) => groupOf(samplerOf(i % 3)));
  run(groups, groups.slice(0, 3));
  assert.equal(await digits(), 123);
});

test('a pass with more samplers than the driver has is an out-of-memory error, and the device goes on', async (t) => {
  const device = await deviceFor(t);
  const { samplerOf, groupOf, run, digits } = setUp(device);
  const groups = many((i) => groupOf(samplerOf(i)));
  device.pushErrorScope('out-of-memory');
  const invalid = errorFrom(device, () => run(groups, [groups[2]]));
  const error = await device.popErrorScope();
  const driver = `${device.adapterInfo.device} ${device.adapterInfo.description}`;
  if (/swiftshader/i.test(driver)) assert.equal(error, null);
  if (/llvmpipe/i.test(driver)) assert.ok(error instanceof GPUOutOfMemoryError);
  if (error) assert.match(error.message, /no room for another sampler/);
  assert.equal((await invalid) instanceof GPUValidationError, error !== null);
  run([], [groups[0], groups.at(-3)]);
  assert.equal(await digits(), error ? 12 : 312);
});

test('a bind group that gave up its sampler is still valid once its resources are destroyed', async (t) => {
  const device = await deviceFor(t);
  const [doomed, other] = [setUp(device), setUp(device)];
  const group = doomed.groupOf(doomed.samplerOf(MANY));
  many((i) => other.groupOf(other.samplerOf(i)));
  doomed.texture.destroy();
  doomed.out.destroy();
  const error = await errorFrom(device, () => doomed.run([], [group]));
  assert.match(error.message, /^GPUQueue\.submit: .*destroyed/);
});

test('a sampler is validated when it is made, and keeps its own label', async (t) => {
  const device = await deviceFor(t);
  const { groupOf } = setUp(device);
  for (const [descriptor, message] of [
    [{ lodMinClamp: -1 }, /lodMinClamp is -1, and must be at least 0/],
    [{ lodMinClamp: 2, lodMaxClamp: 1 }, /lodMaxClamp is 1, and must be at least lodMinClamp/],
    [{ maxAnisotropy: 0 }, /maxAnisotropy is 0, and must be at least 1/],
    [
      { maxAnisotropy: 2, magFilter: 'linear', minFilter: 'linear' },
      /mipmapFilter is 'nearest', and must be 'linear'/,
    ],
  ]) {
    for (const label of ['first', 'second']) {
      let sampler;
      const error = await errorFrom(device, () => {
        sampler = device.createSampler({ label, ...descriptor });
      });
      assert.ok(error instanceof GPUValidationError);
      assert.match(error.message, message);
      assert.match(
        (await errorFrom(device, () => groupOf(sampler))).message,
        new RegExp(`GPUSampler "${label}" is invalid`),
      );
    }
  }
});
