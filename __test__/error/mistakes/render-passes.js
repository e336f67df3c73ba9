'use strict';

const { B, S, T, times } = require('./kit.js');

const MSAA = { sampleCount: 4 };
const VOLUME = { dimension: '3d', size: [16, 16, 4] };
const TRANSIENT = { usage: T.RENDER_ATTACHMENT | T.TRANSIENT_ATTACHMENT };
const SAMPLED = { usage: T.RENDER_ATTACHMENT | T.TEXTURE_BINDING };
const DEPTH = { format: 'depth24plus' };
const DEPTH_STENCIL = { format: 'depth24plus-stencil8' };
const DEPTH_TEST = { ...DEPTH, depthWriteEnabled: true, depthCompare: 'less' };
const STENCIL_OPS = { stencilLoadOp: 'clear', stencilStoreOp: 'store' };
const POSITIONS = { arrayStride: 12, attributes: [{ shaderLocation: 0, format: 'float32x3', offset: 0 }] };
const OFFSETS = {
  arrayStride: 16,
  stepMode: 'instance',
  attributes: [{ shaderLocation: 1, format: 'float32x4', offset: 0 }],
};
const TINTED = `
  @group(0) @binding(0) var<uniform> tint: vec4f;

  @fragment
  fn fs() -> @location(0) vec4f {
    return tint;
  }`;

const colors = (k, label, ...colorAttachments) => k.renderPass(label, undefined, { colorAttachments });
const depth = (k, label, depthStencilAttachment, record) =>
  k.renderPass(label, record, { depthStencilAttachment });
const resolving = (k, label, resolveTarget) =>
  colors(k, label, k.color(k.target(label && 'msaa', MSAA), { resolveTarget }));
/** A pass that sets a new pipeline, and then calls `record`. */
const using = (k, label, pipeline, record = () => {}, more = {}) => {
  const withPipeline = (pass) => {
    pass.setPipeline(k.render(label && 'mesh', pipeline));
    record(pass);
  };
  k.renderPass(label, withPipeline, more);
};
const vertices = (k, size, label = 'vertices') => k.buffer(label, B.VERTEX, size);
const indices = (k, size, label = 'indices') => k.buffer(label, B.INDEX, size);
/** A pass that has 6 indices, and then calls `record`. */
const indexed = (k, label, pipeline, record) =>
  using(k, label, pipeline, (pass) => {
    pass.setIndexBuffer(indices(k, 12, label && 'indices'), 'uint16');
    record(pass);
  });
const querying = (k, label, record) =>
  k.renderPass(label, record, { occlusionQuerySet: k.querySet(label && 'visibility') });
const inFragment = (k, label, entry, resource) =>
  k.bind(label, { ...entry, visibility: S.FRAGMENT }, resource);

module.exports = {
  'a pass with no attachments': (k) => colors(k, 'main'),
  'a pass whose only attachment is null': (k) => colors(k, '', null),
  'an attachment without RENDER_ATTACHMENT': (k) =>
    colors(k, 'main', k.color(k.view('scene', T.TEXTURE_BINDING))),
  'a depth texture as a colour attachment': (k) => colors(k, 'shadows', k.color(k.target('depth', DEPTH))),
  'attachments of different sizes': (k) =>
    colors(k, 'gbuffer', k.color(k.target('albedo')), k.color(k.target('normals', { size: [8, 8] }))),
  'attachments of different sample counts': (k) => colors(k, '', k.color(k.target('', MSAA)), k.color()),
  'one view as two attachments': (k) => {
    const view = k.target('albedo');
    colors(k, 'gbuffer', k.color(view), k.color(view));
  },
  'an attachment of several mip levels': (k) =>
    colors(k, 'mipmaps', k.color(k.target('albedo', { mipLevelCount: 3 }))),
  'an attachment of several layers': (k) =>
    colors(k, 'faces', k.color(k.target('sky', { size: [16, 16, 6] }))),
  'an attachment with a swizzle': async (k) => {
    await k.needs('texture-component-swizzle');
    colors(k, '', k.color(k.target('', {}, { swizzle: 'bgra' })));
  },
  'more attachments than maxColorAttachments': (k) =>
    colors(k, '', ...times(9, () => k.color(k.target('', { format: 'r8unorm' })))),
  'attachments over maxColorAttachmentBytesPerSample': (k) =>
    colors(k, 'gbuffer', ...times(5, (i) => k.color(k.target(`layer ${i}`)))),
  'a 3d attachment without depthSlice': (k) => colors(k, 'fog', k.color(k.target('volume', VOLUME))),
  'a depthSlice past the last': (k) =>
    colors(k, 'fog', k.color(k.target('volume', VOLUME), { depthSlice: 4 })),
  'one slice as two attachments': (k) => {
    const slice = k.color(k.target('volume', VOLUME), { depthSlice: 1 });
    colors(k, 'fog', slice, slice);
  },
  'a depthSlice for a 2d attachment': (k) => colors(k, '', k.color(k.target(''), { depthSlice: 0 })),
  'storing a transient attachment': (k) => colors(k, 'main', k.color(k.target('scratch', TRANSIENT))),
  'loading a transient attachment': (k) =>
    colors(k, '', k.color(k.target('', TRANSIENT), { loadOp: 'load', storeOp: 'discard' })),

  'resolving an attachment of one sample': (k) =>
    colors(k, 'main', k.color(k.target('scene'), { resolveTarget: k.target('screen') })),
  'a multisampled resolve target': (k) => resolving(k, '', k.target('', MSAA)),
  'a resolve target of another size': (k) => resolving(k, 'main', k.target('screen', { size: [32, 32] })),
  'a resolve target of another format': (k) =>
    resolving(k, 'main', k.target('screen', { format: 'bgra8unorm' })),
  'a resolve target without RENDER_ATTACHMENT': (k) => resolving(k, 'main', k.view('screen', T.COPY_DST)),
  'a resolve target of several mip levels': (k) => resolving(k, '', k.target('', { mipLevelCount: 2 })),
  'a 3d resolve target': (k) => resolving(k, 'main', k.target('volume', { dimension: '3d' })),
  'a transient resolve target': (k) => resolving(k, 'main', k.target('scratch', TRANSIENT)),
  'one resolve target for two attachments': (k) => {
    const resolveTarget = k.target('screen');
    colors(k, 'main', ...times(2, (i) => k.color(k.target(`msaa ${i}`, MSAA), { resolveTarget })));
  },
  'resolving an integer format': (k) => {
    const resolveTarget = k.target('ids', { format: 'r8uint' });
    colors(k, 'picking', k.color(k.target('msaa', { ...MSAA, format: 'r8uint' }), { resolveTarget }));
  },

  'a colour texture as the depth attachment': (k) => depth(k, 'main', k.depth(k.target('albedo'))),
  'a depth attachment without RENDER_ATTACHMENT': (k) =>
    depth(k, '', k.depth(k.view('', T.TEXTURE_BINDING, DEPTH))),
  'a depth attachment from before a resize': (k) =>
    depth(k, 'main', k.depth(k.target('depth', { ...DEPTH, size: [8, 8] }))),
  'a depth attachment that is not multisampled like the colour': (k) =>
    k.renderPass('main', undefined, {
      colorAttachments: [k.color(k.target('msaa', MSAA))],
      depthStencilAttachment: k.depth(k.target('depth', DEPTH)),
    }),
  'a depth attachment of one aspect of two': (k) =>
    depth(k, 'main', k.depth(k.target('depth', DEPTH_STENCIL, { aspect: 'depth-only' }))),
  'no depthLoadOp': (k) => depth(k, '', k.depth(k.target('', DEPTH), { depthLoadOp: undefined })),
  'no depthStoreOp': (k) => depth(k, 'main', k.depth(k.target('depth', DEPTH), { depthStoreOp: undefined })),
  'no depthClearValue': (k) =>
    depth(k, 'main', k.depth(k.target('depth', DEPTH), { depthClearValue: undefined })),
  'a depthClearValue over 1': (k) => depth(k, '', k.depth(k.target('', DEPTH), { depthClearValue: 1000 })),
  'no stencil operations for a format with stencil': (k) =>
    depth(k, 'main', k.depth(k.target('depth', DEPTH_STENCIL))),
  'stencil operations for a format without stencil': (k) =>
    depth(k, 'main', k.depth(k.target('depth', DEPTH), STENCIL_OPS)),
  'depth operations for stencil8': (k) =>
    depth(k, '', k.depth(k.target('', { format: 'stencil8' }), STENCIL_OPS)),
  'depth operations with depthReadOnly': (k) =>
    depth(k, 'glass', k.depth(k.target('depth', DEPTH), { depthReadOnly: true })),
  'stencil operations with stencilReadOnly': (k) =>
    depth(k, 'glass', k.depth(k.target('depth', DEPTH_STENCIL), { ...STENCIL_OPS, stencilReadOnly: true })),
  'storing a transient depth attachment': (k) =>
    depth(k, 'main', k.depth(k.target('depth', { ...DEPTH, ...TRANSIENT }))),

  'a pipeline for another colour format': (k) => using(k, 'main', { targets: [{ format: 'bgra8unorm' }] }),
  'a pipeline with fewer targets than the pass': (k) =>
    using(k, '', {}, undefined, { colorAttachments: [k.color(), k.color()] }),
  'a pipeline with another sample count': (k) => using(k, 'main', { multisample: { count: 4 } }),
  'a pipeline with depth in a pass without': (k) => using(k, 'main', { depthStencil: DEPTH_TEST }),
  'a pipeline without depth in a pass with': (k) =>
    using(k, '', {}, undefined, { depthStencilAttachment: k.depth(k.target('', DEPTH)) }),
  'a pipeline for another depth format': (k) => {
    const depthStencilAttachment = k.depth(k.target('depth', { format: 'depth32float' }));
    using(k, 'main', { depthStencil: DEPTH_TEST }, undefined, { depthStencilAttachment });
  },
  'a pipeline that writes depth in a read-only pass': (k) => {
    const depthStencilAttachment = { view: k.target('depth', DEPTH), depthReadOnly: true };
    using(k, 'glass', { depthStencil: DEPTH_TEST }, undefined, { depthStencilAttachment });
  },
  'a pipeline that writes stencil in a read-only pass': (k) => {
    const depthStencil = { format: 'stencil8', stencilFront: { passOp: 'replace' } };
    const depthStencilAttachment = { view: k.target('mask', { format: 'stencil8' }), stencilReadOnly: true };
    using(k, 'outline', { depthStencil }, undefined, { depthStencilAttachment });
  },

  'a viewport of negative height': (k) =>
    k.renderPass('main', (pass) => pass.setViewport(0, 16, 16, -16, 0, 1)),
  'a viewport over maxTextureDimension2D': (k) =>
    k.renderPass('', (pass) => pass.setViewport(0, 0, 9000, 16, 0, 1)),
  'a viewport far off the attachment': (k) =>
    k.renderPass('', (pass) => pass.setViewport(-20000, 0, 16, 16, 0, 1)),
  "a viewport with the camera's near and far": (k) =>
    k.renderPass('main', (pass) => pass.setViewport(0, 0, 16, 16, 0.1, 100)),
  'a viewport with its depths reversed': (k) =>
    k.renderPass('main', (pass) => pass.setViewport(0, 0, 16, 16, 1, 0)),
  'a scissor past the edge': (k) => k.renderPass('ui', (pass) => pass.setScissorRect(8, 0, 16, 16)),

  'a vertex buffer without VERTEX': (k) =>
    k.renderPass('main', (pass) => pass.setVertexBuffer(0, k.buffer('particles', B.STORAGE))),
  'a vertex slot over maxVertexBuffers': (k) =>
    k.renderPass('', (pass) => pass.setVertexBuffer(8, vertices(k, 64, ''))),
  'a vertex offset that is not a multiple of 4': (k) =>
    k.renderPass('main', (pass) => pass.setVertexBuffer(0, vertices(k), 6)),
  'a vertex range past the end': (k) =>
    k.renderPass('main', (pass) => pass.setVertexBuffer(0, vertices(k), 128, 256)),
  'an offset into no vertex buffer': (k) => k.renderPass('', (pass) => pass.setVertexBuffer(0, null, 16)),
  'an index buffer without INDEX': (k) =>
    k.renderPass('main', (pass) => pass.setIndexBuffer(vertices(k), 'uint16')),
  'an index offset that is not a multiple of the index': (k) =>
    k.renderPass('', (pass) => pass.setIndexBuffer(indices(k, 64, ''), 'uint32', 2)),
  'an index offset past the end': (k) =>
    k.renderPass('main', (pass) => pass.setIndexBuffer(indices(k), 'uint16', 512)),

  'drawing with no pipeline': (k) => k.renderPass('main', (pass) => pass.draw(3)),
  'drawing with no bind group': (k) => using(k, 'main', { code: TINTED }, (pass) => pass.draw(3)),
  "drawing with a bind group from another pipeline's automatic layout": (k) =>
    using(k, 'main', { code: TINTED }, (pass) => {
      pass.setBindGroup(
        0,
        k.group('material', k.render('wires', { code: TINTED }), k.buffer('tint', B.UNIFORM)),
      );
      pass.draw(3);
    }),
  'drawing with too small a uniform buffer': (k) => {
    const layout = k.layoutOf('materials', { buffer: {}, visibility: S.FRAGMENT });
    using(k, 'main', { code: TINTED, layout }, (pass) => {
      pass.setBindGroup(0, inFragment(k, 'material', { buffer: {} }, k.buffer('tint', B.UNIFORM, 12)));
      pass.draw(3);
    });
  },
  'drawing with half of the immediate data': (k) => {
    const code = TINTED.replace('@group(0) @binding(0) var<uniform>', 'var<immediate>');
    using(k, 'main', { code }, (pass) => {
      pass.setImmediates(0, new Float32Array(2));
      pass.draw(3);
    });
  },
  'drawing with no vertex buffer': (k) => using(k, '', { buffers: [POSITIONS] }, (pass) => pass.draw(3)),
  'drawing without the second vertex buffer': (k) =>
    using(k, 'main', { buffers: [POSITIONS, OFFSETS] }, (pass) => {
      pass.setVertexBuffer(0, vertices(k));
      pass.draw(3);
    }),
  'drawing as many vertices as there are floats': (k) =>
    using(k, 'main', { buffers: [POSITIONS] }, (pass) => {
      pass.setVertexBuffer(0, vertices(k, 36));
      pass.draw(9);
    }),
  'drawing more instances than the buffer has': (k) =>
    using(k, 'main', { buffers: [OFFSETS] }, (pass) => {
      pass.setVertexBuffer(0, vertices(k, 160, 'offsets'));
      pass.draw(3, 10, 0, 1);
    }),
  'drawing indexed with no index buffer': (k) => using(k, 'main', {}, (pass) => pass.drawIndexed(6)),
  'drawing more indices than there are': (k) => indexed(k, 'main', {}, (pass) => pass.drawIndexed(12)),
  'drawing from a first index past the end': (k) => indexed(k, '', {}, (pass) => pass.drawIndexed(3, 1, 6)),
  'drawing an indexed strip with no stripIndexFormat': (k) =>
    indexed(k, '', { primitive: { topology: 'triangle-strip' } }, (pass) => pass.drawIndexed(4)),
  'drawing a strip with another index format': (k) => {
    const primitive = { topology: 'triangle-strip', stripIndexFormat: 'uint32' };
    indexed(k, 'main', { primitive }, (pass) => pass.drawIndexed(4));
  },
  'drawing from a buffer without INDIRECT': (k) =>
    using(k, 'main', {}, (pass) => pass.drawIndirect(k.buffer('draws', B.STORAGE), 0)),
  'drawing from an offset that is not a multiple of 4': (k) =>
    using(k, '', {}, (pass) => pass.drawIndirect(k.buffer('', B.INDIRECT), 1)),
  'drawing indexed from a buffer of 16 bytes': (k) =>
    indexed(k, 'main', {}, (pass) => pass.drawIndexedIndirect(k.buffer('draws', B.INDIRECT, 16), 0)),
  'more draws than maxDrawCount': (k) =>
    using(k, 'main', {}, (pass) => times(3, () => pass.draw(3)), { maxDrawCount: 2 }),

  'an occlusion query with no query set': (k) =>
    k.renderPass('main', (pass) => {
      pass.beginOcclusionQuery(0);
      pass.endOcclusionQuery();
    }),
  'an occlusion query past the last': (k) =>
    querying(k, 'main', (pass) => {
      pass.beginOcclusionQuery(4);
      pass.endOcclusionQuery();
    }),
  'an occlusion query inside another': (k) =>
    querying(k, '', (pass) => {
      pass.beginOcclusionQuery(0);
      pass.beginOcclusionQuery(1);
      pass.endOcclusionQuery();
    }),
  'an occlusion query written twice': (k) =>
    querying(k, 'main', (pass) =>
      times(2, () => {
        pass.beginOcclusionQuery(1);
        pass.endOcclusionQuery();
      }),
    ),
  'ending an occlusion query that was not begun': (k) => querying(k, '', (pass) => pass.endOcclusionQuery()),
  'an occlusion query left open': (k) => querying(k, 'main', (pass) => pass.beginOcclusionQuery(2)),

  'sampling the texture that is rendered to': (k) => {
    const view = k.target('scene', SAMPLED);
    const bind = (pass) => pass.setBindGroup(0, inFragment(k, 'inputs', { texture: {} }, view));
    k.renderPass('bloom', bind, { colorAttachments: [k.color(view)] });
  },
  'sampling every mip level while rendering to one': (k) => {
    const texture = k.texture('', SAMPLED.usage, { mipLevelCount: 3 });
    const bind = (pass) => pass.setBindGroup(0, inFragment(k, '', { texture: {} }, texture.createView()));
    const level = texture.createView({ baseMipLevel: 1, mipLevelCount: 1 });
    k.renderPass('', bind, { colorAttachments: [k.color(level)] });
  },
  'sampling the depth attachment without depthReadOnly': (k) => {
    const view = k.target('shadow map', { ...DEPTH, ...SAMPLED });
    const group = inFragment(k, 'lighting', { texture: { sampleType: 'depth' } }, view);
    depth(k, 'shadows', k.depth(view), (pass) => pass.setBindGroup(0, group));
  },
  'a vertex buffer that is also writable storage': (k) => {
    const particles = k.buffer('particles', B.VERTEX | B.STORAGE);
    k.renderPass('main', (pass) => {
      pass.setBindGroup(0, inFragment(k, 'simulation', { buffer: { type: 'storage' } }, particles));
      pass.setVertexBuffer(0, particles);
    });
  },
  'drawing with one buffer in two writable bindings': (k) => {
    const entry = { buffer: { type: 'storage' }, visibility: S.FRAGMENT };
    const layout = k.groupLayout('lists', entry, entry);
    const heads = k.buffer('heads', B.STORAGE);
    using(k, 'glass', { layout: k.pipelineLayout('sorting', layout) }, (pass) => {
      pass.setBindGroup(0, k.group('list', layout, heads, heads));
      pass.draw(3);
    });
  },
  'an attachment whose format cannot be rendered to': (k) =>
    k.renderPass('main', undefined, {
      colorAttachments: [k.color(k.view('hdr', T.TEXTURE_BINDING, { format: 'rgb9e5ufloat' }))],
    }),
  'two labelled views of one unlabelled texture as attachments': (k) => {
    const texture = k.texture('', T.RENDER_ATTACHMENT);
    k.renderPass('', undefined, {
      colorAttachments: ['albedo', 'normals'].map((label) => k.color(texture.createView({ label }))),
    });
  },
  'sampling a labelled view of the unlabelled texture that is rendered to': (k) => {
    const texture = k.texture('', SAMPLED.usage);
    const [input, output] = ['input', 'output'].map((label) => texture.createView({ label }));
    k.renderPass('', (pass) => pass.setBindGroup(0, k.bind('', { texture: {} }, input)), {
      colorAttachments: [k.color(output)],
    });
  },
};
