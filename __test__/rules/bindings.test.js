'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const EXTERNAL = `
  @group(0) @binding(0) var frame: texture_external;
  @group(0) @binding(1) var nearest: sampler;
  @group(0) @binding(2) var<storage, read_write> out: array<u32>;
  @compute @workgroup_size(1) fn main() {
    out[0] = textureDimensions(frame).x;
    out[1] = pack4x8unorm(textureLoad(frame, vec2(0, 0)));
    out[2] = pack4x8unorm(textureSampleBaseClampToEdge(frame, nearest, vec2(9.0, 0.0)));
  }`;

/** A pipeline layout of one group, with `first` at binding 0, then a sampler and a storage buffer. */
function layoutWith(device, first, type = 'filtering') {
  const entries = [first, { sampler: { type } }, { buffer: { type: 'storage' } }].map((entry, binding) => ({
    binding,
    visibility: GPUShaderStage.COMPUTE,
    ...entry,
  }));
  return device.createPipelineLayout({ bindGroupLayouts: [device.createBindGroupLayout({ entries })] });
}

const pipelineOf = (device, code, layout) =>
  device.createComputePipelineAsync({ layout, compute: { module: device.createShaderModule({ code }) } });

for (const kind of ['an explicit', 'an automatic']) {
  test(`a view is bound to an external texture in ${kind} layout, if it is one level of RGBA`, async (t) => {
    const device = await deviceFor(t);
    const layout = kind === 'an automatic' ? 'auto' : layoutWith(device, { externalTexture: {} });
    const pipeline = await pipelineOf(device, EXTERNAL, layout);
    const out = bufferWith(device, new Uint32Array(3), GPUBufferUsage.STORAGE);
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const frame = (more) => device.createTexture({ size: [2, 1], format: 'rgba8unorm', usage, ...more });
    const bind = (texture) =>
      device.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: [texture.createView(), device.createSampler(), out].map((resource, binding) => ({
          binding,
          resource,
        })),
      });
    assert.match(
      (await errorFrom(device, () => bind(frame({ format: 'r8unorm' })))).message,
      /has the format 'r8unorm', and an external texture must be/,
    );
    assert.match(
      (await errorFrom(device, () => bind(frame({ mipLevelCount: 2 })))).message,
      /2 mip levels, and an external texture must have 1/,
    );

    for (const format of ['bgra8unorm', 'rgba16float']) {
      assert.equal(await errorFrom(device, () => bind(frame({ format }))), null);
    }

    const texture = frame();
    device.queue.writeTexture({ texture }, Uint32Array.of(0x11223344, 0x55667788), {}, [2, 1]);
    submit(device, (encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bind(texture));
      pass.dispatchWorkgroups(1);
      pass.end();
    });
    assert.deepEqual([...(await read(device, out))], [2, 0x11223344, 0x55667788]);
  });
}

test('an external texture and a plain one do not stand for each other in a pipeline', async (t) => {
  const device = await deviceFor(t);
  await assert.rejects(
    pipelineOf(device, EXTERNAL, layoutWith(device, { texture: {} })),
    /is an external texture, and the layout takes a sampled/,
  );
  const plain = '@group(0) @binding(0) var t: texture_2d<f32>; @compute @workgroup_size(1) fn f() { _ = t; }';
  const layout = layoutWith(device, { externalTexture: {} });
  await assert.rejects(pipelineOf(device, plain, layout), /the layout takes an external texture/);
});

test('a layout entry cannot be both a texture and an external texture', async (t) => {
  const device = await deviceFor(t);
  const error = await errorFrom(device, () => layoutWith(device, { texture: {}, externalTexture: {} }));
  assert.match(error.message, /\(binding 0\): the entry has texture and externalTexture/);
});

for (const stage of ['vertex', 'fragment']) {
  test(`a ${stage} shader tells its external texture from a plain one in another group`, async (t) => {
    const device = await deviceFor(t);
    const use = (where) => (where === stage ? '_ = plain; _ = frame;' : '');
    const module = device.createShaderModule({
      code: `@group(0) @binding(0) var plain: texture_2d<f32>;
        @group(1) @binding(0) var frame: texture_external;
        @vertex fn vertex() -> @builtin(position) vec4f { ${use('vertex')} return vec4f(); }
        @fragment fn fragment() -> @location(0) vec4f { ${use('fragment')} return vec4f(); }`,
    });
    const fragment = { module, targets: [{ format: 'rgba8unorm' }] };
    const create = (layout) => device.createRenderPipelineAsync({ layout, vertex: { module }, fragment });
    const visibility = GPUShaderStage[stage.toUpperCase()];
    const layoutOf = (...kinds) =>
      device.createPipelineLayout({
        bindGroupLayouts: kinds.map((kind) =>
          device.createBindGroupLayout({ entries: [{ binding: 0, visibility, [kind]: {} }] }),
        ),
      });
    await assert.rejects(
      create(layoutOf('texture', 'texture')),
      /@group\(1\) .* is an external texture, and/,
    );
    await assert.rejects(
      create(layoutOf('externalTexture', 'externalTexture')),
      /@group\(0\) .* the layout takes an external texture/,
    );

    const red = device.createTexture({
      size: [1],
      format: 'r8unorm',
      usage: GPUTextureUsage.TEXTURE_BINDING,
    });
    for (const layout of ['auto', layoutOf('texture', 'externalTexture')]) {
      const pipeline = await create(layout);
      const bindRed = (group) =>
        errorFrom(device, () =>
          device.createBindGroup({
            layout: pipeline.getBindGroupLayout(group),
            entries: [{ binding: 0, resource: red }],
          }),
        );
      assert.equal(await bindRed(0), null);
      assert.match((await bindRed(1)).message, /format 'r8unorm', and an external texture must be/);
    }
  });
}

test('a depth texture cannot be used with a filtering sampler', async (t) => {
  const device = await deviceFor(t);
  const code = `@group(0) @binding(0) var depth: texture_depth_2d;
    @group(0) @binding(1) var s: sampler;
    @compute @workgroup_size(1) fn main() { _ = textureGather(depth, s, vec2f()); }`;
  const entry = { texture: { sampleType: 'depth' } };
  await pipelineOf(device, code, layoutWith(device, entry, 'non-filtering'));
  await assert.rejects(pipelineOf(device, code, layoutWith(device, entry)), /'filtering' sampler/);
});

/** The error from a dispatch that has `resources` at bindings 0 and 1. */
function dispatchWith(device, pipeline, resources, offsets) {
  const entries = resources.map((resource, binding) => ({ binding, resource }));
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  return errorFrom(device, () =>
    submit(device, (encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group, offsets);
      pass.dispatchWorkgroups(1);
      pass.end();
    }),
  );
}

const twoOf = (declaration) => `
  @group(0) @binding(0) ${declaration('a')};
  @group(0) @binding(1) ${declaration('b')};
  @compute @workgroup_size(1) fn main() { _ = a; _ = b; }`;

test('two writable ranges of a buffer may not overlap, dynamic offsets included', async (t) => {
  const device = await deviceFor(t);
  const code = twoOf((name) => `var<storage, read_write> ${name}: u32`);
  const buffer = device.createBuffer({ size: 512, usage: GPUBufferUsage.STORAGE });
  const [low, high] = [
    { buffer, size: 256 },
    { buffer, offset: 256 },
  ];
  const automatic = await pipelineOf(device, code, 'auto');
  assert.equal(await dispatchWith(device, automatic, [low, high]), null);
  assert.equal(await dispatchWith(device, automatic, [high, low]), null);
  assert.match((await dispatchWith(device, automatic, [buffer, high])).message, /both writable, and overlap/);

  const entry = { visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage', hasDynamicOffset: true } };
  const group = device.createBindGroupLayout({ entries: [1, 0].map((binding) => ({ binding, ...entry })) });
  const dynamic = await pipelineOf(device, code, device.createPipelineLayout({ bindGroupLayouts: [group] }));
  assert.equal(await dispatchWith(device, dynamic, [low, low], [0, 256]), null);
  assert.match((await dispatchWith(device, dynamic, [low, high], [256, 0])).message, /overlap/);
});

test('two writable views may not share a layer', async (t) => {
  const device = await deviceFor(t);
  const pipeline = await pipelineOf(
    device,
    twoOf((name) => `var ${name}: texture_storage_2d<r32uint, write>`),
    'auto',
  );
  const texture = device.createTexture({
    size: [1, 1, 2],
    format: 'r32uint',
    usage: GPUTextureUsage.STORAGE_BINDING,
  });
  const layer = (baseArrayLayer) => texture.createView({ dimension: '2d', baseArrayLayer });
  assert.equal(await dispatchWith(device, pipeline, [layer(0), layer(1)]), null);
  assert.match((await dispatchWith(device, pipeline, [layer(1), layer(1)])).message, /overlap/);
});

test('writable views overlap by level and by every layer, and a texture stands for all its layers', async (t) => {
  const device = await deviceFor(t);
  const storageTexture = { format: 'r32uint', viewDimension: '2d-array' };
  const entries = [0, 1].map((binding) => ({ binding, visibility: GPUShaderStage.COMPUTE, storageTexture }));
  const pipeline = await pipelineOf(
    device,
    twoOf((name) => `var ${name}: texture_storage_2d_array<r32uint, write>`),
    device.createPipelineLayout({ bindGroupLayouts: [device.createBindGroupLayout({ entries })] }),
  );
  const [levels, flat] = [2, 1].map((mipLevelCount) =>
    device.createTexture({
      size: [2, 2, 3],
      mipLevelCount,
      format: 'r32uint',
      usage: GPUTextureUsage.STORAGE_BINDING,
    }),
  );
  const view = (texture, range) => texture.createView({ mipLevelCount: 1, ...range });
  const last = view(flat, { baseArrayLayer: 2 });
  for (const apart of [
    [view(levels), view(levels, { baseMipLevel: 1 })],
    [view(flat, { arrayLayerCount: 2 }), last],
    [view(levels), flat],
  ]) {
    assert.equal(await dispatchWith(device, pipeline, apart), null);
  }
  for (const first of [view(flat), flat]) {
    assert.match((await dispatchWith(device, pipeline, [first, last])).message, /both writable, and overlap/);
  }
});
