// Sets a pipeline and its bind groups on a pass or a bundle.
import { DEVICE, js } from './draft.mjs';
import { groupsOf, pipelineIn } from './pipelines.mjs';
import { findBuffer, findTexture } from './resources.mjs';

/** @import { Binding, BufferBinding, StorageTextureBinding, TextureBinding } from './bindings.mjs' */
/** @import { Draft, Expression } from './draft.mjs' */
/** @import { Pipeline } from './palette.mjs' */
/** @import { Texture } from './resources.mjs' */
/** @import { Access, Scope } from './scope.mjs' */
/** @typedef {Expression & { accesses: Access[], rooms: number[] }} BindGroup with the most that each dynamic offset may be */

const ALIGNMENT = 256;

/** @type {(texture: Texture, view: object) => Expression} */
export const viewOf = (texture, view) => ({ js: `${texture.js}.createView(${js(view)})` });

/** @type {(draft: Draft, scope: Scope, binding: BufferBinding) => { resource: object, room: number }} */
function bufferResource(draft, scope, { type, size: least, dynamic }) {
  const { random } = draft;
  const usage = type === 'uniform' ? 'UNIFORM' : 'STORAGE';
  const buffer = findBuffer(draft, scope, {
    usage,
    size: least + (dynamic ? ALIGNMENT : 0),
    writes: type === 'storage',
  });
  const offset = random.edgy(0, dynamic ? (buffer.size - least) >> 1 : buffer.size - least, ALIGNMENT);
  const rest = buffer.size - offset;
  let size = random.int(least, Math.min(rest, least + 200), 4);
  if (draft.mistake('a binding is too small')) size = least - 4;
  const toTheEnd = !dynamic && rest <= 65536 && size >= least && random.chance(0.3);
  return { resource: { buffer, offset, size: toTheEnd ? undefined : size }, room: rest - size };
}

/** @type {(draft: Draft, scope: Scope, binding: TextureBinding | StorageTextureBinding) => Expression} */
function textureResource(draft, scope, binding) {
  const { random } = draft;
  const { format, dimension } = binding;
  const storage = binding.kind === 'storage-texture';
  const writes = storage && binding.access !== 'read-only';
  const cube = dimension.startsWith('cube');
  const need = {
    format,
    usage: storage ? 'STORAGE_BINDING' : 'TEXTURE_BINDING',
    dimension: dimension === '1d' || dimension === '3d' ? dimension : /** @type {const} */ ('2d'),
    samples: storage ? 1 : binding.samples,
    cube,
    viewed: !storage,
  };
  const aspect = binding.aspect.name === 'all' ? undefined : binding.aspect.name;
  const careless = draft.mistake('a texture is used in two ways at once');
  return findTexture(draft, need, (texture) => {
    const mipLevelCount = storage ? 1 : random.edgy(1, texture.mips);
    const baseMipLevel = random.int(0, texture.mips - mipLevelCount);
    const [unit, available] = [cube ? 6 : 1, dimension === '3d' ? 1 : texture.size[2]];
    const arrayLayerCount = dimension.endsWith('array') ? random.edgy(unit, available, unit) : unit;
    const baseArrayLayer = random.int(0, available - arrayLayerCount);
    const layers = dimension === '3d' ? undefined : [baseArrayLayer, arrayLayerCount];
    const access = { resource: texture, writes, mips: [baseMipLevel, mipLevelCount], layers, aspect };
    if (!scope.allows(access) && !careless) return undefined;
    scope.add(access);
    const view = { dimension, aspect, baseMipLevel, mipLevelCount, baseArrayLayer, arrayLayerCount };
    if (draft.mistake('a view leaves its texture')) view.baseMipLevel = texture.mips - mipLevelCount + 1;
    return viewOf(texture, { format: texture.format === format ? undefined : format.name, ...view });
  });
}

/** @type {(draft: Draft, binding: TextureBinding) => Expression} */
function samplerFor(draft, { aspect }) {
  // A driver compiles a function for each sampler, so there are few.
  const filter = draft.random.maybe(0.3, 'linear');
  const descriptor =
    aspect.sampleType === 'depth'
      ? { compare: 'less' }
      : { magFilter: filter, minFilter: filter, addressModeU: 'repeat', addressModeV: 'mirror-repeat' };
  return draft.once(js(descriptor), () => draft.define('sampler', DEVICE, 'createSampler', [descriptor]));
}

/** @type {(draft: Draft, scope: Scope, layout: Expression, bindings: Binding[]) => BindGroup} */
function createBindGroup(draft, scope, layout, bindings) {
  const before = scope.accesses.length;
  const entries = [];
  const rooms = [];
  for (const entry of bindings.toSorted((a, b) => a.binding - b.binding)) {
    const { binding } = entry;
    if (entry.kind === 'buffer') {
      const { resource, room } = bufferResource(draft, scope, entry);
      entries.push({ binding, resource });
      if (entry.dynamic) rooms.push(room);
    } else {
      entries.push({ binding, resource: textureResource(draft, scope, entry) });
      if (entry.kind === 'texture' && entry.sampled)
        entries.push({ binding: binding + 1, resource: samplerFor(draft, entry) });
    }
  }
  if (draft.mistake('a bind group lacks an entry')) entries.pop();
  const traits = bindings.map(({ kind }) => `bound ${kind}`);
  const group = draft.define(
    'group',
    DEVICE,
    'createBindGroup',
    [{ layout, entries: draft.random.shuffled(entries) }],
    traits,
  );
  return { ...group, accesses: scope.accesses.slice(before), rooms };
}

/** @type {(draft: Draft, pass: Expression, scope: Scope, pipeline: Pipeline) => void} */
export function setPipelineAndGroups(draft, pass, scope, pipeline) {
  const { random } = draft;
  const created = pipelineIn(draft, pipeline);
  const pipelineFirst = random.chance(0.7);
  if (pipelineFirst && !draft.mistake('no pipeline is set')) draft.call(pass, 'setPipeline', [created]);
  groupsOf(pipeline).forEach((bindings, index) => {
    if (bindings.length === 0) return;
    const earlier = draft.once(bindings[0], () => /** @type {BindGroup[]} */ ([]));
    let group = earlier.find(({ accesses }) =>
      accesses.every((access) => !access.resource.destroyed && scope.allows(access)),
    );
    if (group && random.chance(0.6)) {
      for (const access of group.accesses) scope.add(access);
    } else {
      group = createBindGroup(draft, scope, created.layouts[index], bindings);
      earlier.unshift(group);
    }
    const offsets = group.rooms.map((room) => random.edgy(0, room, ALIGNMENT));
    if (offsets.length > 0 && draft.mistake('a dynamic offset is too large')) {
      offsets[0] = (Math.floor(group.rooms[0] / ALIGNMENT) + 1) * ALIGNMENT;
    }
    const traits = [offsets.length > 0 && 'dynamic offsets'];
    draft.call(pass, 'setBindGroup', [index, group, offsets.length > 0 ? offsets : undefined], traits);
  });
  if (!pipelineFirst) draft.call(pass, 'setPipeline', [created]);
}
