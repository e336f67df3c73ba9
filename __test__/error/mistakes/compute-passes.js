'use strict';

const { B, S, T } = require('./kit.js');

const UNIFORM = { buffer: {} };
const STORAGE = { buffer: { type: 'storage' } };
const READ_ONLY = { buffer: { type: 'read-only-storage' } };
const DYNAMIC = { buffer: { hasDynamicOffset: true } };
const COUNT = `
  struct Totals { hits: u32, misses: u32, sums: vec4f }
  @group(0) @binding(0) var<storage, read_write> totals: Totals;

  @compute @workgroup_size(1)
  fn main() { totals.hits++; }`;
const DOUBLE = `
  @group(0) @binding(0) var<storage> input: array<f32>;
  @group(0) @binding(1) var<storage, read_write> output: array<f32>;

  @compute @workgroup_size(64)
  fn main(@builtin(global_invocation_id) id: vec3u) {
    output[id.x] = 2 * input[id.x];
  }`;
const BLUR = `
  @group(0) @binding(0) var input: texture_2d<f32>;
  @group(0) @binding(1) var output: texture_storage_2d<rgba8unorm, write>;

  @compute @workgroup_size(8, 8)
  fn main(@builtin(global_invocation_id) id: vec3u) {
    textureStore(output, id.xy, textureLoad(input, id.xy, 0));
  }`;
const IMMEDIATE = `
  var<immediate> offset: vec4f;

  @compute @workgroup_size(1)
  fn main() { _ = offset; }`;

/** A pass that sets the pipeline and the groups, and then calls `last`. */
const using = (k, label, pipeline, groups, last = (pass) => pass.dispatchWorkgroups(1)) =>
  k.computePass(label, (pass) => {
    pass.setPipeline(pipeline);
    for (const [index, group] of groups.entries()) pass.setBindGroup(index, group);
    last(pass);
  });
const indirect = (k, label, buffer, offset) =>
  using(k, label, k.compute(label), [], (pass) => pass.dispatchWorkgroupsIndirect(buffer, offset));
const offsetting = (k, label, entry, offsets) => {
  const buffer = k.buffer(label && 'matrices', B.UNIFORM | B.STORAGE, 1024);
  const group = k.bind(label && 'object', entry, { buffer, size: 64 });
  k.computePass(label, (pass) => pass.setBindGroup(0, group, offsets));
};
const counting = (k, entry = STORAGE) => k.compute('count', COUNT, { layout: k.layoutOf('counting', entry) });
const totals = (k, size) => k.buffer('totals', B.STORAGE, size);

module.exports = {
  'dispatching with no pipeline': (k) => k.computePass('simulate', (pass) => pass.dispatchWorkgroups(1)),
  'dispatching indirectly with no pipeline': (k) =>
    k.computePass('', (pass) => pass.dispatchWorkgroupsIndirect(k.buffer('', B.INDIRECT), 0)),
  'dispatching with no bind group': (k) => using(k, 'simulate', k.compute('count', COUNT), []),
  'a bind group at the wrong index': (k) => {
    const pipeline = k.compute('', COUNT);
    using(k, '', pipeline, [null, k.group('', pipeline, k.buffer('', B.STORAGE))]);
  },
  'counting on the bind group of the pass before': (k) => {
    const pipeline = k.compute('count', COUNT);
    k.encode('frame', (encoder) => {
      for (const label of ['first', 'second']) {
        const pass = encoder.beginComputePass({ label });
        pass.setPipeline(pipeline);
        if (label === 'first') pass.setBindGroup(0, k.group('outputs', pipeline, totals(k)));
        pass.dispatchWorkgroups(1);
        pass.end();
      }
    });
  },
  "a bind group from another pipeline's automatic layout": (k) =>
    using(k, 'simulate', k.compute('recount', COUNT), [
      k.group('outputs', k.compute('count', COUNT), totals(k)),
    ]),
  "a bind group from another unlabelled pipeline's automatic layout": (k) =>
    using(k, '', k.compute('', COUNT), [k.group('', k.compute('', COUNT), k.buffer('', B.STORAGE))]),
  'an explicit bind group with an automatic pipeline': (k) =>
    using(k, 'simulate', k.compute('count', COUNT), [k.bind('outputs', STORAGE, totals(k))]),
  'an automatic bind group with an explicit pipeline': (k) =>
    using(k, 'simulate', counting(k), [k.group('outputs', k.compute('other', COUNT), totals(k))]),
  'a bind group whose layout has another type': (k) =>
    using(k, 'simulate', counting(k), [k.bind('outputs', READ_ONLY, totals(k))]),
  'a bind group whose layout has another visibility': (k) =>
    using(k, 'simulate', counting(k), [
      k.bind('outputs', { ...STORAGE, visibility: S.COMPUTE | S.FRAGMENT }, totals(k)),
    ]),
  'a bind group whose layout has an entry more': (k) => {
    const layout = k.groupLayout('with params', STORAGE, UNIFORM);
    using(k, 'simulate', counting(k), [k.group('outputs', layout, totals(k), k.buffer('params', B.UNIFORM))]);
  },
  "a buffer that is found too small for the shader's struct at the dispatch": (k) =>
    using(k, 'simulate', counting(k), [k.bind('outputs', STORAGE, totals(k, 8))]),

  'a group index over maxBindGroups': (k) =>
    k.computePass('simulate', (pass) => pass.setBindGroup(4, k.bind('outputs', STORAGE, totals(k)))),
  'a dynamic offset is missing': (k) => offsetting(k, 'skin', DYNAMIC, []),
  'a dynamic offset for a binding that is not dynamic': (k) => offsetting(k, '', UNIFORM, [256]),
  'a dynamic uniform offset that is not aligned': (k) => offsetting(k, 'skin', DYNAMIC, [64]),
  'a dynamic storage offset that is not aligned': (k) =>
    offsetting(k, '', { buffer: { type: 'storage', hasDynamicOffset: true } }, [4]),
  'a dynamic offset past the end': (k) => offsetting(k, 'skin', DYNAMIC, [1024]),
  'a dynamic offset into a binding of the whole buffer': (k) => {
    const group = k.bind('object', DYNAMIC, k.buffer('matrices', B.UNIFORM, 1024));
    k.computePass('skin', (pass) => pass.setBindGroup(0, group, [256]));
  },
  'a dynamic offset for no bind group': (k) => k.computePass('', (pass) => pass.setBindGroup(0, null, [0])),

  'more workgroups than maxComputeWorkgroupsPerDimension': (k) =>
    using(k, 'simulate', k.compute('step'), [], (pass) => pass.dispatchWorkgroups(1_000_000)),
  'too many workgroups in z': (k) =>
    using(k, '', k.compute(''), [], (pass) => pass.dispatchWorkgroups(1, 1, 65536)),
  'dispatching from a buffer without INDIRECT': (k) => indirect(k, 'cull', k.buffer('counts', B.STORAGE), 0),
  'an indirect offset that is not a multiple of 4': (k) => indirect(k, '', k.buffer('', B.INDIRECT), 2),
  'an indirect buffer of less than 12 bytes': (k) =>
    indirect(k, 'cull', k.buffer('counts', B.INDIRECT, 4), 0),

  'one buffer as the input and the output': (k) => {
    const pipeline = k.compute('double', DOUBLE);
    const data = k.buffer('data', B.STORAGE);
    using(k, 'in place', pipeline, [k.group('both', pipeline, data, data)]);
  },
  'separate ranges of one buffer as the input and the output': (k) => {
    const pipeline = k.compute('', DOUBLE);
    const buffer = k.buffer('', B.STORAGE, 512);
    using(k, '', pipeline, [k.group('', pipeline, { buffer, size: 256 }, { buffer, offset: 256 })]);
  },
  'one buffer in two writable bindings': (k) => {
    const pipeline = k.compute('double', DOUBLE.replace('<storage>', '<storage, read_write>'));
    const data = k.buffer('data', B.STORAGE);
    using(k, 'in place', pipeline, [k.group('both', pipeline, data, data)]);
  },
  'one buffer read in one group and written in another': (k) => {
    const pipeline = k.compute('double', DOUBLE.replace('@group(0) @binding(1)', '@group(1) @binding(0)'));
    const data = k.buffer('data', B.STORAGE);
    const outputs = k.group('outputs', pipeline.getBindGroupLayout(1), data);
    using(k, 'in place', pipeline, [k.group('inputs', pipeline, data), outputs]);
  },
  'writing to the buffer that the dispatch is read from': (k) => {
    const pipeline = k.compute('count', COUNT);
    const counts = k.buffer('counts', B.STORAGE | B.INDIRECT);
    const dispatch = (pass) => pass.dispatchWorkgroupsIndirect(counts, 0);
    using(k, 'cull', pipeline, [k.group('outputs', pipeline, counts)], dispatch);
  },
  'one texture as the input and the output': (k) => {
    const pipeline = k.compute('blur', BLUR);
    const view = k.view('image', T.TEXTURE_BINDING | T.STORAGE_BINDING);
    using(k, 'in place', pipeline, [k.group('both', pipeline, view, view)]);
  },
  'one texture in two writable bindings': (k) => {
    const entry = { storageTexture: { format: 'rgba8unorm' } };
    const layout = k.groupLayout('', entry, entry);
    const view = k.view('', T.STORAGE_BINDING);
    using(k, '', k.compute('', undefined, { layout: k.pipelineLayout('', layout) }), [
      k.group('', layout, view, view),
    ]);
  },

  'dispatching without the immediate data': (k) => using(k, 'move', k.compute('offset', IMMEDIATE), []),
  'immediate data at an offset that is not a multiple of 4': (k) =>
    k.computePass('', (pass) => pass.setImmediates(2, new Float32Array(1))),
  'immediate data past maxImmediateSize': (k) =>
    k.computePass('move', (pass) => pass.setImmediates(16, new Float32Array(16))),
};
