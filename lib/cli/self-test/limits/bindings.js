'use strict';
// As many bindings as the adapter allows: of one kind at a time, and of all kinds in one pipeline.

const { BUFFER, STAGE, TEXTURE } = require('../bench.js');
const { sum, times } = require('../numbers.js');

/** @import { Bench, Check } from '../bench.js' */

/** @typedef {{ uniform?: number, storage?: number, texture?: number, sampler?: number, storageTexture?: number }} Counts */

/** The bindings of one pipeline, dealt out over its groups. Buffers get dynamic offsets while the limits allow. */
class Bindings {
  declarations = '';
  #bench;
  #count = 0;
  #dynamicLeft;
  /** @type {{ layout: GPUBindGroupLayoutEntry, resource: GPUBindingResource, offset?: number }[][]} */
  #groups;

  /** @param {Bench} bench @param {number} groups */
  constructor(bench, groups) {
    const { limits } = bench.device;
    this.#bench = bench;
    this.#groups = times(groups, () => []);
    this.#dynamicLeft = {
      uniform: limits.maxDynamicUniformBuffersPerPipelineLayout,
      storage: limits.maxDynamicStorageBuffersPerPipelineLayout,
    };
  }

  /**
   * Gives the variable's name. Each group's first binding has the highest number there is.
   * @param {string} declaration With `$` for the name.
   * @param {Omit<GPUBindGroupLayoutEntry, 'binding'>} layout @param {GPUBindingResource} resource @param {number} [offset]
   */
  add(declaration, layout, resource, offset) {
    const group = this.#count % this.#groups.length;
    const entries = this.#groups[group];
    const binding =
      entries.length === 0 ? this.#bench.device.limits.maxBindingsPerBindGroup - 1 : entries.length;
    const name = `bound${this.#count++}`;
    entries.push({ layout: { binding, ...layout }, resource, offset });
    this.declarations += `@group(${group}) @binding(${binding}) ${declaration.replace('$', name)};\n`;
    return name;
  }

  /** @param {number} visibility @param {'uniform' | 'storage'} space @param {number} value */
  #buffer(visibility, space, value) {
    const { limits } = this.#bench.device;
    const offset =
      space === 'uniform' ? limits.minUniformBufferOffsetAlignment : limits.minStorageBufferOffsetAlignment;
    const data = new Uint32Array(offset / 4 + 4).fill(value, offset / 4);
    const buffer = this.#bench.buffer(data, BUFFER.UNIFORM | BUFFER.STORAGE);
    const hasDynamicOffset = this.#dynamicLeft[space]-- > 0;
    const type = space === 'uniform' ? space : 'read-only-storage';
    const resource = { buffer, offset: hasDynamicOffset ? 0 : offset, size: 4 };
    return this.add(
      `var<${space}> $: u32`,
      { visibility, buffer: { type, hasDynamicOffset } },
      resource,
      hasDynamicOffset ? offset : undefined,
    );
  }

  /**
   * Adds bindings for a stage. Gives statements that add up `total` from all of them, and what it must be.
   * @param {number} visibility @param {Counts} counts
   */
  fill(visibility, { uniform = 0, storage = 0, texture = 0, sampler = 0, storageTexture = 0 }) {
    const bench = this.#bench;
    /** @type {(format: GPUTextureFormat, value: number, usage?: number) => GPUTextureView} */
    const viewOf = (format, value, usage) =>
      bench.fill(bench.texture(format, [1, 1], { usage }), Uint32Array.of(value)).createView();
    const samplers = times(sampler, (index) =>
      this.add(
        'var $: sampler',
        { visibility, sampler: {} },
        bench.device.createSampler({ lodMaxClamp: index + 1 }),
      ),
    );
    /** Each binds a value, and gives the expression that reads it. @type {((value: number) => string)[]} */
    const binders = [
      ...times(uniform, () => (/** @type {number} */ value) => this.#buffer(visibility, 'uniform', value)),
      ...times(storage, () => (/** @type {number} */ value) => this.#buffer(visibility, 'storage', value)),
      ...times(texture, (index) => (/** @type {number} */ value) => {
        const name = this.add(
          'var $: texture_2d<f32>',
          { visibility, texture: {} },
          viewOf('rgba8unorm', value),
        );
        const texel =
          index < sampler
            ? `textureSampleLevel(${name}, ${samplers[index]}, vec2(0.5), 0)`
            : `textureLoad(${name}, vec2(0), 0)`;
        return `pack4x8unorm(${texel})`;
      }),
      ...times(storageTexture, () => (/** @type {number} */ value) => {
        const layout = /** @type {const} */ ({
          visibility,
          storageTexture: { access: 'read-only', format: 'r32uint' },
        });
        const view = viewOf('r32uint', value, TEXTURE.STORAGE_BINDING);
        return `textureLoad(${this.add('var $: texture_storage_2d<r32uint, read>', layout, view)}, vec2(0)).r`;
      }),
    ];
    // Each has its own value and weight, so two that change places change the total.
    const values = binders.map((_, index) => 1000 * visibility + index);
    return {
      statements: `var total = 0u; ${binders.map((bind, index) => `total += ${index + 1} * ${bind(values[index])};`).join('\n')}`,
      total: sum(values.map((value, index) => (index + 1) * value)),
    };
  }

  finish() {
    const { device } = this.#bench;
    const groups = this.#groups.map((entries) =>
      entries.toSorted((a, b) => a.layout.binding - b.layout.binding),
    );
    const bindGroupLayouts = groups.map((entries) =>
      device.createBindGroupLayout({ entries: entries.map(({ layout }) => layout) }),
    );
    const setOn = (/** @type {GPUBindingCommandsMixin} */ pass) => {
      for (const [index, group] of groups.entries()) {
        const entries = group.map(({ layout, resource }) => ({ binding: layout.binding, resource }));
        const offsets = group.flatMap(({ offset }) => offset ?? []);
        pass.setBindGroup(
          index,
          device.createBindGroup({ layout: bindGroupLayouts[index], entries }),
          offsets,
        );
      }
    };
    return { layout: device.createPipelineLayout({ bindGroupLayouts }), setOn };
  }
}

/** @param {GPUSupportedLimits} limits */
const mostOf = (limits) => ({
  uniform: limits.maxUniformBuffersPerShaderStage,
  storage: limits.maxStorageBuffersPerShaderStage,
  texture: limits.maxSampledTexturesPerShaderStage,
  sampler: limits.maxSamplersPerShaderStage,
  storageTexture: limits.maxStorageTexturesPerShaderStage,
});

/** @param {Bench} bench @param {Counts} counts */
async function checkCompute(bench, counts) {
  const bindings = new Bindings(bench, bench.device.limits.maxBindGroups);
  const output = bench.buffer(4);
  const name = bindings.add(
    'var<storage, read_write> $: u32',
    { visibility: STAGE.COMPUTE, buffer: { type: 'storage' } },
    output,
  );
  const { statements, total } = bindings.fill(STAGE.COMPUTE, {
    ...counts,
    storage: (counts.storage ?? 1) - 1,
  });
  const { layout, setOn } = bindings.finish();
  const pipeline = await bench.computePipeline(
    `${bindings.declarations} @compute @workgroup_size(1) fn main() { ${statements} ${name} = total; }`,
    layout,
  );
  bench.submit((encoder) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    setOn(pass);
    pass.dispatchWorkgroups(1);
    pass.end();
  });
  bench.expect.equal(`the total of ${JSON.stringify(counts)}`, await bench.words(output), [total]);
}

/** @param {Bench} bench */
async function checkRender(bench) {
  const { limits } = bench.device;
  const slots = Math.min(limits.maxVertexBuffers, limits.maxVertexAttributes);
  const bindings = new Bindings(
    bench,
    Math.min(limits.maxBindGroups, limits.maxBindGroupsPlusVertexBuffers - slots),
  );
  const most = mostOf(limits);
  const vertex = bindings.fill(STAGE.VERTEX, {
    ...most,
    storage: limits.maxStorageBuffersInVertexStage,
    storageTexture: limits.maxStorageTexturesInVertexStage,
  });
  const fragment = bindings.fill(STAGE.FRAGMENT, {
    ...most,
    storage: limits.maxStorageBuffersInFragmentStage,
    storageTexture: limits.maxStorageTexturesInFragmentStage,
  });
  const code = `${bindings.declarations}
    struct Point { @builtin(position) position: vec4f, @location(0) @interpolate(flat) totals: vec2u }
    @vertex fn place(${times(slots, (slot) => `@location(${slot}) a${slot}: u32`)}) -> Point {
      ${vertex.statements}
      return Point(vec4f(0, 0, 0, 1), vec2(${times(slots, (slot) => `a${slot}`).join(' + ')}, total));
    }
    @fragment fn paint(point: Point) -> @location(0) vec4u { ${fragment.statements} return vec4(point.totals, total, 0); }`;
  const { layout, setOn } = bindings.finish();
  const pipeline = await bench.renderPipeline(code, {
    layout,
    primitive: { topology: 'point-list' },
    buffers: times(slots, (shaderLocation) => ({
      arrayStride: 4,
      attributes: [{ shaderLocation, offset: 0, format: 'uint32' }],
    })),
    targets: [{ format: 'rgba32uint' }],
  });
  const target = bench.target('rgba32uint', [1, 1]);
  const attributes = times(slots, (slot) => (slot + 1) ** 2);
  bench.render([target], (pass) => {
    pass.setPipeline(pipeline);
    setOn(pass);
    for (const [slot, value] of attributes.entries())
      pass.setVertexBuffer(slot, bench.buffer(Uint32Array.of(value), BUFFER.VERTEX));
    pass.draw(1);
  });
  const totals = new Uint32Array((await bench.texels(target, { bytes: 16 })).buffer);
  bench.expect.equal('the totals of the vertex buffers and of each stage', totals, [
    sum(attributes),
    vertex.total,
    fragment.total,
    0,
  ]);
}

/** @type {Check[]} */
module.exports = [
  {
    name: 'each kind',
    bestLimits: true,
    async run(bench) {
      const { uniform, storage, texture, sampler, storageTexture } = mostOf(bench.device.limits);
      for (const counts of [{ uniform }, { storage }, { texture, sampler }, { storageTexture }])
        await checkCompute(bench, counts);
    },
  },
  {
    name: 'all kinds in a compute pipeline',
    bestLimits: true,
    run: (bench) => checkCompute(bench, mostOf(bench.device.limits)),
  },
  { name: 'all kinds and all vertex buffers in a render pipeline', bestLimits: true, run: checkRender },
];
