'use strict';

const { B, T } = require('./kit.js');

const DEPTH_STENCIL = { format: 'depth24plus-stencil8' };
const MULTISAMPLED = { sampleCount: 4, usage: T.RENDER_ATTACHMENT | T.COPY_SRC | T.COPY_DST };

/** Encodes one command. */
const command = (k, label, name, ...args) => k.encode(label, (encoder) => encoder[name](...args));
const from = (k, label = 'staging', size = 256) => k.buffer(label, B.COPY_SRC, size);
const to = (k, label = 'vertices', size = 256) => k.buffer(label, B.COPY_DST, size);
const copy = (k, label, ...args) => command(k, label, 'copyBufferToBuffer', ...args);
const clear = (k, label, ...args) => command(k, label, 'clearBuffer', ...args);
const resolve = (k, label, ...args) => command(k, label, 'resolveQuerySet', ...args);
const results = (k, label = 'results', size = 256) => k.buffer(label, B.QUERY_RESOLVE, size);

/** One side of a copy: a new texture that can be either side, and where in it. */
const image = (k, label, more, where) => ({
  texture: k.texture(label, T.COPY_SRC | T.COPY_DST, more),
  ...where,
});
/** One side of a copy: a new buffer with room for 16 rows. */
const rows = (k, label, more) => ({
  buffer: k.buffer(label, B.COPY_SRC | B.COPY_DST, 4096),
  bytesPerRow: 256,
  ...more,
});
const between =
  (name) =>
  (k, label, source, destination, size = [16, 16]) =>
    command(k, label, name, source, destination, size);
const upload = between('copyBufferToTexture');
const download = between('copyTextureToBuffer');
const blit = between('copyTextureToTexture');

module.exports = {
  'copying from a buffer without COPY_SRC': (k) => copy(k, 'readback', k.buffer('results', B.STORAGE), to(k)),
  'copying to a buffer without COPY_DST': (k) => copy(k, '', from(k, ''), k.buffer('', B.MAP_READ)),
  'copying 6 bytes': (k) => copy(k, 'upload', from(k), to(k), 6),
  'copying all of a buffer whose size is not a multiple of 4': (k) => copy(k, '', from(k, '', 10), to(k, '')),
  'a source offset that is not a multiple of 4': (k) => copy(k, 'upload', from(k), 2, to(k), 0, 16),
  'a destination offset that is not a multiple of 4': (k) => copy(k, '', from(k, ''), 0, to(k, ''), 1, 16),
  'copying to a smaller buffer': (k) => copy(k, 'upload', from(k), to(k, 'small', 64)),
  'copying past the end of the source': (k) => copy(k, 'upload', from(k), 128, to(k), 0, 256),
  'copying the rest from an offset past the end': (k) => copy(k, 'upload', from(k), 512, to(k), 0),
  'copying within one buffer': (k) => {
    const buffer = k.buffer('ring', B.COPY_SRC | B.COPY_DST);
    copy(k, 'compact', buffer, 0, buffer, 128, 64);
  },

  'clearing a buffer without COPY_DST': (k) => clear(k, 'reset', k.buffer('counters', B.STORAGE)),
  'clearing from an offset that is not a multiple of 4': (k) => clear(k, '', to(k, ''), 2, 4),
  'clearing a size that is not a multiple of 4': (k) => clear(k, 'reset', to(k), 0, 10),
  'clearing past the end': (k) => clear(k, 'reset', to(k), 128, 256),
  'clearing the rest from an offset past the end': (k) => clear(k, '', to(k, ''), 512),

  'reading back rows that are not padded to 256': (k) =>
    download(k, 'screenshot', image(k, 'screen'), rows(k, 'pixels', { bytesPerRow: 64 })),
  'uploading rows that are not padded to 256': (k) =>
    upload(k, '', rows(k, '', { bytesPerRow: 400 }), image(k, '', { size: [100, 4] }), [100, 4]),
  'reading back without bytesPerRow': (k) =>
    download(k, '', image(k, ''), rows(k, '', { bytesPerRow: undefined })),
  'a bytesPerRow shorter than a row': (k) =>
    download(k, 'screenshot', image(k, 'screen', { size: [128, 4] }), rows(k, 'pixels'), [128, 4]),
  'reading back to a buffer with no room for the padding': (k) =>
    download(k, 'screenshot', image(k, 'screen'), { buffer: to(k, 'pixels', 1024), bytesPerRow: 256 }),
  'reading back a texture without COPY_SRC': (k) =>
    download(k, 'screenshot', image(k, 'screen', { usage: T.RENDER_ATTACHMENT }), rows(k, 'pixels')),
  "reading back a canvas's texture without COPY_SRC": (k) => {
    const context = k.context();
    context.configure({ device: k.device, format: 'rgba8unorm' });
    download(k, '', { texture: context.getCurrentTexture() }, rows(k, ''));
  },
  'reading back to a buffer without COPY_DST': (k) =>
    download(k, '', image(k, ''), { buffer: k.buffer('', B.MAP_READ, 4096), bytesPerRow: 256 }),
  'reading back a multisampled texture': (k) =>
    download(k, 'screenshot', image(k, 'msaa', MULTISAMPLED), rows(k, 'pixels')),
  'reading back depth24plus': (k) =>
    download(k, 'pick', image(k, 'depth', { format: 'depth24plus' }), rows(k, 'depths')),
  'reading back both depth and stencil': (k) => download(k, '', image(k, '', DEPTH_STENCIL), rows(k, '')),
  'reading back the stencil of a colour texture': (k) =>
    download(k, 'pick', image(k, 'screen', {}, { aspect: 'stencil-only' }), rows(k, 'mask')),
  'reading back one pixel of a depth texture': (k) =>
    download(k, 'pick', image(k, 'depth', { format: 'depth32float' }), rows(k, 'depths'), [1, 1]),
  'reading back one pixel of a multisampled texture': (k) =>
    download(k, 'pick', image(k, 'msaa', MULTISAMPLED), rows(k, 'pixels'), [1, 1]),
  'reading back a depth texture from an origin': (k) =>
    download(k, '', image(k, '', { format: 'depth16unorm' }, { origin: [0, 8] }), rows(k, '')),
  'reading back the depth of depth24plus-stencil8': (k) =>
    download(k, 'pick', image(k, 'depth', DEPTH_STENCIL, { aspect: 'depth-only' }), rows(k, 'depths')),
  'reading back unpadded rows to a buffer that just fits them': (k) =>
    download(k, 'screenshot', image(k, 'screen'), { buffer: to(k, 'pixels', 1024), bytesPerRow: 64 }),
  'reading back past the bottom': (k) =>
    download(k, 'pick', image(k, 'screen', {}, { origin: [0, 16] }), rows(k, 'pixels'), [1, 1]),
  'a depth offset that is not a multiple of 4': (k) =>
    download(k, '', image(k, '', { format: 'depth16unorm' }), rows(k, '', { offset: 2 })),
  'an offset that is not a multiple of the texel': (k) =>
    upload(k, 'upload', rows(k, 'staging', { offset: 4 }), image(k, 'hdr', { format: 'rgba16float' })),
  'uploading from a buffer without COPY_SRC': (k) =>
    upload(k, 'upload', { buffer: to(k, 'staging', 4096), bytesPerRow: 256 }, image(k, 'albedo')),
  'uploading to a texture without COPY_DST': (k) =>
    upload(k, 'upload', rows(k, 'staging'), image(k, 'albedo', { usage: T.TEXTURE_BINDING })),
  'uploading layers without rowsPerImage': (k) =>
    upload(k, 'upload', rows(k, 'staging'), image(k, 'sky', { size: [2, 2, 6] }), [2, 2, 6]),
  'uploading with too few rowsPerImage': (k) => upload(k, '', rows(k, '', { rowsPerImage: 4 }), image(k, '')),
  'uploading to a layer that is not there': (k) =>
    upload(k, 'upload', rows(k, 'staging'), image(k, 'sky', { size: [16, 16, 6] }, { origin: [0, 0, 6] })),
  'uploading to depth32float': (k) =>
    upload(k, 'upload', rows(k, 'staging'), image(k, 'depth', { format: 'depth32float' })),
  'uploading part of a compressed block': async (k) => {
    await k.needs('texture-compression-bc');
    upload(k, 'upload', rows(k, 'staging'), image(k, 'bricks', { format: 'bc7-rgba-unorm' }), [2, 2]);
  },
  'uploading to the middle of a compressed block': async (k) => {
    await k.needs('texture-compression-bc');
    upload(k, '', rows(k, ''), image(k, '', { format: 'bc1-rgba-unorm' }, { origin: [2, 0] }), [4, 4]);
  },

  'copying from a texture without COPY_SRC': (k) =>
    blit(k, 'history', image(k, 'screen', { usage: T.RENDER_ATTACHMENT }), image(k, 'previous')),
  'copying to a texture without COPY_DST': (k) =>
    blit(k, '', image(k, ''), image(k, '', { usage: T.TEXTURE_BINDING })),
  'copying between formats': (k) =>
    blit(k, 'present', image(k, 'scene'), image(k, 'screen', { format: 'bgra8unorm' })),
  'copying to a smaller texture': (k) =>
    blit(k, 'shrink', image(k, 'scene'), image(k, 'thumbnail', { size: [8, 8] })),
  'copying from a mip level that is not there': (k) =>
    blit(k, '', image(k, '', {}, { mipLevel: 1 }), image(k, ''), [8, 8]),
  'copying in place of a resolve': (k) =>
    blit(k, 'resolve', image(k, 'msaa', MULTISAMPLED), image(k, 'screen')),
  'copying part of a multisampled texture': (k) =>
    blit(k, '', image(k, '', MULTISAMPLED), image(k, '', MULTISAMPLED), [8, 8]),
  'copying the depth without the stencil': (k) => {
    const depthOf = (label) => image(k, label, DEPTH_STENCIL, { aspect: 'depth-only' });
    blit(k, 'history', depthOf('depth'), depthOf('previous'));
  },
  'copying both aspects to the stencil': (k) =>
    blit(k, '', image(k, '', DEPTH_STENCIL), image(k, '', DEPTH_STENCIL, { aspect: 'stencil-only' })),
  'copying to a mip level that is not there': (k) =>
    blit(k, 'shrink', image(k, 'scene'), image(k, 'thumbnail', {}, { mipLevel: 1 }), [8, 8]),
  'copying several layers between formats': (k) => {
    const size = [16, 16, 6];
    blit(k, '', image(k, '', { size }), image(k, '', { size, format: 'r32float' }), size);
  },
  'copying between slices of one 3d texture': (k) => {
    const { texture } = image(k, 'volume', { dimension: '3d', size: [16, 16, 2] });
    blit(k, 'shift', { texture }, { texture, origin: [0, 0, 1] });
  },
  'copying within one mip level of a texture': (k) => {
    const { texture } = image(k, 'atlas');
    blit(k, 'pack', { texture }, { texture, origin: [8, 8] }, [4, 4]);
  },

  'resolving to a buffer without QUERY_RESOLVE': (k) =>
    resolve(k, 'frame', k.querySet('visibility'), 0, 4, k.buffer('readback', B.MAP_READ | B.COPY_DST), 0),
  'resolving to an offset that is not a multiple of 256': (k) =>
    resolve(k, '', k.querySet(''), 0, 2, results(k, ''), 16),
  'resolving more queries than there are': (k) =>
    resolve(k, 'frame', k.querySet('visibility'), 2, 4, results(k), 0),
  'resolving from a query past the last': (k) => resolve(k, '', k.querySet(''), 4, 0, results(k, ''), 0),
  'resolving a query set of no queries': (k) =>
    resolve(k, 'frame', k.querySet('visibility', 'occlusion', 0), 0, 0, results(k), 0),
  'resolving to 4 bytes a query': (k) =>
    resolve(k, 'frame', k.querySet('visibility'), 0, 4, results(k, 'results', 16), 0),
  'reading back depth24plus without COPY_SRC': (k) =>
    k.encode('pick', (encoder) =>
      encoder.copyTextureToBuffer(
        { texture: k.texture('depth', T.RENDER_ATTACHMENT, { format: 'depth24plus' }) },
        { buffer: k.buffer('pixels', B.COPY_DST, 4096), bytesPerRow: 256 },
        [16, 16],
      ),
    ),
};
