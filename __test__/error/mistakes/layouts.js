'use strict';

const { S, times } = require('./kit.js');

const UNIFORM = { buffer: {} };
const STORAGE = { buffer: { type: 'storage' } };
const IMAGE = { storageTexture: { format: 'rgba8unorm' } };
const DYNAMIC_STORAGE = { buffer: { type: 'storage', hasDynamicOffset: true } };
const COUNT = `
  @group(0) @binding(0) var<storage, read_write> total: u32;

  @compute @workgroup_size(1)
  fn main() { total++; }`;

const repeated = (k, label, count, entry) => k.groupLayout(label, ...times(count, () => entry));

module.exports = {
  'two entries with one binding number': (k) => k.groupLayout('scene', UNIFORM, { ...STORAGE, binding: 0 }),
  'a binding number over maxBindingsPerBindGroup': (k) => k.groupLayout('', { ...UNIFORM, binding: 1000 }),
  'an entry of no kind': (k) => k.groupLayout('scene', UNIFORM, {}),
  'an entry of two kinds': (k) => k.groupLayout('material', { sampler: {}, texture: {} }),
  'a visibility bit that does not exist': (k) => k.groupLayout('', { ...UNIFORM, visibility: 8 }),
  'a writable storage buffer in the vertex stage': (k) =>
    k.groupLayout('particles', { ...STORAGE, visibility: S.VERTEX | S.COMPUTE }),
  'a writable storage texture in the vertex stage': (k) =>
    k.groupLayout('', { ...IMAGE, visibility: S.VERTEX }),
  'a multisampled texture with the default sample type': (k) =>
    k.groupLayout('resolve', { texture: { multisampled: true } }),
  'a multisampled array texture': (k) =>
    k.groupLayout('resolve', {
      texture: { multisampled: true, sampleType: 'uint', viewDimension: '2d-array' },
    }),
  'a cube storage texture': (k) =>
    k.groupLayout('irradiance', { storageTexture: { format: 'rgba16float', viewDimension: 'cube' } }),
  'a storage texture in a format that has no storage': (k) =>
    k.groupLayout('', { storageTexture: { format: 'rgba8unorm-srgb' } }),
  'a read-write rgba8unorm storage texture': (k) =>
    k.groupLayout('paint', { storageTexture: { format: 'rgba8unorm', access: 'read-write' } }),
  'a bgra8unorm storage entry without its feature': (k) =>
    k.groupLayout('present', { storageTexture: { format: 'bgra8unorm' } }),

  'too many storage buffers': (k) => repeated(k, 'tensors', 9, STORAGE),
  'too many storage buffers in the fragment stage': (k) =>
    repeated(k, '', 9, { ...STORAGE, visibility: S.FRAGMENT }),
  'too many storage buffers in the vertex stage': (k) =>
    repeated(k, 'skinning', 9, { buffer: { type: 'read-only-storage' }, visibility: S.VERTEX }),
  'too many uniform buffers': (k) => repeated(k, '', 13, UNIFORM),
  'too many sampled textures': (k) => repeated(k, 'materials', 17, { texture: {}, visibility: S.FRAGMENT }),
  'too many samplers': (k) => repeated(k, 'materials', 17, { sampler: {} }),
  'too many storage textures': (k) => repeated(k, '', 5, IMAGE),
  'too many dynamic uniform buffers': (k) =>
    repeated(k, 'objects', 9, { buffer: { hasDynamicOffset: true } }),
  'too many dynamic storage buffers': (k) => repeated(k, 'tensors', 5, DYNAMIC_STORAGE),

  'more groups than maxBindGroups': (k) => k.pipelineLayout('scene', ...times(5, () => k.groupLayout(''))),
  'too many storage buffers over two groups': (k) =>
    k.pipelineLayout('attention', repeated(k, 'inputs', 5, STORAGE), repeated(k, 'outputs', 4, STORAGE)),
  'too many dynamic buffers over two groups': (k) =>
    k.pipelineLayout('', repeated(k, '', 3, DYNAMIC_STORAGE), repeated(k, '', 2, DYNAMIC_STORAGE)),
  'a pipeline layout made of an automatic layout': (k) =>
    k.pipelineLayout('shared', k.compute('count', COUNT).getBindGroupLayout(0)),
  'an immediateSize over maxImmediateSize': (k) =>
    k.device.createPipelineLayout({ label: 'objects', bindGroupLayouts: [], immediateSize: 1024 }),
  'an immediateSize that is not a multiple of 4': (k) =>
    k.device.createPipelineLayout({ bindGroupLayouts: [], immediateSize: 6 }),

  "a compute pipeline's layout at an index over maxBindGroups": (k) =>
    k.compute('count', COUNT).getBindGroupLayout(4),
  "a render pipeline's layout at an index over maxBindGroups": (k) => k.render('').getBindGroupLayout(7),
};
