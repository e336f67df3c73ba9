'use strict';

const { S, times } = require('./kit.js');

const UNIFORM = { buffer: {} };
const STORAGE = { buffer: { type: 'storage' } };
const SCALE = `
  struct Params { scale: vec4f, bias: vec4f }
  @group(0) @binding(0) var<storage, read_write> data: array<vec4f>;
  @group(0) @binding(1) var<uniform> params: Params;

  @compute @workgroup_size(64)
  fn scale(@builtin(global_invocation_id) id: vec3u) {
    data[id.x] *= params.scale;
  }`;
const TILED = `
  override tileSize: u32 = 8;
  override gain: f32 = 1;
  @id(7) override steps: i32 = 1;
  var<workgroup> tile: array<f32, tileSize>;

  @compute @workgroup_size(tileSize)
  fn main() {
    tile[0] = gain * f32(64 / steps);
  }`;
const SAMPLE = `
  @group(0) @binding(0) var image: texture_2d<f32>;
  @group(0) @binding(1) var bilinear: sampler;

  @compute @workgroup_size(1)
  fn main() {
    _ = textureSampleLevel(image, bilinear, vec2f(), 0);
  }`;

const sized = (size) => `
  // One invocation for each cell.
  @compute @workgroup_size(${size})
  fn main() {}`;
/** A shader that uses one resource, which `declaration` names `input`. */
const using = (declaration, place = '@group(0) @binding(0)') => `
  // What the host binds.
  ${place} ${declaration};

  @compute @workgroup_size(1)
  fn main() { _ = input; }`;
const against = (k, label, code, ...entries) =>
  k.compute(label, code, { layout: k.layoutOf(label && `${label} layout`, ...entries) });
const IMAGE = using('var input: texture_storage_2d<r32float, write>');
const later = (k, ...args) => k.device.createComputePipelineAsync(k.computeDescriptor(...args));

module.exports = {
  'a misspelt entry point': (k) => k.compute('scale', SCALE, { entryPoint: 'scael' }),
  'an entry point called main that is not': (k) => k.compute('', SCALE, { entryPoint: 'main' }),
  'an entry point of another stage': (k) => k.compute('shade', '@fragment fn fs() {}', { entryPoint: 'fs' }),
  'a module with no compute entry point': (k) => k.compute('', 'fn main() {}'),
  'two entry points and no choice': (k) => k.compute('kernels', `${SCALE}\n${sized(1)}`),

  'a misspelt constant': (k) => k.compute('tiled', TILED, { constants: { tilesize: 16 } }),
  'a constant for a shader that has none': (k) => k.compute('', SCALE, { constants: { size: 16 } }),
  'a constant by its name when it has an id': (k) => k.compute('tiled', TILED, { constants: { steps: 2 } }),
  'a constant by an id that is not there': (k) => k.compute('', TILED, { constants: { 8: 2 } }),
  'a constant with no default and no value': (k) => k.compute('tiled', TILED.replace(' = 8', '')),
  'a negative value for a u32 constant': (k) => k.compute('tiled', TILED, { constants: { tileSize: -1 } }),
  'a value too large for an f32 constant': (k) => k.compute('', TILED, { constants: { gain: 1e39 } }),
  'a constant that makes a division by zero': (k) => k.compute('tiled', TILED, { constants: { 7: 0 } }),
  'a constant that makes the workgroup empty': (k) =>
    k.compute('cells', `override width: u32;${sized('width')}`, { constants: { width: 0 } }),
  'a constant that makes the workgroup too wide': (k) =>
    k.compute('tiled', TILED, { constants: { tileSize: 512 } }),

  'a workgroup over maxComputeWorkgroupSizeX': (k) => k.compute('cells', sized(1024)),
  'a workgroup over maxComputeWorkgroupSizeZ': (k) => k.compute('', sized('1, 1, 128')),
  'a workgroup over maxComputeInvocationsPerWorkgroup': (k) => k.compute('cells', sized('32, 32')),
  'workgroup memory over maxComputeWorkgroupStorageSize': (k) =>
    k.compute('matmul', using('var<workgroup> input: array<vec4f, 2048>', '')),
  'a group number over maxBindGroups': (k) =>
    k.compute('far', using('var<uniform> input: f32', '@group(4) @binding(0)')),
  'a binding number over maxBindingsPerBindGroup': (k) =>
    k.compute('', using('var<uniform> input: f32', '@group(0) @binding(1000)')),
  'too many storage buffers for an automatic layout': (k) => {
    const declarations = times(9, (i) => `@group(0) @binding(${i}) var<storage> in${i}: f32;\n`).join('');
    const sum = times(9, (i) => `in${i}`).join(' + ');
    k.compute('concat', `${declarations}@compute @workgroup_size(1) fn main() { _ = ${sum}; }`);
  },
  'a storage format that an automatic layout cannot read and write': (k) =>
    k.compute('paint', using('var input: texture_storage_2d<rgba8unorm, read_write>')),
  'immediate data over maxImmediateSize': (k) =>
    k.compute('', `${using('var<immediate> input: Pair', '')}\nstruct Pair { a: mat4x4f, b: mat4x4f }`),

  'a binding that the layout lacks': (k) => against(k, 'scale', SCALE, STORAGE),
  'a group that the layout lacks': (k) => k.compute('', SCALE, { layout: k.pipelineLayout('') }),
  'a binding that is not visible to the compute stage': (k) =>
    against(k, 'scale', SCALE, STORAGE, { ...UNIFORM, visibility: S.FRAGMENT }),
  'read_write in the shader and read-only-storage in the layout': (k) =>
    against(k, 'scale', SCALE, { buffer: { type: 'read-only-storage' } }, UNIFORM),
  'read in the shader and uniform in the layout': (k) =>
    against(k, '', using('var<storage> input: f32'), UNIFORM),
  'uniform in the shader and storage in the layout': (k) => against(k, 'scale', SCALE, STORAGE, STORAGE),
  'a buffer in the shader and a texture in the layout': (k) =>
    against(k, 'scale', SCALE, { texture: {} }, UNIFORM),
  "a minBindingSize below the shader's struct": (k) =>
    against(k, 'scale', SCALE, STORAGE, { buffer: { minBindingSize: 16 } }),
  'another sample type in the layout': (k) =>
    against(k, 'histogram', using('var input: texture_2d<u32>'), { texture: {} }),
  'a depth texture in the shader and a float one in the layout': (k) =>
    against(k, '', using('var input: texture_depth_2d'), { texture: {} }),
  'another view dimension in the layout': (k) =>
    against(k, 'irradiance', using('var input: texture_cube<f32>'), { texture: {} }),
  'a multisampled texture in the shader only': (k) =>
    against(k, '', using('var input: texture_multisampled_2d<u32>'), { texture: { sampleType: 'uint' } }),
  'a comparison sampler in the shader only': (k) =>
    against(k, 'shadows', using('var input: sampler_comparison'), { sampler: {} }),
  'a filtering sampler with an unfilterable texture': (k) =>
    against(k, 'resize', SAMPLE, { texture: { sampleType: 'unfilterable-float' } }, { sampler: {} }),
  'another storage format in the layout': (k) =>
    against(k, 'blur', IMAGE, { storageTexture: { format: 'rgba8unorm' } }),
  'another storage access in the layout': (k) =>
    against(k, '', IMAGE, { storageTexture: { format: 'r32float', access: 'read-only' } }),
  'a storage texture in the shader and a sampled one in the layout': (k) =>
    against(k, 'blur', IMAGE, { texture: {} }),
  'immediate data that the layout has no room for': (k) =>
    against(k, 'offset', using('var<immediate> input: vec4f', '')),

  'a misspelt entry point, asynchronously': (k) => later(k, 'scale', SCALE, { entryPoint: 'Scale' }),
  'too large a workgroup, asynchronously': (k) => later(k, '', sized('16, 16, 2')),
  'a binding that the layout lacks, asynchronously': (k) =>
    later(k, 'scale', SCALE, { layout: k.layoutOf('data only', STORAGE) }),
};
