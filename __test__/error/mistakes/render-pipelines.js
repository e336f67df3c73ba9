'use strict';

const { S, times } = require('./kit.js');

const MESH = `
  struct Vertex {
    @location(0) position: vec3f,
    @location(1) uv: vec2f,
  }

  @vertex
  fn vs(vertex: Vertex) -> @builtin(position) vec4f {
    return vec4f(vertex.position, 1);
  }`;
const TINTED = `
  @group(0) @binding(0) var<uniform> tint: vec4f;

  @fragment
  fn fs() -> @location(0) vec4f {
    return tint;
  }`;
const DEPTH = { format: 'depth24plus', depthWriteEnabled: true, depthCompare: 'less' };
const OVER = { srcFactor: 'src-alpha', dstFactor: 'one-minus-src-alpha' };
const BLEND = { color: OVER, alpha: {} };

const attribute = (shaderLocation, format = 'float32', offset = 0) => ({ shaderLocation, format, offset });
const slot = (arrayStride, ...attributes) => ({ arrayStride, attributes });
/** A vertex stage with these outputs beside its position, and a fragment stage with these inputs. */
const passing = (outputs, inputs) => `
  struct Varyings {
    @builtin(position) position: vec4f,
    ${outputs}
  }
  @vertex fn vs() -> Varyings { return Varyings(); }

  @fragment
  fn fs(${inputs}) -> @location(0) vec4f {
    return vec4f();
  }`;
/** A fragment stage with these outputs. */
const writing = (...outputs) => `
  struct Outputs {
    ${outputs.join(',\n    ')}
  }

  @fragment
  fn fs() -> Outputs { return Outputs(); }`;
const varyings = (count) => times(count, (i) => `@location(${i}) v${i}: f32`).join(', ');
const blending = (k, label, color) =>
  k.render(label, { targets: [{ format: 'rgba8unorm', blend: { color, alpha: {} } }] });
const later = (k, ...args) => k.device.createRenderPipelineAsync(k.renderDescriptor(...args));

module.exports = {
  'a misspelt vertex entry point': (k) => k.render('mesh', { vertex: { entryPoint: 'vs_main' } }),
  'the vertex entry point as the fragment one': (k) => k.render('', { fragment: { entryPoint: 'vs' } }),
  'two fragment entry points and no choice': (k) =>
    k.render('mesh', { code: `${TINTED}\n@fragment fn shadow() {}` }),
  'a fragment constant that the shader lacks': (k) =>
    k.render('mesh', { code: 'override exposure = 1.0;', fragment: { constants: { exposur: 2 } } }),
  'a binding that is visible to the vertex stage only': (k) =>
    k.render('mesh', { code: TINTED, layout: k.layoutOf('scene', { buffer: {}, visibility: S.VERTEX }) }),
  'two stages that disagree on a binding of an automatic layout': (k) => {
    const code = `${TINTED}
  @group(0) @binding(0) var<storage> corner: vec4f;
  @vertex fn vs() -> @builtin(position) vec4f { return corner; }`;
    k.render('mesh', { code });
  },

  'no vertex buffers for a shader with inputs': (k) => k.render('', { code: MESH }),
  'a vertex attribute is missing': (k) =>
    k.render('mesh', { code: MESH, buffers: [slot(20, attribute(0, 'float32x3'))] }),
  'an integer attribute for a float input': (k) =>
    k.render('mesh', { code: MESH, buffers: [slot(20, attribute(0), attribute(1, 'uint16x2', 12))] }),
  'two attributes at one location': (k) =>
    k.render('mesh', { buffers: [slot(4, attribute(0)), slot(4, attribute(0))] }),
  'an arrayStride that is not a multiple of 4': (k) => k.render('', { buffers: [slot(6, attribute(0))] }),
  'an arrayStride over maxVertexBufferArrayStride': (k) =>
    k.render('mesh', { buffers: [slot(4096, attribute(0))] }),
  'an arrayStride in floats': (k) => k.render('mesh', { buffers: [slot(8, attribute(0, 'float32x3'))] }),
  'an attribute offset in floats': (k) =>
    k.render('mesh', { buffers: [slot(20, attribute(0, 'float32x3'), attribute(1, 'float32x2', 3))] }),
  'an attribute past maxVertexBufferArrayStride with no stride': (k) =>
    k.render('', { buffers: [slot(0, attribute(0, 'float32', 2048))] }),
  'a shaderLocation over maxVertexAttributes': (k) => k.render('', { buffers: [slot(4, attribute(16))] }),
  'more attributes than maxVertexAttributes': (k) =>
    k.render('skinned', { buffers: [slot(4, ...times(17, (i) => attribute(i)))] }),
  'more buffers than maxVertexBuffers': (k) =>
    k.render('skinned', { buffers: times(9, (i) => slot(4, attribute(i))) }),

  'a stripIndexFormat for a list': (k) => k.render('mesh', { primitive: { stripIndexFormat: 'uint16' } }),
  'unclippedDepth without its feature': (k) => k.render('shadows', { primitive: { unclippedDepth: true } }),

  'a fragment input that the vertex stage does not write': (k) =>
    k.render('mesh', { code: passing('@location(0) uv: vec2f', '@location(1) normal: vec3f') }),
  'a fragment input of another type': (k) =>
    k.render('mesh', { code: passing('@location(0) color: vec4f', '@location(0) color: vec3f') }),
  'a fragment input with another interpolation': (k) =>
    k.render('', { code: passing('@location(0) id: f32', '@location(0) @interpolate(flat) id: f32') }),
  'a fragment input with another sampling': (k) => {
    const input = '@location(0) @interpolate(perspective, centroid) uv: vec2f';
    k.render('mesh', { code: passing('@location(0) uv: vec2f', input) });
  },
  'a location over maxInterStageShaderVariables': (k) =>
    k.render('', { code: passing('@location(16) uv: vec2f', '') }),
  'every inter-stage variable and points too': (k) =>
    k.render('stars', { code: passing(varyings(16), ''), primitive: { topology: 'point-list' } }),
  'every inter-stage variable and front_facing too': (k) =>
    k.render('mesh', { code: passing(varyings(16), `${varyings(16)}, @builtin(front_facing) front: bool`) }),

  'no attachments at all': (k) => k.render('empty', { fragment: null }),
  'a target that the shader does not write': (k) =>
    k.render('gbuffer', { targets: [{ format: 'rgba8unorm' }, { format: 'rgba16float' }] }),
  'a float output for an integer target': (k) => k.render('picking', { targets: [{ format: 'r32uint' }] }),
  'an output with too few components': (k) => k.render('', { code: writing('@location(0) color: vec3f') }),
  'an output location over maxColorAttachments': (k) =>
    k.render('gbuffer', { code: writing('@location(0) color: vec4f', '@location(8) extra: vec4f') }),
  'a depth format as a colour target': (k) => k.render('shadows', { targets: [{ format: 'depth32float' }] }),
  'a target that is not renderable': (k) => k.render('', { targets: [{ format: 'rgb9e5ufloat' }] }),
  'more targets than maxColorAttachments': (k) =>
    k.render('gbuffer', { targets: times(9, () => ({ format: 'r8unorm', writeMask: 0 })) }),
  'targets over maxColorAttachmentBytesPerSample': (k) =>
    k.render('gbuffer', { targets: times(3, () => ({ format: 'rgba32float', writeMask: 0 })) }),
  'a writeMask bit that does not exist': (k) =>
    k.render('', { targets: [{ format: 'rgba8unorm', writeMask: 0xff }] }),
  'blending float32 without its feature': (k) =>
    k.render('accumulate', { targets: [{ format: 'rgba32float', blend: BLEND }] }),
  'blending an integer target': (k) =>
    k.render('', { code: writing('@location(0) id: vec4u'), targets: [{ format: 'r8uint', blend: BLEND }] }),
  'blending by an alpha that the shader does not write': (k) =>
    k.render('mask', {
      code: writing('@location(0) v: f32'),
      targets: [{ format: 'r8unorm', blend: BLEND }],
    }),
  'a max blend with factors': (k) => blending(k, 'glow', { ...OVER, operation: 'max' }),
  'a src1 blend factor without its feature': (k) => blending(k, 'text', { dstFactor: 'one-minus-src1' }),

  'a colour format for depth': (k) => k.render('mesh', { depthStencil: { ...DEPTH, format: 'r32float' } }),
  'no depthWriteEnabled': (k) =>
    k.render('mesh', { depthStencil: { ...DEPTH, depthWriteEnabled: undefined } }),
  'no depthCompare': (k) => k.render('', { depthStencil: { ...DEPTH, depthCompare: undefined } }),
  'writing depth to stencil8': (k) => k.render('outline', { depthStencil: { ...DEPTH, format: 'stencil8' } }),
  'a stencil test with no stencil': (k) =>
    k.render('outline', { depthStencil: { ...DEPTH, stencilFront: { compare: 'equal' } } }),
  'a depth bias for lines': (k) =>
    k.render('wires', { primitive: { topology: 'line-list' }, depthStencil: { ...DEPTH, depthBias: 2 } }),
  'frag_depth with no depth attachment': (k) =>
    k.render('impostor', { code: writing('@location(0) color: vec4f', '@builtin(frag_depth) depth: f32') }),
  'frag_depth with only a stencil attachment': (k) => {
    const code = writing('@location(0) color: vec4f', '@builtin(frag_depth) depth: f32');
    k.render('', { code, depthStencil: { format: 'stencil8' } });
  },

  'a multisample count of 2': (k) => k.render('', { multisample: { count: 2 } }),
  'alpha to coverage with one sample': (k) =>
    k.render('leaves', { multisample: { alphaToCoverageEnabled: true } }),
  'alpha to coverage with a target that has no alpha': (k) =>
    k.render('', {
      targets: [{ format: 'rg8unorm' }],
      multisample: { count: 4, alphaToCoverageEnabled: true },
    }),
  'alpha to coverage with no fragment stage': (k) => {
    const multisample = { count: 4, alphaToCoverageEnabled: true };
    k.render('shadows', { fragment: null, depthStencil: DEPTH, multisample });
  },
  'alpha to coverage with sample_mask': (k) => {
    const code = writing('@location(0) color: vec4f', '@builtin(sample_mask) mask: u32');
    k.render('leaves', { code, multisample: { count: 4, alphaToCoverageEnabled: true } });
  },

  'a vertex attribute is missing, asynchronously': (k) => later(k, 'mesh', { code: MESH }),
  'a float output for an integer target, asynchronously': (k) =>
    later(k, '', { targets: [{ format: 'rgba8sint' }] }),

  'a fragment group number over maxBindGroups': (k) =>
    k.render('', { code: TINTED.replace('@group(0)', '@group(0x7fffffff)') }),
  'a fragment module that did not compile': (k) =>
    k.render('', { fragment: { module: k.quietly(() => k.shader('lighting', 'fn fs( {}')) } }),
  'a float attribute for an integer input': (k) => {
    const code = MESH.replace('uv: vec2f', 'joints: vec4u');
    k.render('', { code, buffers: [null, slot(16, attribute(0), attribute(1, 'unorm8x4', 12))] });
  },
  'an offset into the buffer as that of an attribute': (k) =>
    k.render('', { buffers: [slot(12, attribute(0, 'float32x3'), attribute(1, 'float32x3', 1200))] }),
  'the largest arrayStride': (k) => k.render('', { buffers: [slot(2 ** 53 - 1)] }),
  'the largest attribute offset': (k) =>
    k.render('', { buffers: [slot(0, attribute(0, 'uint8', 2 ** 53 - 1))] }),
  'a fragment input, and a vertex stage with no outputs': (k) =>
    k.render('', { code: passing('', '@location(0) uv: vec2f') }),
  'a fragment stage with no targets': (k) => k.render('', { targets: [] }),
  'a target, and a fragment stage with no outputs': (k) => k.render('', { code: '@fragment fn fs() {}' }),
  'a min blend with the default factors': (k) => blending(k, '', { operation: 'min' }),
  'a depth test on stencil8': (k) =>
    k.render('', { depthStencil: { format: 'stencil8', depthCompare: 'less' } }),
  'a depthFailOp with no depthCompare': (k) => {
    const stencilBack = { depthFailOp: 'invert' };
    k.render('', { depthStencil: { format: 'depth24plus-stencil8', depthWriteEnabled: false, stencilBack } });
  },
  'a stencil operation with no stencil': (k) =>
    k.render('', { depthStencil: { ...DEPTH, stencilBack: { passOp: 'replace' } } }),
  'a slope-scaled depth bias for points': (k) =>
    k.render('', {
      primitive: { topology: 'point-list' },
      depthStencil: { ...DEPTH, depthBiasSlopeScale: 1.5 },
    }),
  'alpha to coverage with an integer target': (k) =>
    k.render('', {
      code: writing('@location(0) id: vec4u'),
      targets: [{ format: 'rgba8uint' }],
      multisample: { count: 4, alphaToCoverageEnabled: true },
    }),
  'bytes as a colour that the shader takes as floats': (k) =>
    k.render('sprites', {
      code: '@vertex fn vs(@location(0) color: vec4f) -> @builtin(position) vec4f { return color; }',
      buffers: [{ arrayStride: 4, attributes: [{ shaderLocation: 0, offset: 0, format: 'uint8x4' }] }],
    }),
};
