'use strict';

const { B, S, T, times } = require('./kit.js');

const DEPTH = { format: 'depth24plus' };
const POSITIONS = { arrayStride: 12, attributes: [{ shaderLocation: 0, format: 'float32x3', offset: 0 }] };

const encoderFor = (k, label, more) =>
  k.device.createRenderBundleEncoder({ label, colorFormats: ['rgba8unorm'], ...more });
const execute = (k, label, bundles, more) =>
  k.renderPass(label, (pass) => pass.executeBundles(bundles), more);

module.exports = {
  'a bundle encoder with no formats': (k) => encoderFor(k, 'scenery', { colorFormats: [] }),
  'a depth format among the colour formats': (k) => encoderFor(k, '', { colorFormats: ['depth32float'] }),
  'a colour format as the depth format': (k) => encoderFor(k, 'scenery', { depthStencilFormat: 'r32float' }),
  'a colour format that is not renderable': (k) =>
    encoderFor(k, 'scenery', { colorFormats: ['rgb9e5ufloat'] }),
  'more formats than maxColorAttachments': (k) =>
    encoderFor(k, '', { colorFormats: times(9, () => 'r8unorm') }),
  'formats over maxColorAttachmentBytesPerSample': (k) =>
    encoderFor(k, 'gbuffer', { colorFormats: times(3, () => 'rgba32float') }),

  'a pipeline for another format than the bundle': (k) =>
    k.bundle('scenery', (bundle) =>
      bundle.setPipeline(k.render('mesh', { targets: [{ format: 'bgra8unorm' }] })),
    ),
  'a multisampled pipeline in a bundle that is not': (k) =>
    k.bundle('', (bundle) => bundle.setPipeline(k.render('', { multisample: { count: 4 } }))),
  'a pipeline that writes depth in a read-only bundle': (k) => {
    const pipeline = k.render('mesh', {
      depthStencil: { ...DEPTH, depthWriteEnabled: true, depthCompare: 'less' },
    });
    const more = { depthStencilFormat: DEPTH.format, depthReadOnly: true };
    k.bundle('glass', (bundle) => bundle.setPipeline(pipeline), more);
  },
  'drawing in a bundle with no pipeline': (k) => k.bundle('scenery', (bundle) => bundle.draw(3)),
  'drawing in a bundle with no bind group': (k) =>
    k.bundle('scenery', (bundle) => {
      bundle.setPipeline(
        k.render('mesh', { layout: k.layoutOf('scene', { buffer: {}, visibility: S.VERTEX }) }),
      );
      bundle.draw(3);
    }),
  'drawing in a bundle past the end of the vertices': (k) =>
    k.bundle('scenery', (bundle) => {
      bundle.setPipeline(k.render('mesh', { buffers: [POSITIONS] }));
      bundle.setVertexBuffer(0, k.buffer('triangle', B.VERTEX, 36));
      bundle.draw(3);
      bundle.draw(3, 1, 3);
    }),
  'drawing indexed in a bundle with no index buffer': (k) =>
    k.bundle('', (bundle) => {
      bundle.setPipeline(k.render(''));
      bundle.drawIndexed(3);
    }),
  'drawing in a bundle from a buffer without INDIRECT': (k) =>
    k.bundle('scenery', (bundle) => {
      bundle.setPipeline(k.render('mesh'));
      bundle.drawIndirect(k.buffer('draws', B.STORAGE), 0);
    }),
  'a vertex buffer without VERTEX in a bundle': (k) =>
    k.bundle('', (bundle) => bundle.setVertexBuffer(0, k.buffer('', B.INDEX))),
  'a dynamic offset that is not aligned in a bundle': (k) => {
    const buffer = k.buffer('matrices', B.UNIFORM, 1024);
    const group = k.bind('object', { buffer: { hasDynamicOffset: true } }, { buffer, size: 64 });
    k.bundle('scenery', (bundle) => bundle.setBindGroup(0, group, [64]));
  },
  'an index buffer that is also writable storage in a bundle': (k) => {
    const indices = k.buffer('indices', B.INDEX | B.STORAGE);
    k.bundle('scenery', (bundle) => {
      bundle.setIndexBuffer(indices, 'uint32');
      bundle.setBindGroup(0, k.bind('culling', { buffer: { type: 'storage' } }, indices));
    });
  },
  'a debug group left open in a bundle': (k) =>
    k.bundle('scenery', (bundle) => bundle.pushDebugGroup('trees')),
  'popping no debug group in a bundle': (k) => k.bundle('', (bundle) => bundle.popDebugGroup()),
  'finishing a bundle encoder twice': (k) => {
    const encoder = encoderFor(k, 'scenery');
    encoder.finish();
    encoder.finish();
  },
  'executing the bundle of a second finish()': (k) => {
    const encoder = encoderFor(k, 'scenery');
    encoder.finish();
    execute(k, 'main', [k.quietly(() => encoder.finish({ label: 'again' }))]);
  },
  'a command after the bundle is finished': (k) => {
    const encoder = encoderFor(k, 'scenery');
    encoder.finish();
    encoder.setPipeline(k.render('mesh'));
  },

  'a bundle for another colour format than the pass': (k) =>
    execute(k, 'main', [k.bundle('sky'), k.bundle('scenery', undefined, { colorFormats: ['bgra8unorm'] })]),
  'a bundle for another sample count than the pass': (k) =>
    execute(k, '', [k.bundle('', undefined, { sampleCount: 4 })]),
  'a bundle that differs from the pass in every way': (k) =>
    execute(k, 'main', [
      k.bundle('scenery', undefined, {
        colorFormats: ['r8unorm'],
        depthStencilFormat: 'stencil8',
        sampleCount: 4,
      }),
    ]),
  'a bundle without depth in a pass with': (k) =>
    execute(k, 'main', [k.bundle('scenery')], { depthStencilAttachment: k.depth(k.target('depth', DEPTH)) }),
  'a bundle that may write depth in a read-only pass': (k) => {
    const bundle = k.bundle('scenery', undefined, { depthStencilFormat: DEPTH.format });
    execute(k, 'glass', [bundle], {
      depthStencilAttachment: { view: k.target('depth', DEPTH), depthReadOnly: true },
    });
  },
  'a bundle that may write stencil in a read-only pass': (k) => {
    const depthStencilAttachment = { view: k.target('', { format: 'stencil8' }), stencilReadOnly: true };
    execute(k, '', [k.bundle('', undefined, { depthStencilFormat: 'stencil8' })], { depthStencilAttachment });
  },
  'a bundle that samples the attachment': (k) => {
    const view = k.view('scene', T.RENDER_ATTACHMENT | T.TEXTURE_BINDING);
    const mirror = k.bundle('mirror', (bundle) =>
      bundle.setBindGroup(0, k.bind('reflection', { texture: {} }, view)),
    );
    execute(k, 'main', [mirror], { colorAttachments: [k.color(view)] });
  },
  'counting on the pipeline after executeBundles': (k) =>
    k.renderPass('main', (pass) => {
      pass.setPipeline(k.render('mesh'));
      pass.executeBundles([k.bundle('sky')]);
      pass.draw(3);
    }),
};
