// Creates a pipeline of the palette in a program.
import { DEVICE } from './draft.mjs';
import { COMMON } from './shaders.mjs';

/** @import { Binding } from './bindings.mjs' */
/** @import { Draft, Expression } from './draft.mjs' */
/** @import { Pipeline, RenderPipeline } from './palette.mjs' */
/** @typedef {Expression & { layouts: Expression[] }} Created */

/** The bindings of each group, of which some may be empty. @param {Pipeline} pipeline */
export function groupsOf({ bindings }) {
  const length = Math.max(-1, ...bindings.map(({ group }) => group)) + 1;
  return Array.from({ length }, (_, index) => bindings.filter(({ group }) => group === index));
}

/** @param {Binding} entry */
function layoutEntries(entry) {
  const stages = Object.keys(entry.uses).map((stage) => `GPUShaderStage.${stage.toUpperCase()}`);
  const slot = { binding: entry.binding, visibility: { js: stages.join(' | ') } };
  if (entry.kind === 'buffer') {
    const minBindingSize = entry.binding % 4 === 0 ? entry.size : undefined;
    return [{ ...slot, buffer: { type: entry.type, hasDynamicOffset: entry.dynamic, minBindingSize } }];
  }
  const viewDimension = entry.dimension;
  if (entry.kind === 'storage-texture') {
    return [{ ...slot, storageTexture: { access: entry.access, format: entry.format.name, viewDimension } }];
  }
  const asDepth = Object.values(entry.uses)[0].declarations[0].includes('texture_depth');
  const multisampled = entry.samples > 1;
  const own = entry.aspect.sampleType;
  const unfilterable = own === 'depth' ? !asDepth : own === 'float' && multisampled;
  const texture = { sampleType: unfilterable ? 'unfilterable-float' : own, viewDimension, multisampled };
  const sampler = {
    ...slot,
    binding: entry.binding + 1,
    sampler: { type: asDepth ? 'comparison' : 'filtering' },
  };
  return [{ ...slot, texture }, ...(entry.sampled ? [sampler] : [])];
}

/** Trailing nulls do not count when layouts are compared. @type {<T>(draft: Draft, slots: T[]) => (T | null)[]} */
export const withTrailingNulls = ({ random }, slots) => (random.chance(0.07) ? [...slots, null] : slots);

/** @type {(draft: Draft, pipeline: Pipeline | RenderPipeline) => Created} */
function create(draft, pipeline) {
  const groups = groupsOf(pipeline);
  const explicit = (pipeline.automatic ? [] : groups).map((bindings) => {
    const entries = bindings.flatMap((binding) => /** @type {object[]} */ (layoutEntries(binding)));
    if (entries.length > 0 && draft.mistake('a layout lacks a binding')) entries.shift();
    return draft.define('layout', DEVICE, 'createBindGroupLayout', [{ entries }]);
  });
  const layout = pipeline.automatic
    ? 'auto'
    : draft.define('layout', DEVICE, 'createPipelineLayout', [{ bindGroupLayouts: explicit }]);

  const sources = Object.values(pipeline.stages);
  /** @param {{ code: string }[]} parts */
  const compile = (parts) =>
    draft.define('module', DEVICE, 'createShaderModule', [
      { code: COMMON + parts.map(({ code }) => code).join('') },
    ]);
  const shared = pipeline.oneModule ? compile(sources) : undefined;
  const [first, fragment] = sources.map((source) => ({
    module: shared ?? compile([source]),
    constants: source.constants,
  }));

  const acrossStages = pipeline.bindings.some(({ uses }) => Object.keys(uses).length > 1);
  const traits = [pipeline.automatic && acrossStages && 'automatic layout across stages'];
  let created;
  if ('targets' in pipeline) {
    const { buffers, targets, primitive, depthStencil, multisample } = pipeline;
    const descriptor = {
      layout,
      vertex: { ...first, buffers },
      fragment: fragment && {
        ...fragment,
        targets:
          targets.length === 1 && pipeline.oneModule && primitive.frontFace ? [...targets, null] : targets,
      },
      primitive,
      depthStencil,
      multisample: draft.mistake('the wrong sample count') ? { count: multisample ? 1 : 4 } : multisample,
    };
    if (depthStencil?.stencilReadMask === 0 && depthStencil.stencilWriteMask === 0)
      traits.push('stencil masks of 0');
    created = draft.define('pipeline', DEVICE, 'createRenderPipeline', [descriptor], traits);
  } else {
    created = draft.define('pipeline', DEVICE, 'createComputePipeline', [{ layout, compute: first }]);
  }
  const layouts = groups.map(
    (_, index) => explicit[index] ?? { js: `${created.js}.getBindGroupLayout(${index})` },
  );
  return { ...created, layouts };
}

/** @type {(draft: Draft, pipeline: Pipeline) => Created} */
export const pipelineIn = (draft, pipeline) => draft.once(pipeline, () => create(draft, pipeline));
