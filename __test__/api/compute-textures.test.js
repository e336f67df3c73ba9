'use strict';
// Textures that a driver has to ready before they are read: compressed ones, and cubes.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const { COPY_DST, STORAGE_BINDING, TEXTURE_BINDING } = GPUTextureUsage;

function kernel(device, code) {
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  return (pass, ...resources) => {
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  };
}

function compute(device, record, descriptor) {
  submit(device, (encoder) => {
    const pass = encoder.beginComputePass(descriptor);
    record(pass);
    pass.end();
  });
}

test('a dispatch reads what was last written to a compressed texture, with the state that was set', async (t) => {
  // Timestamps, where there are any, are more state that has to survive.
  const isTimed = (await navigator.gpu.requestAdapter()).features.has('timestamp-query');
  const requiredFeatures = ['texture-compression-bc', ...(isTimed ? ['timestamp-query'] : [])];
  const device = await deviceFor(t, { requiredFeatures });
  const texture = device.createTexture({
    size: [4, 4],
    format: 'bc4-r-unorm',
    usage: TEXTURE_BINDING | COPY_DST,
  });
  const use = kernel(
    device,
    `@group(0) @binding(0) var t: texture_2d<f32>;
    @group(0) @binding(1) var<storage, read_write> out: array<u32>;
    var<immediate> job: vec2u;
    @compute @workgroup_size(1) fn main() { out[job.x] = job.y + u32(round(255 * textureLoad(t, vec2(1), 0).r)); }`,
  );
  const out = bufferWith(device, new Uint32Array(2), GPUBufferUsage.STORAGE);
  const querySet = isTimed && device.createQuerySet({ type: 'timestamp', count: 2 });
  const descriptor = isTimed
    ? { timestampWrites: { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 } }
    : {};
  const record = (pass) => {
    use(pass, texture, out);
    pass.setImmediates(0, Uint32Array.of(0, 1000));
    pass.dispatchWorkgroups(1);
    pass.setImmediates(0, Uint32Array.of(1));
    pass.dispatchWorkgroups(1);
  };
  for (const red of [200, 17]) {
    device.queue.writeTexture({ texture }, Uint8Array.of(red, red, 0, 0, 0, 0, 0, 0), {}, [4, 4]);
    compute(device, record, descriptor);
    assert.deepEqual([...(await read(device, out))], [1000 + red, 1000 + red]);
  }
  texture.destroy();
  const error = await errorFrom(device, () => compute(device, record));
  assert.match(error.message, /^GPUQueue.submit: .*has been destroyed/);
});

/** Filters across a seam of the first six of `layers`, after each of two dispatches has written them. */
async function assertSeamless(device, layers) {
  const texture = device.createTexture({
    size: [2, 2, layers],
    format: 'rgba8unorm',
    usage: TEXTURE_BINDING | STORAGE_BINDING,
  });
  const fill = kernel(
    device,
    `@group(0) @binding(0) var faces: texture_storage_2d_array<rgba8unorm, write>;
    var<immediate> red: f32;
    @compute @workgroup_size(2, 2, 6) fn main(@builtin(local_invocation_id) at: vec3u) {
      textureStore(faces, at.xy, at.z, vec4(red / 255));
    }`,
  );
  const sample = kernel(
    device,
    `@group(0) @binding(0) var cube: texture_cube<f32>;
    @group(0) @binding(1) var linear: sampler;
    @group(0) @binding(2) var<storage, read_write> out: u32;
    @compute @workgroup_size(1) fn main() { out = u32(round(255 * textureSampleLevel(cube, linear, vec3(1, 0.99, 0), 0).r)); }`,
  );
  const sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear' });
  const reds = [200, 17];
  const outs = reds.map(() => bufferWith(device, new Uint32Array(1), GPUBufferUsage.STORAGE));
  compute(device, (pass) => {
    for (const [i, red] of reds.entries()) {
      fill(pass, texture);
      pass.setImmediates(0, Float32Array.of(red));
      pass.dispatchWorkgroups(1);
      sample(pass, texture.createView({ dimension: 'cube', arrayLayerCount: 6 }), sampler, outs[i]);
      pass.dispatchWorkgroups(1);
    }
  });
  assert.deepEqual([...(await read(device, outs[0])), ...(await read(device, outs[1]))], reds);
}

test('a dispatch filters across the seams of a cube that the one before it wrote', async (t) => {
  await assertSeamless(await deviceFor(t), 6);
});

test('a cube can be six of any number of layers', async (t) => {
  await assertSeamless(await deviceFor(t), 7);
});

test('a cube of any sample type can be bound for a dispatch', async (t) => {
  const device = await deviceFor(t);
  for (const [format, aspect, type] of [
    ['r8uint', 'all', 'texture_cube<u32>'],
    ['r32sint', 'all', 'texture_cube_array<i32>'],
    ['rgba32float', 'all', 'texture_cube<f32>'],
    ['depth16unorm', 'all', 'texture_cube<f32>'],
    ['depth24plus-stencil8', 'depth-only', 'texture_depth_cube_array'],
    ['depth24plus-stencil8', 'stencil-only', 'texture_cube<u32>'],
  ]) {
    const texture = device.createTexture({ size: [3, 3, 6], format, usage: TEXTURE_BINDING });
    const view = texture.createView({ aspect, dimension: type.includes('array') ? 'cube-array' : 'cube' });
    const use = kernel(
      device,
      `@group(0) @binding(0) var t: ${type};
      @group(0) @binding(1) var<storage, read_write> out: u32;
      @compute @workgroup_size(1) fn main() { out = textureDimensions(t).x; }`,
    );
    const out = bufferWith(device, new Uint32Array(1), GPUBufferUsage.STORAGE);
    compute(device, (pass) => {
      use(pass, view, out);
      pass.dispatchWorkgroups(1);
    });
    assert.deepEqual([...(await read(device, out))], [3]);
  }
});
