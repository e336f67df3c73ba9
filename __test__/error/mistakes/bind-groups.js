'use strict';

const { B, T, times } = require('./kit.js');

const UNIFORM = { buffer: {} };
const STORAGE = { buffer: { type: 'storage' } };
const TEXTURE = { texture: {} };
const IMAGE = { storageTexture: { format: 'rgba8unorm' } };
const EXTERNAL = { externalTexture: {} };
const SCALE = `
  struct Params { scale: vec4f, bias: vec4f }
  @group(0) @binding(0) var<storage, read_write> data: array<vec4f>;
  @group(0) @binding(1) var<uniform> params: Params;

  @compute @workgroup_size(64)
  fn main(@builtin(global_invocation_id) id: vec3u) {
    data[id.x] *= params.scale;
  }`;

const sampling = (texture, call = 'textureSampleLevel(image, nearby, vec2f(), 0)') => `
  @group(0) @binding(0) var image: ${texture};
  @group(0) @binding(1) var nearby: sampler;

  @compute @workgroup_size(1)
  fn main() { _ = ${call}; }`;
const resize = (k, view, sampler = k.sampler(''), code = sampling('texture_2d<f32>')) =>
  k.group('source', k.compute('resize', code), view, sampler);

const sampled = (k, label, more, descriptor) => k.view(label, T.TEXTURE_BINDING, more, descriptor);
const withBindings = (k, label, layout, ...bindings) => {
  const entries = bindings.map((binding) => ({ binding, resource: k.buffer('', B.UNIFORM) }));
  k.device.createBindGroup({ label, layout, entries });
};

module.exports = {
  'an entry is missing': (k) =>
    k.group('material', k.groupLayout('materials', UNIFORM, TEXTURE), k.buffer('tint', B.UNIFORM)),
  'an entry that the shader uses is missing': (k) =>
    k.group('inputs', k.compute('scale', SCALE), k.buffer('data', B.STORAGE)),
  'an entry too many': (k) => withBindings(k, '', k.groupLayout('', UNIFORM), 0, 1),
  'an entry for a binding that the shader declares and does not use': (k) => {
    const pipeline = k.compute('scale', SCALE.replace('params.scale', '2.0'));
    k.group('inputs', pipeline, k.buffer('data', B.STORAGE), k.buffer('params', B.UNIFORM));
  },
  'a binding number that the layout lacks': (k) =>
    withBindings(k, 'scene', k.groupLayout('scenes', UNIFORM, UNIFORM), 0, 2),
  'a binding number twice': (k) => withBindings(k, '', k.groupLayout('', UNIFORM, UNIFORM), 0, 0),

  'a sampler where a buffer belongs': (k) => k.bind('scene', UNIFORM, k.sampler('linear')),
  'a view where a buffer belongs': (k) => k.bind('', STORAGE, sampled(k, '')),
  'a buffer where a texture belongs': (k) => k.bind('material', TEXTURE, k.buffer('pixels', B.STORAGE)),
  'a buffer where a storage texture belongs': (k) => k.bind('', IMAGE, k.buffer('', B.STORAGE)),
  'a sampler where an external texture belongs': (k) => k.bind('video', EXTERNAL, k.sampler('linear')),
  'the sampler and the texture swapped': (k) => {
    const layout = k.groupLayout('materials', { sampler: {} }, TEXTURE);
    k.group('material', layout, sampled(k, 'albedo'), k.sampler('linear'));
  },

  'a uniform binding without UNIFORM': (k) => k.bind('scene', UNIFORM, k.buffer('camera', B.STORAGE)),
  'a storage binding without STORAGE': (k) =>
    k.group('', k.compute('', SCALE), k.buffer('', B.VERTEX | B.COPY_DST), k.buffer('', B.UNIFORM)),
  // No adapter offers an alignment of 16, so none adds a line to these.
  'a uniform offset that is not aligned': (k) =>
    k.bind('object', UNIFORM, { buffer: k.buffer('matrices', B.UNIFORM), offset: 80, size: 80 }),
  'a storage offset that is not aligned': (k) =>
    k.bind('', STORAGE, { buffer: k.buffer('', B.STORAGE), offset: 16 }),
  'a binding past the end of its buffer': (k) =>
    k.bind('object', UNIFORM, { buffer: k.buffer('matrices', B.UNIFORM, 512), offset: 256, size: 512 }),
  'a binding from an offset past the end': (k) =>
    k.bind('object', UNIFORM, { buffer: k.buffer('matrices', B.UNIFORM), offset: 512 }),
  'a binding of size 0': (k) => k.bind('', UNIFORM, { buffer: k.buffer('', B.UNIFORM), size: 0 }),
  'binding an empty buffer': (k) => k.bind('inputs', STORAGE, k.buffer('particles', B.STORAGE, 0)),
  'a storage binding that is not a multiple of 4': (k) =>
    k.bind('inputs', STORAGE, k.buffer('text', B.STORAGE, 13)),
  'a binding below minBindingSize': (k) =>
    k.bind('scene', { buffer: { minBindingSize: 128 } }, k.buffer('camera', B.UNIFORM, 64)),
  "a binding smaller than the shader's struct": (k) =>
    k.group(
      'inputs',
      k.compute('scale', SCALE),
      k.buffer('data', B.STORAGE),
      k.buffer('params', B.UNIFORM, 20),
    ),
  'a binding over maxUniformBufferBindingSize': (k) => k.bind('', UNIFORM, k.buffer('', B.UNIFORM, 2 ** 17)),
  'a binding over maxStorageBufferBindingSize': (k) =>
    k.bind('layer', STORAGE, k.buffer('weights', B.STORAGE, 2 ** 27 + 4)),

  'a sampled texture without TEXTURE_BINDING': (k) => k.bind('post', TEXTURE, k.target('scene')),
  'a view whose own usage lacks TEXTURE_BINDING': (k) => {
    const descriptor = { label: 'as target', usage: T.RENDER_ATTACHMENT };
    k.bind('post', TEXTURE, k.view('scene', T.RENDER_ATTACHMENT | T.TEXTURE_BINDING, {}, descriptor));
  },
  'a float32 texture where a filterable one belongs': (k) =>
    k.bind('terrain', TEXTURE, sampled(k, 'heights', { format: 'r32float' })),
  'an integer texture where a float one belongs': (k) =>
    k.bind('', TEXTURE, sampled(k, '', { format: 'r8uint' })),
  'a depth texture where a filterable one belongs': (k) =>
    k.bind('lighting', TEXTURE, sampled(k, 'shadows', { format: 'depth32float' })),
  'a colour texture where a depth one belongs': (k) =>
    k.bind('lighting', { texture: { sampleType: 'depth' } }, sampled(k, 'albedo')),
  'sampling both depth and stencil': (k) =>
    k.bind('fog', { texture: { sampleType: 'depth' } }, sampled(k, 'z', { format: 'depth24plus-stencil8' })),
  'the default view of six layers where a cube belongs': (k) =>
    k.bind('skybox', { texture: { viewDimension: 'cube' } }, sampled(k, 'sky', { size: [16, 16, 6] })),
  'a multisampled texture where a plain one belongs': (k) =>
    k.bind('post', TEXTURE, k.view('msaa', T.RENDER_ATTACHMENT | T.TEXTURE_BINDING, { sampleCount: 4 })),
  'a plain texture where a multisampled one belongs': (k) =>
    k.bind('', { texture: { multisampled: true, sampleType: 'unfilterable-float' } }, sampled(k, '')),

  'a storage texture without STORAGE_BINDING': (k) => k.bind('blur', IMAGE, sampled(k, 'output')),
  'a storage texture of another format': (k) =>
    k.bind('blur', IMAGE, k.view('output', T.STORAGE_BINDING, { format: 'rgba16float' })),
  'a storage texture of another dimension': (k) =>
    k.bind('', IMAGE, k.view('', T.STORAGE_BINDING, { dimension: '3d' })),
  'a storage view of several mip levels': (k) =>
    k.bind('downsample', IMAGE, k.view('pyramid', T.STORAGE_BINDING, { mipLevelCount: 4 })),
  'a storage view with a swizzle': async (k) => {
    await k.needs('texture-component-swizzle');
    k.bind('blur', IMAGE, k.view('output', T.STORAGE_BINDING, {}, { swizzle: 'bgra' }));
  },
  'a view of several mip levels as an external texture': (k) =>
    k.bind('video', EXTERNAL, sampled(k, 'poster', { mipLevelCount: 2 })),
  'a view of one channel as an external texture': (k) =>
    k.bind('', EXTERNAL, sampled(k, '', { format: 'r8unorm' })),

  'a comparison sampler where a filtering one belongs': (k) =>
    k.bind('material', { sampler: {} }, k.sampler('shadow', { compare: 'less' })),
  'a plain sampler where a comparison one belongs': (k) =>
    k.bind('', { sampler: { type: 'comparison' } }, k.sampler('')),
  'a linear sampler where a non-filtering one belongs': (k) =>
    k.bind('terrain', { sampler: { type: 'non-filtering' } }, k.sampler('linear', { magFilter: 'linear' })),

  'entries for a group that the shader does not have': (k) =>
    withBindings(k, 'inputs', k.compute('scale', SCALE).getBindGroupLayout(1), 0, 1, 2),
  'an entry for a sampler that the shader does not use': (k) =>
    resize(k, sampled(k, ''), k.sampler(''), sampling('texture_2d<f32>', 'textureLoad(image, vec2u(), 0)')),
  'entries are missing from a long layout': (k) =>
    withBindings(k, '', k.groupLayout('', ...times(12, () => UNIFORM)), ...times(9, (i) => i)),
  'a binding number twice, with two kinds of resource': (k) => {
    const entries = [k.buffer('', B.UNIFORM), k.sampler('')].map((resource) => ({ binding: 0, resource }));
    k.device.createBindGroup({ layout: k.groupLayout('', UNIFORM, { sampler: {} }), entries });
  },
  'the second of two offsets is not aligned': (k) => {
    const buffer = k.buffer('matrices', B.UNIFORM, 1024);
    k.group('', k.groupLayout('', UNIFORM, UNIFORM), { buffer, offset: 256 }, { buffer, offset: 272 });
  },
  'the largest offset and size': (k) =>
    k.bind('', STORAGE, { buffer: k.buffer('', B.STORAGE), offset: 2 ** 53 - 256, size: 2 ** 53 - 1 }),
  'a storage size that is not a multiple of 4': (k) =>
    k.bind('', STORAGE, { buffer: k.buffer('text', B.STORAGE, 512), offset: 256, size: 6 }),
  'a size below minBindingSize': (k) =>
    k.bind('', { buffer: { minBindingSize: 128 } }, { buffer: k.buffer('camera', B.UNIFORM), size: 64 }),
  'sampling a float32 texture through an automatic layout': (k) =>
    resize(k, sampled(k, 'heights', { format: 'r32float' })),
  'sampling a depth texture as f32 through an automatic layout': (k) =>
    resize(k, sampled(k, 'shadows', { format: 'depth32float' })),
  'sampling an integer texture as f32 through an automatic layout': (k) =>
    resize(k, sampled(k, 'ids', { format: 'r32sint' })),
  'a multisampled texture through an automatic layout': (k) =>
    resize(k, k.view('msaa', T.RENDER_ATTACHMENT | T.TEXTURE_BINDING, { sampleCount: 4 })),
  'a comparison sampler through an automatic layout': (k) =>
    resize(k, sampled(k, ''), k.sampler('shadow', { compare: 'less' })),
  'a linear sampler on a depth texture through an automatic layout': (k) => {
    const sampler = k.sampler('smooth', { magFilter: 'linear', minFilter: 'linear' });
    resize(k, sampled(k, '', { format: 'depth32float' }), sampler, sampling('texture_depth_2d'));
  },
  'a stencil view where a depth one belongs': (k) => {
    const view = sampled(
      k,
      'z',
      { format: 'depth24plus-stencil8' },
      { label: 'mask', aspect: 'stencil-only' },
    );
    k.bind('fog', { texture: { sampleType: 'depth' } }, view);
  },
  'a destroyed texture of another dimension': (k) =>
    k.bind('', TEXTURE, k.destroyed(k.texture('volume', T.TEXTURE_BINDING, { dimension: '3d' }))),
  'a binding that only other kernels of the module use': (k) => {
    const code = `
      @group(0) @binding(0) var<storage, read_write> out: f32;
      @group(0) @binding(1) var<uniform> scale: f32;
      @group(0) @binding(1) var<storage> addend: f32;
      @compute @workgroup_size(1) fn zero() { out = 0; }`;
    k.group('inputs', k.compute('zero', code), k.buffer('out', B.STORAGE), k.buffer('addend', B.STORAGE));
  },
  'a lookup table made without the dimension 3d': (k) =>
    k.bind(
      'grading',
      { texture: { viewDimension: '3d' } },
      k.view('table', T.TEXTURE_BINDING, { size: [8, 8, 8] }),
    ),
  'a multisampled texture as a storage texture': (k) =>
    k.bind('blur', IMAGE, k.target('msaa', { sampleCount: 4 })),
  'a view and its texture that both lack TEXTURE_BINDING': (k) =>
    k.bind(
      'post',
      TEXTURE,
      k.view('scene', T.RENDER_ATTACHMENT | T.COPY_SRC, {}, { usage: T.RENDER_ATTACHMENT }),
    ),
};
