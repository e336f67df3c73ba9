'use strict';

const { B, T } = require('./kit.js');

const { READ } = GPUMapMode;
const SAMPLED = T.TEXTURE_BINDING;

const readback = (k, label = 'readback') => k.buffer(label, B.MAP_READ | B.COPY_DST);
const write = (k, ...args) => k.queue.writeBuffer(k.buffer('camera', B.COPY_DST), 0, ...args);
const configure = (k, more) => k.context().configure({ device: k.device, format: 'rgba8unorm', ...more });
const upload = (k, source, size = [16, 16]) =>
  k.queue.copyExternalImageToTexture(
    source,
    { texture: k.texture('photo', T.COPY_DST | T.RENDER_ATTACHMENT) },
    size,
  );
/** Calls `record` with a compute pass that is never ended. */
const inPass = (k, record) => record(k.device.createCommandEncoder().beginComputePass({ label: 'simulate' }));
const begin = (k, attachment) =>
  k.device.createCommandEncoder().beginRenderPass({ colorAttachments: [attachment] });

module.exports = {
  'a misspelt power preference': () => navigator.gpu.requestAdapter({ powerPreference: 'high' }),
  'a feature that does not exist': (k) => k.needs('timestamp-queries'),
  'a feature that the adapter lacks': async (k) => {
    const { features } = await k.adapter();
    const rare = ['texture-compression-astc-sliced-3d', 'texture-formats-tier2', 'subgroup-size-control'];
    await k.needs(rare.find((name) => !features.has(name)));
  },
  'features as a string': (k) => k.reopen({ requiredFeatures: 'timestamp-query' }),
  'a misspelt limit': (k) => k.reopen({ requiredLimits: { maxBuffersize: 2 ** 30 } }),
  'a limit over what the adapter has': (k) => k.reopen({ requiredLimits: { maxColorAttachments: 1000 } }),
  'an alignment that is not a power of 2': (k) =>
    k.reopen({ requiredLimits: { minUniformBufferOffsetAlignment: 300 } }),
  'a negative limit': (k) => k.reopen({ requiredLimits: { maxBindGroups: -1 } }),
  'a second device from one adapter': async (k) => {
    const adapter = await k.adapter();
    (await adapter.requestDevice()).destroy();
    await adapter.requestDevice();
  },

  'no descriptor': (k) => k.device.createBuffer(),
  'a number for a descriptor': (k) => k.device.createBuffer(256),
  'a buffer with no size': (k) => k.device.createBuffer({ label: 'camera', usage: B.UNIFORM }),
  'a misspelt usage flag': (k) => k.buffer('camera', B.UNIFORMS),
  'a size of NaN': (k) => k.buffer('', B.VERTEX, Number.NaN),
  'a negative size': (k) => k.buffer('vertices', B.VERTEX, -4),
  'a BigInt for a size': (k) => k.buffer('', B.VERTEX, 256n),
  'a misspelt texture format': (k) => k.texture('albedo', SAMPLED, { format: 'rgba8' }),
  'a number for a texture size': (k) => k.texture('', SAMPLED, { size: 256 }),
  'a texture size of four numbers': (k) => k.texture('albedo', SAMPLED, { size: [16, 16, 1, 1] }),
  'a texture size with w and h': (k) => k.texture('albedo', SAMPLED, { size: { w: 16, h: 16 } }),
  'a swizzle of three letters': (k) => k.view('mask', SAMPLED, {}, { swizzle: 'rgb' }),
  'a misspelt address mode': (k) => k.sampler('tiling', { addressModeU: 'clamp' }),
  'a shader with source in place of code': (k) => k.device.createShaderModule({ source: '' }),
  'a pipeline with no layout': (k) =>
    k.device.createComputePipeline({ ...k.computeDescriptor(''), layout: undefined }),
  'a bind group layout for a pipeline layout': (k) =>
    k.compute('count', undefined, { layout: k.groupLayout('inputs') }),
  'WGSL in place of a module': (k) => k.render('mesh', { vertex: { module: '@vertex fn vs() {}' } }),
  'a WGSL type for a vertex format': (k) =>
    k.render('mesh', {
      buffers: [{ arrayStride: 12, attributes: [{ shaderLocation: 0, offset: 0, format: 'vec3f' }] }],
    }),
  'a constant of NaN': (k) => k.compute('count', undefined, { constants: { gain: Number.NaN } }),
  'a resource that is undefined': (k) => k.bind('scene', { buffer: {} }, undefined),
  'a typed array for a resource': (k) => k.bind('', { buffer: {} }, new Float32Array(4)),
  'an attachment with no loadOp': (k) => begin(k, k.color(k.target('screen'), { loadOp: undefined })),
  'a clear value of three numbers': (k) => begin(k, k.color(k.target(''), { clearValue: [0, 0, 0] })),
  'a promise for a pipeline': async (k) => {
    const pipeline = k.device.createComputePipelineAsync(k.computeDescriptor('count'));
    await pipeline;
    inPass(k, (pass) => pass.setPipeline(pipeline));
  },
  'a render pipeline in a compute pass': (k) => inPass(k, (pass) => pass.setPipeline(k.render('mesh'))),
  'setBindGroup with no index': (k) => inPass(k, (pass) => pass.setBindGroup(k.group('', k.groupLayout('')))),
  'a workgroup count that is undefined': (k) => inPass(k, (pass) => pass.dispatchWorkgroups(undefined)),
  'a negative scissor': (k) => begin(k, k.color()).setScissorRect(-1, 0, 16, 16),
  'a viewport of infinite width': (k) => begin(k, k.color()).setViewport(0, 0, 1 / 0, 16, 0, 1),
  'submitting a command buffer that is not in an array': (k) => k.queue.submit(k.encode('frame')),
  'submitting an encoder': (k) => k.submit(k.device.createCommandEncoder({ label: 'frame' })),
  'a texture in place of a copy destination': (k) =>
    k.queue.writeTexture(k.texture('albedo', T.COPY_DST), new Uint8Array(4), {}, [1, 1]),
  'a method without its object': (k) => {
    const { createCommandEncoder } = k.device;
    createCommandEncoder();
  },
  'constructing a buffer': () => new GPUBuffer({ size: 256, usage: B.VERTEX }),

  'a compressed format without its feature': (k) =>
    k.texture('bricks', SAMPLED, { format: 'bc7-rgba-unorm' }),
  'a view format without its feature': (k) => k.view('', SAMPLED, {}, { format: 'depth32float-stencil8' }),
  'a depth format without its feature': (k) =>
    k.render('mesh', { depthStencil: { format: 'depth32float-stencil8' } }),
  'a bundle format without its feature': (k) => k.bundle('', undefined, { colorFormats: ['rgba16unorm'] }),
  'a timestamp query set without its feature': (k) => k.querySet('timings', 'timestamp'),

  'writeBuffer of a plain array': (k) => write(k, [1, 2, 3, 4]),
  'writeBuffer of three 16-bit indices': (k) => write(k, new Uint16Array([0, 1, 2])),
  'writeBuffer with a size in bytes for a typed array': (k) => write(k, new Float32Array(16), 0, 64),
  'writeBuffer with a data offset past the end': (k) => write(k, new Float32Array(16), 32),
  'dynamic offsets past the end of their array': (k) =>
    inPass(k, (pass) => pass.setBindGroup(0, k.group('object', k.groupLayout('')), new Uint32Array(2), 1, 2)),
  'immediate data that is not a multiple of 4': (k) =>
    inPass(k, (pass) => pass.setImmediates(0, new Uint8Array(3))),

  'mappedAtCreation with a size that is not a multiple of 4': (k) => k.mapped('indices', B.INDEX, 6),
  'getMappedRange of a buffer that is not mapped': (k) => readback(k).getMappedRange(),
  'getMappedRange without waiting for mapAsync': async (k) => {
    const buffer = readback(k);
    buffer.mapAsync(READ).catch(() => {});
    buffer.getMappedRange();
  },
  'getMappedRange of a destroyed buffer': (k) => k.destroyed(k.mapped('', B.VERTEX)).getMappedRange(),
  'getMappedRange twice': (k) => {
    const buffer = k.mapped('vertices', B.VERTEX);
    buffer.getMappedRange();
    buffer.getMappedRange();
  },
  'getMappedRange from an offset that is not a multiple of 8': (k) =>
    k.mapped('', B.VERTEX).getMappedRange(4),
  'getMappedRange of a size that is not a multiple of 4': (k) =>
    k.mapped('indices', B.INDEX).getMappedRange(0, 6),
  'getMappedRange past the end': (k) => k.mapped('vertices', B.VERTEX).getMappedRange(128, 256),
  'getMappedRange from before what was mapped': async (k) => {
    const buffer = readback(k);
    await buffer.mapAsync(READ, 128, 64);
    buffer.getMappedRange(0, 64);
  },
  'unmapping before mapAsync is done': (k) => {
    const buffer = readback(k);
    const mapping = buffer.mapAsync(READ);
    buffer.unmap();
    return mapping;
  },
  'destroying a buffer before mapAsync is done': (k) => {
    const buffer = readback(k, '');
    const mapping = buffer.mapAsync(READ);
    buffer.destroy();
    return mapping;
  },
  'mapping after the device is destroyed': async (k) => {
    const buffer = readback(k);
    k.device.destroy();
    await k.device.lost;
    await buffer.mapAsync(READ);
  },

  'a misspelt member': (k) => k.device.createBuffer({ size: 256, usages: B.STORAGE }),
  'a pipeline that leaves out its layout': (k) =>
    k.device.createComputePipeline({ compute: { module: k.shader('', '') } }),
  'a sampler wrapped like a buffer': (k) => k.bind('', { sampler: {} }, { sampler: k.sampler('') }),
  'a format like none there is': (k) => k.texture('', SAMPLED, { format: 'GL_LUMINANCE' }),
  'a view format without its feature, in a texture': (k) =>
    k.texture('', SAMPLED, { viewFormats: ['rgba8unorm', 'bc1-rgba-unorm'] }),
  'a view in place of a texture': (k) =>
    k.queue.writeTexture({ texture: k.view('', T.COPY_DST) }, new Uint8Array(4), {}, [1]),
  'a context in place of a view': (k) => begin(k, k.color(k.context())),
  'a device behind a proxy': (k) => new Proxy(k.device, {}).createCommandEncoder(),
  "an attribute of an interface's prototype": () => GPUBuffer.prototype.size,
  'a limit with a terminal escape in its name': (k) => k.reopen({ requiredLimits: { '\x1b[2J\n': -1 } }),
  'getMappedRange of a buffer that cannot be mapped': (k) => k.buffer('results', B.STORAGE).getMappedRange(),
  'writeBuffer from a range that unmap() has detached': (k) => {
    const buffer = k.mapped('', B.COPY_SRC);
    const range = buffer.getMappedRange();
    buffer.unmap();
    write(k, range, 0, 16);
  },

  'a misspelt error filter': (k) => k.device.pushErrorScope('all'),
  'popping more error scopes than were pushed': async (k) => {
    await k.device.popErrorScope();
    await k.device.popErrorScope();
  },

  'getCurrentTexture before configure': (k) => k.context().getCurrentTexture(),
  'an srgb canvas format': (k) => configure(k, { format: 'bgra8unorm-srgb' }),
  'a canvas configured with no device': (k) => configure(k, { device: undefined }),
  'a transient canvas': (k) => configure(k, { usage: T.RENDER_ATTACHMENT | T.TRANSIENT_ATTACHMENT }),
  'copying more than the image has': (k) => upload(k, { source: new ImageData(8, 8) }),
  'copying an image to several layers': (k) => upload(k, { source: new ImageData(16, 16) }, [16, 16, 2]),
  'copying bytes as an image': (k) => upload(k, { source: new Uint8Array(1024) }),
  'copying a closed bitmap': async (k) => {
    const source = await createImageBitmap(new ImageData(16, 16));
    source.close();
    upload(k, { source });
  },
  'importing an image as an external texture': (k) =>
    k.device.importExternalTexture({ source: new ImageData(16, 16) }),
};
