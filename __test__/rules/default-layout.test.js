'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readTexture } = require('../../testing.js');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const format = 'rgba8unorm';
const TEXTURE = '@group(0) @binding(0) var t: texture_2d<f32>; @group(0) @binding(1) var s: sampler;';
const LOAD = [TEXTURE, 'textureLoad(t, vec2(0), 0)'];
const SAMPLE = [TEXTURE, 'textureSampleLevel(t, s, vec2f(0.5), 0)'];
const NOTHING = ['', 'vec4f()'];

/** Each stage is its declarations and a colour. The pixel has the red of each, in red and in green. */
function stages(device, [inVertex, fromVertex], [inFragment, fromFragment]) {
  const vertex = `${inVertex}
    struct Point { @builtin(position) at: vec4f, @location(0) red: f32 }
    @vertex fn main() -> Point { return Point(vec4f(0, 0, 0, 1), (${fromVertex}).r); }`;
  const fragment = `${inFragment}
    @fragment fn main(@location(0) red: f32) -> @location(0) vec4f { return vec4f(red, (${fromFragment}).r, 0, 1); }`;
  return {
    layout: 'auto',
    vertex: { module: device.createShaderModule({ code: vertex }) },
    fragment: { module: device.createShaderModule({ code: fragment }), targets: [{ format }] },
    primitive: { topology: 'point-list' },
  };
}

function computeOf(device, declarations, body, { layout = 'auto', label } = {}) {
  const code = `${declarations} @compute @workgroup_size(1) fn main() { ${body} }`;
  return device.createComputePipeline({
    label,
    layout,
    compute: { module: device.createShaderModule({ code }) },
  });
}

function groupOf(device, pipeline, resources, index = 0) {
  const entries = resources.map((resource, binding) => ({ binding, resource }));
  return device.createBindGroup({ label: 'group', layout: pipeline.getBindGroupLayout(index), entries });
}

function textureOf(device, format, texels) {
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ size: [2, 1], format, usage });
  if (texels) device.queue.writeTexture({ texture }, texels, {}, [2, 1]);
  return texture;
}

function render(device, record) {
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const view = device.createTexture({ size: [1, 1], format, usage });
  submit(device, (encoder) => {
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    record(pass);
    pass.end();
  });
  return view;
}

function draw(commands, pipeline, group) {
  commands.setPipeline(pipeline);
  commands.setBindGroup(0, group);
  commands.draw(1);
}

async function reds(device, pipeline, resources) {
  const group = groupOf(device, pipeline, resources);
  return [...(await readTexture(render(device, (pass) => draw(pass, pipeline, group)))).data.slice(0, 2)];
}

function dispatch(device, pipeline, groups) {
  submit(device, (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    for (const [index, group] of groups.entries()) pass.setBindGroup(index, group);
    pass.dispatchWorkgroups(1);
    pass.end();
  });
}

async function assertInvalid(device, action, message) {
  const error = await errorFrom(device, action);
  assert.ok(error instanceof GPUValidationError, `an error that matches ${message}`);
  assert.match(error.message, message);
}

for (const method of ['createRenderPipeline', 'createRenderPipelineAsync']) {
  test(`${method} merges a texture that one stage samples and the other loads`, async (t) => {
    const device = await deviceFor(t);
    const sampler = device.createSampler({ magFilter: 'linear' });
    const texture = textureOf(device, 'r8unorm', Uint8Array.of(100, 200));
    for (const [vertex, fragment, expected] of [
      [LOAD, SAMPLE, [100, 150]],
      [SAMPLE, LOAD, [150, 100]],
    ]) {
      const pipeline = await device[method](stages(device, vertex, fragment));
      assert.deepEqual(await reds(device, pipeline, [texture, sampler]), expected);
      const unfilterable = [textureOf(device, 'r32float'), sampler];
      await assertInvalid(device, () => groupOf(device, pipeline, unfilterable), /r32float/);
    }
  });
}

test('a texture that no stage samples may be unfilterable', async (t) => {
  const device = await deviceFor(t);
  const measure = [TEXTURE, 'vec4f(f32(textureDimensions(t).x) / 255)'];
  const pipeline = device.createRenderPipeline(stages(device, measure, LOAD));
  assert.deepEqual(
    await reds(device, pipeline, [textureOf(device, 'r32float', Float32Array.of(0.2, 0))]),
    [2, 51],
  );
});

test('a buffer needs the larger size of two stages', async (t) => {
  const device = await deviceFor(t);
  const buffer = bufferWith(device, Float32Array.of(0.2, 0, 0, 0, 0.4, 0, 0, 0), GPUBufferUsage.UNIFORM);
  const last = (count) => [
    `@group(0) @binding(0) var<uniform> u: array<vec4f, ${count}>;`,
    `u[${count - 1}]`,
  ];
  for (const counts of [
    [1, 2],
    [2, 1],
  ]) {
    const pipeline = device.createRenderPipeline(stages(device, last(counts[0]), last(counts[1])));
    assert.deepEqual(
      await reds(device, pipeline, [buffer]),
      counts.map((count) => 51 * count),
    );
    await assertInvalid(device, () => groupOf(device, pipeline, [{ buffer, size: 16 }]), /32/);
  }
});

test('stages that cannot share a binding are refused, with both uses', async (t) => {
  const device = await deviceFor(t);
  const using = (name, space, type) => [
    `@group(1) @binding(2) var${space} ${name}: ${type};
    fn mention() -> vec4f { _ = ${space ? '&' : ''}${name}; return vec4f(); }`,
    'mention()',
  ];
  for (const [vertex, fragment, inVertex, inFragment] of [
    [['<uniform>', 'f32'], ['<storage>', 'f32'], "a 'uniform' buffer", "a 'read-only-storage' buffer"],
    [
      ['<storage>', 'f32'],
      ['<storage, read_write>', 'f32'],
      "a 'read-only-storage' buffer",
      "a 'storage' buffer",
    ],
    [['', 'sampler'], ['', 'sampler_comparison'], 'a sampler', 'a comparison sampler'],
    [['', 'texture_2d<f32>'], ['', 'texture_depth_2d'], "a '2d' texture of f32", "a '2d' texture of depth"],
    [['', 'texture_3d<u32>'], ['', 'texture_cube<u32>'], "a '3d' texture of u32", "a 'cube' texture of u32"],
    [['', 'texture_external'], ['', 'texture_2d<f32>'], 'an external texture', "a '2d' texture of f32"],
    [
      ['', 'texture_storage_2d<r32uint, read>'],
      ['', 'texture_storage_2d<r32uint, write>'],
      "a 'read-only' .*",
      "a 'write-only' ",
    ],
  ]) {
    await assert.rejects(
      device.createRenderPipelineAsync(stages(device, using('a', ...vertex), using('b', ...fragment))),
      {
        name: 'GPUPipelineError',
        reason: 'validation',
        message: new RegExp(
          `@group\\(1\\) @binding\\(2\\).* vertex shader's 'a' is ${inVertex}, and the fragment shader's 'b' is ${inFragment}`,
        ),
      },
    );
  }
});

test('sampling counts wherever it is written, for a default layout and against an explicit one', async (t) => {
  const device = await deviceFor(t);
  const declarations = `${TEXTURE}
    @group(0) @binding(2) var loaded: texture_2d<f32>;
    override enabled = false;
    fn inner(a: sampler, b: texture_2d<f32>, c: texture_2d<f32>) { _ = textureGather(0, c, a, vec2f()); }
    fn outer(a: texture_2d<f32>, b: texture_2d<f32>) { let renamed = a; inner(s, b, renamed); }`;
  const visibility = GPUShaderStage.COMPUTE;
  const texture = { sampleType: 'unfilterable-float' };
  const entries = [{ texture }, { sampler: {} }, { texture }].map((entry, binding) => ({
    binding,
    visibility,
    ...entry,
  }));
  const layout = device.createPipelineLayout({
    bindGroupLayouts: [device.createBindGroupLayout({ entries })],
  });
  const [filterable, unfilterable] = ['r8unorm', 'r32float'].map((format) => textureOf(device, format));
  const sampler = device.createSampler();
  for (const use of [
    'outer(t, loaded);',
    'if enabled { outer(t, loaded); }',
    `_ = enabled && ${SAMPLE[1]}.r > 0;`,
    `_ = false && ${SAMPLE[1]}.r > 0;`,
    `return; _ = ${SAMPLE[1]};`,
    'loop { break; continuing { outer(t, loaded); } }',
  ]) {
    const body = `_ = loaded; ${use}`;
    const pipeline = computeOf(device, declarations, body);
    assert.equal(
      await errorFrom(device, () => groupOf(device, pipeline, [filterable, sampler, unfilterable])),
      null,
      use,
    );
    await assertInvalid(
      device,
      () => groupOf(device, pipeline, [unfilterable, sampler, unfilterable]),
      /r32float/,
    );
    await assertInvalid(
      device,
      () => computeOf(device, declarations, body, { layout }),
      /'filtering' sampler/,
    );
  }
});

test('the sampler of a depth or an integer texture is non-filtering', async (t) => {
  const device = await deviceFor(t);
  for (const [type, texture, value, expected] of [
    [
      'texture_2d<u32>',
      textureOf(device, 'r8uint', Uint8Array.of(7, 7)),
      'textureGather(0, t, s, vec2f()).x',
      7,
    ],
    [
      'texture_depth_2d',
      textureOf(device, 'depth16unorm', Uint16Array.of(0xffff, 0)),
      'u32(textureSampleLevel(t, s, vec2f(), 0))',
      1,
    ],
  ]) {
    const declarations = `${TEXTURE.replace('texture_2d<f32>', type)} @group(0) @binding(2) var<storage, read_write> out: u32;`;
    const pipeline = computeOf(device, declarations, `out = ${value};`);
    const out = bufferWith(device, Uint32Array.of(0), GPUBufferUsage.STORAGE);
    dispatch(device, pipeline, [groupOf(device, pipeline, [texture, device.createSampler(), out])]);
    assert.deepEqual([...(await read(device, out))], [expected]);
    const linear = device.createSampler({ magFilter: 'linear' });
    await assertInvalid(device, () => groupOf(device, pipeline, [texture, linear, out]), /filtering/);
  }
});

test('an empty group needs no bind group, and takes that of any pipeline', async (t) => {
  const device = await deviceFor(t);
  const pipeline = computeOf(device, '@group(2) @binding(0) var<storage, read_write> out: u32;', 'out++;');
  const out = bufferWith(device, Uint32Array.of(0), GPUBufferUsage.STORAGE);
  const group = groupOf(device, pipeline, [out], 2);
  dispatch(device, pipeline, [null, null, group]);
  dispatch(device, pipeline, [
    groupOf(device, pipeline, []),
    groupOf(device, computeOf(device, '', ''), []),
    group,
  ]);
  assert.deepEqual([...(await read(device, out))], [2]);
});

test('a default layout keeps to the limits', async (t) => {
  const device = await deviceFor(t);
  const at = (group, binding) => `@group(${group}) @binding(${binding}) var<uniform> u${binding}: f32;`;
  await assertInvalid(
    device,
    () => computeOf(device, at(4, 0), '_ = u0;'),
    /@group of 'u0' is 4.*maxBindGroups \(4\)/,
  );
  await assertInvalid(device, () => computeOf(device, at(0, 1000), '_ = u1000;'), /1000/);
  const bindings = [...Array(device.limits.maxUniformBuffersPerShaderStage + 1).keys()];
  const spread = bindings.map((binding) => at(binding % 2, binding)).join('');
  const body = bindings.map((binding) => `_ = u${binding};`).join('');
  await assertInvalid(device, () => computeOf(device, spread, body), /maxUniformBuffersPerShaderStage/);
  await assertInvalid(device, () => computeOf(device, '', '').getBindGroupLayout(4), /maxBindGroups/);
});

test('the groups of a default layout fit only their pipeline, though others are equal', async (t) => {
  const device = await deviceFor(t);
  const source = ['@group(0) @binding(0) var<storage, read_write> out: u32;', 'out++;'];
  const entries = [
    { binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage', minBindingSize: 4 } },
  ];
  const layout = device.createPipelineLayout({
    bindGroupLayouts: [device.createBindGroupLayout({ entries })],
  });
  const pipelines = [{ label: 'a' }, { label: 'b' }, { layout }].map((more) =>
    computeOf(device, ...source, more),
  );
  const out = bufferWith(device, Uint32Array.of(0), GPUBufferUsage.STORAGE);
  for (const maker of pipelines) {
    const group = groupOf(device, maker, [out]);
    for (const user of pipelines) {
      if (user === maker) dispatch(device, user, [group]);
      else
        await assertInvalid(
          device,
          () => dispatch(device, user, [group]),
          /"group" at index 0 .*GPUComputePipeline "[ab]"/,
        );
    }
  }
  assert.deepEqual([...(await read(device, out))], [3]);
  for (const index of [0, 1]) {
    const reuse = (pipeline) =>
      device.createPipelineLayout({ bindGroupLayouts: [pipeline.getBindGroupLayout(index)] });
    await assertInvalid(device, () => reuse(pipelines[0]), /'auto' layout of GPUComputePipeline "a"/);
    assert.equal(await errorFrom(device, () => reuse(pipelines[2])), null);
  }
});

test("a draw refuses another pipeline's group, in a pass and in a bundle", async (t) => {
  const device = await deviceFor(t);
  const [first, second] = [0, 1].map(() => device.createRenderPipeline(stages(device, NOTHING, LOAD)));
  const group = groupOf(device, first, [textureOf(device, 'r8unorm')]);
  const drawBoth = (commands) => {
    draw(commands, first, group);
    commands.setPipeline(second);
    commands.draw(1);
  };
  await assertInvalid(device, () => render(device, drawBoth), /the 'auto' layout of/);
  const bundle = device.createRenderBundleEncoder({ colorFormats: [format] });
  drawBoth(bundle);
  await assertInvalid(device, () => bundle.finish(), /the 'auto' layout of/);
});
