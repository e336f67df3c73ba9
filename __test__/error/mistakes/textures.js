'use strict';

const { T } = require('./kit.js');

const SAMPLED = T.TEXTURE_BINDING;
const TARGET = T.RENDER_ATTACHMENT;
const LINEAR = { magFilter: 'linear', minFilter: 'linear', mipmapFilter: 'linear' };
const configure = (k, more, context = k.context()) =>
  context.configure({ device: k.device, format: 'rgba8unorm', ...more });

module.exports = {
  'a texture with no usage': (k) => k.texture('albedo', 0),
  'a texture usage bit that does not exist': (k) => k.texture('', SAMPLED | 0x8000),
  'a texture of no width': (k) => k.texture('screen', TARGET, { size: [0, 600] }),
  'a texture of no layers': (k) => k.texture('', SAMPLED, { size: [16, 16, 0] }),
  'a 2d texture over maxTextureDimension2D': (k) => k.texture('atlas', SAMPLED, { size: [16, 10000] }),
  'a 1d texture over maxTextureDimension1D': (k) => k.texture('', SAMPLED, { dimension: '1d', size: [9000] }),
  'a 3d texture over maxTextureDimension3D': (k) =>
    k.texture('volume', SAMPLED, { dimension: '3d', size: [4, 4, 3000] }),
  'more layers than maxTextureArrayLayers': (k) => k.texture('sprites', SAMPLED, { size: [4, 4, 300] }),
  'no mip levels': (k) => k.texture('', SAMPLED, { mipLevelCount: 0 }),
  'more mip levels than the size has': (k) => k.texture('albedo', SAMPLED, { mipLevelCount: 6 }),
  'a 1d texture with a height': (k) => k.texture('ramp', SAMPLED, { dimension: '1d' }),
  'a 1d texture with mip levels': (k) =>
    k.texture('ramp', SAMPLED, { dimension: '1d', size: [16], mipLevelCount: 2 }),
  'a 1d texture to render to': (k) => k.texture('', TARGET, { dimension: '1d', size: [16] }),
  'a 3d depth texture': (k) => k.texture('shadows', SAMPLED, { dimension: '3d', format: 'depth32float' }),
  'a sample count of 8': (k) => k.texture('msaa', TARGET, { sampleCount: 8 }),
  'a multisampled texture with mip levels': (k) =>
    k.texture('msaa', TARGET, { sampleCount: 4, mipLevelCount: 2 }),
  'a multisampled texture with layers': (k) => k.texture('', TARGET, { sampleCount: 4, size: [16, 16, 2] }),
  'a multisampled 3d texture': (k) => k.texture('', TARGET, { sampleCount: 4, dimension: '3d' }),
  'a multisampled storage texture': (k) => k.texture('msaa', TARGET | T.STORAGE_BINDING, { sampleCount: 4 }),
  'a multisampled texture without RENDER_ATTACHMENT': (k) => k.texture('msaa', SAMPLED, { sampleCount: 4 }),
  'multisampling a format that has none': (k) =>
    k.texture('hdr', TARGET, { sampleCount: 4, format: 'rgba32float' }),
  'rendering to a format that is not renderable': (k) => k.texture('', TARGET, { format: 'rgb9e5ufloat' }),
  'rendering to rg11b10ufloat without its feature': (k) =>
    k.texture('bloom', TARGET, { format: 'rg11b10ufloat' }),
  'an srgb storage texture': (k) => k.texture('output', T.STORAGE_BINDING, { format: 'rgba8unorm-srgb' }),
  'a bgra8unorm storage texture without its feature': (k) =>
    k.texture('output', T.STORAGE_BINDING, { format: 'bgra8unorm' }),
  'a view format that differs by more than srgb': (k) =>
    k.texture('albedo', SAMPLED, { viewFormats: ['rgba8unorm-srgb', 'bgra8unorm'] }),
  'a transient attachment that is also sampled': (k) =>
    k.texture('scratch', T.TRANSIENT_ATTACHMENT | TARGET | SAMPLED),
  'a transient attachment with mip levels': (k) =>
    k.texture('', T.TRANSIENT_ATTACHMENT | TARGET, { mipLevelCount: 2 }),
  'a transient attachment with view formats': (k) =>
    k.texture('scratch', T.TRANSIENT_ATTACHMENT | TARGET, { viewFormats: ['rgba8unorm-srgb'] }),
  'a transient attachment with layers': (k) =>
    k.texture('', T.TRANSIENT_ATTACHMENT | TARGET, { size: [16, 16, 2] }),
  'a 3d transient attachment': (k) =>
    k.texture('scratch', T.TRANSIENT_ATTACHMENT | TARGET, { dimension: '3d' }),
  'view formats for a format with no srgb form': (k) =>
    k.texture('hdr', SAMPLED, { format: 'rgba16float', viewFormats: ['rgba16uint'] }),
  'more mip levels than a 3d size has': (k) =>
    k.texture('volume', SAMPLED, { dimension: '3d', size: [4, 4, 8], mipLevelCount: 5 }),
  'an r8unorm storage texture without its tier': (k) =>
    k.texture('mask', T.STORAGE_BINDING, { format: 'r8unorm' }),
  'multisampling an integer format that has none': (k) =>
    k.texture('ids', TARGET, { sampleCount: 4, format: 'r32uint' }),
  'a compressed texture whose height is not whole blocks': async (k) => {
    await k.needs('texture-compression-bc');
    k.texture('', SAMPLED, { format: 'bc7-rgba-unorm', size: [32, 2] });
  },
  'a compressed 1d texture': async (k) => {
    await k.needs('texture-compression-bc');
    k.texture('ramp', SAMPLED, { format: 'bc1-rgba-unorm', dimension: '1d', size: [16] });
  },
  'a compressed texture that is not whole blocks': async (k) => {
    await k.needs('texture-compression-bc');
    k.texture('bricks', SAMPLED, { format: 'bc1-rgba-unorm', size: [30, 32] });
  },
  'a compressed 3d texture without its feature': async (k) => {
    await k.needs('texture-compression-bc');
    k.texture('', SAMPLED, { format: 'bc1-rgba-unorm', dimension: '3d' });
  },

  'a view in a format that is not in viewFormats': (k) =>
    k.view('albedo', SAMPLED, {}, { format: 'rgba8unorm-srgb' }),
  'a view in an unrelated format': (k) => k.view('', SAMPLED, {}, { format: 'r32float' }),
  'a view of an aspect that the format lacks': (k) =>
    k.view('depth', SAMPLED, { format: 'depth32float' }, { aspect: 'stencil-only' }),
  'a view of one aspect in the format of both': (k) => {
    const format = 'depth24plus-stencil8';
    k.view('depth', SAMPLED, { format }, { format, aspect: 'depth-only' });
  },
  'a view with a usage that its texture lacks': (k) =>
    k.view('albedo', SAMPLED, {}, { label: 'as target', usage: TARGET }),
  'an srgb view that inherits STORAGE_BINDING': (k) => {
    const format = 'rgba8unorm-srgb';
    k.view('output', SAMPLED | T.STORAGE_BINDING, { viewFormats: [format] }, { format });
  },
  'a view from a mip level past the last': (k) => k.view('albedo', SAMPLED, {}, { baseMipLevel: 1 }),
  'a view of too many mip levels': (k) =>
    k.view('', SAMPLED, { mipLevelCount: 3 }, { baseMipLevel: 1, mipLevelCount: 3 }),
  'a view of no mip levels': (k) => k.view('albedo', SAMPLED, {}, { mipLevelCount: 0 }),
  'a view of no layers': (k) => k.view('', SAMPLED, {}, { dimension: '2d-array', arrayLayerCount: 0 }),
  'a view of a layer past the last': (k) =>
    k.view('cascades', SAMPLED, { size: [16, 16, 4] }, { dimension: '2d', baseArrayLayer: 4 }),
  'a 2d view of several layers': (k) =>
    k.view('cascades', SAMPLED, { size: [16, 16, 4] }, { dimension: '2d', arrayLayerCount: 4 }),
  'a 3d view of a 2d texture': (k) => k.view('volume', SAMPLED, { size: [4, 4, 4] }, { dimension: '3d' }),
  'a 2d view of a 3d texture': (k) => k.view('', SAMPLED, { dimension: '3d' }, { dimension: '2d' }),
  'a cube view of one layer': (k) => k.view('sky', SAMPLED, {}, { dimension: 'cube', arrayLayerCount: 1 }),
  'a cube view of faces that are not square': (k) =>
    k.view('sky', SAMPLED, { size: [32, 16, 6] }, { dimension: 'cube' }),
  'a cube array of 8 layers': (k) => k.view('', SAMPLED, { size: [16, 16, 8] }, { dimension: 'cube-array' }),
  'an array view of a multisampled texture': (k) =>
    k.view('msaa', TARGET, { sampleCount: 4 }, { dimension: '2d-array' }),
  'a view of a transient attachment that is not transient': (k) =>
    k.view('scratch', T.TRANSIENT_ATTACHMENT | TARGET, {}, { usage: TARGET }),
  'a view in the format of one aspect, without the aspect': (k) =>
    k.view('depth', SAMPLED, { format: 'depth24plus-stencil8' }, { format: 'stencil8' }),
  'a storage view in an srgb format': (k) => {
    const [format, usage] = ['rgba8unorm-srgb', T.STORAGE_BINDING];
    k.view('output', usage, { viewFormats: [format] }, { label: 'as srgb', format, usage });
  },
  'a view of a storage texture in an unrelated format': (k) =>
    k.view('output', T.STORAGE_BINDING, {}, { format: 'r8uint' }),
  'a view usage bit that does not exist': (k) =>
    k.view('albedo', SAMPLED, {}, { label: 'top', usage: 0x100 }),
  'a cube view of a texture with one layer': (k) => k.view('sky', SAMPLED, {}, { dimension: 'cube' }),
  'a cube view of two cubes': (k) =>
    k.view('probes', SAMPLED, { size: [16, 16, 12] }, { dimension: 'cube', arrayLayerCount: 12 }),
  'a view of too many layers': (k) =>
    k.view('cascades', SAMPLED, { size: [16, 16, 4] }, { baseArrayLayer: 2, arrayLayerCount: 4 }),
  'a view of one slice of a 3d texture': (k) =>
    k.view('volume', TARGET, { dimension: '3d', size: [4, 4, 4] }, { baseArrayLayer: 2 }),
  'a view of several slices of a 3d texture': (k) =>
    k.view('volume', SAMPLED, { dimension: '3d', size: [4, 4, 4] }, { arrayLayerCount: 4 }),
  'a view of a destroyed texture, from a mip level past the last': (k) =>
    k.destroyed(k.texture('albedo', SAMPLED, { mipLevelCount: 2 })).createView({ baseMipLevel: 2 }),
  'a swizzle without its feature': (k) => k.view('mask', SAMPLED, {}, { swizzle: 'rrr1' }),

  'a negative lodMinClamp': (k) => k.sampler('trilinear', { lodMinClamp: -1 }),
  'lodMaxClamp below lodMinClamp': (k) => k.sampler('', { lodMinClamp: 4, lodMaxClamp: 2 }),
  'a maxAnisotropy of 0': (k) => k.sampler('ground', { maxAnisotropy: 0 }),
  'anisotropy with the default filters': (k) => k.sampler('', { maxAnisotropy: 16 }),
  'anisotropy with a nearest mipmapFilter': (k) =>
    k.sampler('ground', { ...LINEAR, mipmapFilter: 'nearest', maxAnisotropy: 4 }),

  'a query set of more than 4096': (k) => k.querySet('visibility', 'occlusion', 5000),

  'a canvas with no usage': (k) => configure(k, { usage: 0 }),
  'a bgra8unorm storage canvas without its feature': (k) =>
    configure(k, { format: 'bgra8unorm', usage: T.STORAGE_BINDING }),
  'a canvas with an unrelated view format': (k) => configure(k, { viewFormats: ['bgra8unorm-srgb'] }),
  'a canvas of no size': (k) => configure(k, {}, k.context(0, 0)),
  'a canvas over maxTextureDimension2D': (k) => configure(k, {}, k.context(10000, 1)),
};
