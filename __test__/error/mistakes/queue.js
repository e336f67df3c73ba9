'use strict';

const { B, T } = require('./kit.js');

const UPLOAD = T.COPY_DST | T.RENDER_ATTACHMENT;

/** Writes `bytes` to all of a 16 by 16 texture, but for what is given. */
const write = (k, texture, { bytes = 1024, layout = { bytesPerRow: 64 }, size = [16, 16], ...more } = {}) =>
  k.queue.writeTexture({ texture, ...more }, new Uint8Array(bytes), layout, size);
const upload = (k, texture, more) =>
  k.queue.copyExternalImageToTexture({ source: new ImageData(16, 16) }, { texture, ...more }, [16, 16]);
const clearing = (k, label, buffer) => k.encode(label, (encoder) => encoder.clearBuffer(buffer));

module.exports = {
  'writeTexture without COPY_DST': (k) => write(k, k.texture('albedo', T.TEXTURE_BINDING)),
  'writeTexture without bytesPerRow': (k) => write(k, k.texture('albedo', T.COPY_DST), { layout: {} }),
  'writeTexture with bytesPerRow in pixels': (k) =>
    write(k, k.texture('', T.COPY_DST), { layout: { bytesPerRow: 16 } }),
  'writeTexture of RGB data': (k) => write(k, k.texture('photo', T.COPY_DST), { bytes: 768 }),
  'writeTexture of RGB data, with its own bytesPerRow': (k) =>
    write(k, k.texture('photo', T.COPY_DST), { bytes: 768, layout: { bytesPerRow: 48 } }),
  'writeTexture from an offset that leaves too little': (k) =>
    write(k, k.texture('', T.COPY_DST), { layout: { offset: 54, bytesPerRow: 64 } }),
  'writeTexture of layers without rowsPerImage': (k) =>
    write(k, k.texture('sky', T.COPY_DST, { size: [16, 16, 6] }), { bytes: 6144, size: [16, 16, 6] }),
  'writeTexture with too few rowsPerImage': (k) =>
    write(k, k.texture('', T.COPY_DST), { layout: { bytesPerRow: 64, rowsPerImage: 8 } }),
  'writeTexture past the edge': (k) => write(k, k.texture('atlas', T.COPY_DST), { origin: [8, 0] }),
  'writeTexture of the full size to mip level 1': (k) =>
    write(k, k.texture('albedo', T.COPY_DST, { mipLevelCount: 2 }), { mipLevel: 1 }),
  'writeTexture to a mip level that is not there': (k) =>
    write(k, k.texture('', T.COPY_DST), { mipLevel: 2, size: [1, 1] }),
  'writeTexture to a multisampled texture': (k) => write(k, k.texture('msaa', UPLOAD, { sampleCount: 4 })),
  'writeTexture to depth32float': (k) => write(k, k.texture('depth', T.COPY_DST, { format: 'depth32float' })),
  'writeTexture to both depth and stencil': (k) =>
    write(k, k.texture('depth', T.COPY_DST, { format: 'depth24plus-stencil8' })),
  'writeTexture from an offset past the data': (k) =>
    write(k, k.texture('albedo', T.COPY_DST), { layout: { offset: 2048, bytesPerRow: 64 } }),
  'writeTexture with a layout of more than 64 bits': (k) => {
    const [size, most] = [[1, 1, 4], 2 ** 32 - 1];
    write(k, k.texture('', T.COPY_DST, { size }), {
      layout: { bytesPerRow: most, rowsPerImage: most },
      size,
    });
  },
  'writeTexture past the last slice': (k) =>
    write(k, k.texture('volume', T.COPY_DST, { dimension: '3d', size: [16, 16, 4] }), { origin: [0, 0, 4] }),
  'writeTexture with a bytesPerRow too short for its blocks': async (k) => {
    await k.needs('texture-compression-bc');
    write(k, k.texture('bricks', T.COPY_DST, { format: 'bc7-rgba-unorm' }), { layout: { bytesPerRow: 16 } });
  },
  "writeTexture to a canvas's texture from before a resize": (k) => {
    const context = k.context();
    context.configure({ device: k.device, format: 'rgba8unorm', usage: UPLOAD });
    const texture = context.getCurrentTexture();
    context.canvas.width = 32;
    write(k, texture);
  },
  'writeTexture to a destroyed texture': (k) => write(k, k.destroyed(k.texture('albedo', T.COPY_DST))),

  'an image copied without RENDER_ATTACHMENT': (k) =>
    upload(k, k.texture('photo', T.COPY_DST | T.TEXTURE_BINDING)),
  'an image copied without COPY_DST': (k) => upload(k, k.texture('', T.RENDER_ATTACHMENT)),
  'an image copied to a smaller texture': (k) => upload(k, k.texture('photo', UPLOAD, { size: [8, 8] })),
  'an image copied to an integer format': (k) => upload(k, k.texture('ids', UPLOAD, { format: 'rgba8uint' })),
  'an image copied to a 3d texture': (k) => upload(k, k.texture('', UPLOAD, { dimension: '3d' })),
  'an image copied to a multisampled texture': (k) =>
    upload(k, k.texture('msaa', UPLOAD, { sampleCount: 4 })),
  'an image copied to a mip level that is not there': (k) =>
    upload(k, k.texture('photo', UPLOAD, { size: [32, 32] }), { mipLevel: 1 }),
  'an image copied to a destroyed texture': (k) => upload(k, k.destroyed(k.texture('photo', UPLOAD))),

  'submitting a command buffer again': (k) => {
    const commands = k.encode('frame');
    k.submit(commands);
    k.submit(commands);
  },
  'a command buffer twice in one submit': (k) => {
    const commands = k.encode('');
    k.submit(commands, commands);
  },
  'destroying a buffer before the submit': (k) => {
    const buffer = k.buffer('scratch', B.COPY_DST);
    const commands = clearing(k, 'frame', buffer);
    buffer.destroy();
    k.submit(commands);
  },
  'a mistake after the use of a destroyed buffer': (k) =>
    k.encode('frame', (encoder) => {
      encoder.clearBuffer(k.destroyed(k.buffer('scratch', B.COPY_DST)));
      encoder.clearBuffer(k.buffer('counts', B.COPY_DST), 2);
    }),
  'a destroyed buffer in the third of three command buffers': (k) =>
    k.submit(k.encode(''), k.encode(''), clearing(k, '', k.destroyed(k.buffer('', B.COPY_DST)))),
  'submitting with a buffer still mapped from its creation': (k) =>
    k.submit(clearing(k, 'frame', k.mapped('vertices', B.COPY_DST))),
  'submitting with a readback buffer still mapped': async (k) => {
    const buffer = k.buffer('', B.MAP_READ | B.COPY_DST);
    await buffer.mapAsync(GPUMapMode.READ);
    k.submit(clearing(k, '', buffer));
  },
  'mapAsync before the submit': async (k) => {
    const buffer = k.buffer('readback', B.MAP_READ | B.COPY_DST);
    const mapping = buffer.mapAsync(GPUMapMode.READ);
    k.submit(clearing(k, 'frame', buffer));
    await mapping;
  },
  'submitting with a destroyed texture that is labelled like a canvas': (k) => {
    const texture = k.texture('my canvas texture', T.RENDER_ATTACHMENT);
    const commands = k.renderPass('main', undefined, { colorAttachments: [k.color(texture)] });
    texture.destroy();
    k.submit(commands);
  },
  'submitting with a destroyed attachment': (k) => {
    const texture = k.texture('old screen', T.RENDER_ATTACHMENT);
    const commands = k.renderPass('main', undefined, { colorAttachments: [k.color(texture.createView())] });
    texture.destroy();
    k.submit(commands);
  },
  'submitting with a destroyed texture in a bind group': (k) => {
    const texture = k.texture('albedo', T.TEXTURE_BINDING);
    const group = k.bind('material', { texture: {} }, texture.createView());
    texture.destroy();
    k.submit(k.computePass('blur', (pass) => pass.setBindGroup(0, group)));
  },
  'submitting with a destroyed buffer in a bundle': (k) => {
    const buffer = k.buffer('vertices', B.VERTEX);
    const bundle = k.bundle('scenery', (encoder) => encoder.setVertexBuffer(0, buffer));
    buffer.destroy();
    k.submit(k.renderPass('main', (pass) => pass.executeBundles([bundle])));
  },
  'submitting with a destroyed query set': (k) => {
    const occlusionQuerySet = k.querySet('visibility');
    const query = (pass) => {
      pass.beginOcclusionQuery(0);
      pass.endOcclusionQuery();
    };
    const commands = k.renderPass('main', query, { occlusionQuerySet });
    occlusionQuerySet.destroy();
    k.submit(commands);
  },
  "submitting with a canvas's texture from before a resize": (k) => {
    const context = k.context();
    context.configure({ device: k.device, format: 'rgba8unorm' });
    const colorAttachments = [k.color(context.getCurrentTexture().createView())];
    context.canvas.width = 32;
    k.submit(k.renderPass('', undefined, { colorAttachments }));
  },
  'bytesPerRow from the height of a 4:3 image': (k) =>
    write(k, k.texture('photo', T.COPY_DST, { size: [16, 12] }), {
      bytes: 768,
      layout: { bytesPerRow: 48 },
      size: [16, 12],
    }),
};
