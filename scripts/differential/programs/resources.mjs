// Finds a buffer or a texture for a command: mostly one that the program has, so that commands meet.
import { DEVICE, js, QUEUE } from './draft.mjs';
import { srgbTwin } from './formats.mjs';

/** @import { Draft, Expression } from './draft.mjs' */
/** @import { Format } from './formats.mjs' */
/** @import { Scope } from './scope.mjs' */

/**
 * @typedef {'data' | 'counts' | 'queries'} Contents Counts are words of at most `MAX_COUNT`, and so are in bounds
 *   as indices and as indirect arguments. Of the results of queries, only being zero or not is defined.
 * @typedef {Expression & { size: number, usage: string[], contents: Contents, destroyed?: boolean }} Buffer
 *
 * @typedef {object} TextureShape
 * @property {Format} format
 * @property {GPUTextureDimension} dimension
 * @property {number[]} size
 * @property {number} mips
 * @property {number} samples
 * @typedef {Expression & TextureShape & { usage: string[], viewFormats: Format[], destroyed?: boolean }} Texture
 */

export const MAX_COUNT = 6;
const REUSE = 0.85;

const BUFFER_USAGES = {
  data: ['COPY_DST', 'UNIFORM', 'STORAGE', 'VERTEX'],
  counts: ['COPY_DST', 'INDEX', 'INDIRECT'],
  queries: ['COPY_DST'],
};

/** @type {(namespace: string, names: string[]) => Expression} */
const flags = (namespace, names) => ({ js: names.map((name) => `${namespace}.${name}`).join(' | ') || '0' });

/**
 * Bytes that a buffer may hold.
 * @type {(draft: Draft, buffer: Buffer, length: number) => Expression}
 */
export function bytesFor(draft, buffer, length) {
  if (buffer.contents !== 'counts') return draft.pattern(length);
  return { js: `counts(${draft.random.int(1, 999)}, ${length}, ${MAX_COUNT})` };
}

/** @type {(draft: Draft, needed: string, least: number, contents: Contents) => Buffer} */
export function createBuffer(draft, needed, least, contents) {
  const { random } = draft;
  const spare = random.weighted([
    [2, 0],
    [3, 64],
    [6, 2048],
    [0.4, 40_000],
  ]);
  const size = Math.ceil(least / 4) * 4 + random.int(0, spare, 4);
  let usage = [...new Set([needed, 'COPY_SRC', ...BUFFER_USAGES[contents].filter(() => random.chance(0.8))])];
  if (contents === 'data' && random.chance(0.25)) {
    if (needed === 'COPY_DST') usage = ['MAP_READ', needed];
    if (needed === 'COPY_SRC') usage = ['MAP_WRITE', needed];
  }
  const given = draft.mistake('a buffer lacks a usage') ? usage.filter((name) => name !== needed) : usage;
  const mappedAtCreation = random.maybe(usage.includes('COPY_DST') ? 0.25 : 0.7, true);
  const descriptor = { size, usage: flags('GPUBufferUsage', given), mappedAtCreation };
  const buffer = { ...draft.define('buffer', DEVICE, 'createBuffer', [descriptor]), size, usage, contents };
  if (mappedAtCreation) {
    if (random.chance(0.85)) fillMapping(draft, buffer, 0, size);
    if (!draft.mistake('a buffer stays mapped from its creation')) draft.call(buffer, 'unmap');
  } else if (usage.includes('COPY_DST') && random.chance(contents === 'counts' ? 0.9 : 0.6)) {
    draft.call(QUEUE, 'writeBuffer', [buffer, 0, bytesFor(draft, buffer, size)]);
  }
  draft.buffers.push(buffer);
  return buffer;
}

/** @type {(draft: Draft, buffer: Buffer, offset: number, size: number) => void} */
export function fillMapping(draft, buffer, offset, size) {
  const bytes = js(bytesFor(draft, buffer, size));
  draft.add(`new Uint8Array(${buffer.js}.getMappedRange(${offset}, ${size})).set(${bytes})`);
}

/**
 * @param {Draft} draft
 * @param {Scope} scope which gets the access
 * @param {{ usage: string, size: number, writes?: boolean, contents?: Contents }} need
 */
export function findBuffer(draft, scope, { usage, size, writes = false, contents = 'data' }) {
  const careless = scope.accesses.length > 0 && draft.mistake('a buffer is used in two ways at once');
  const fitting = draft.buffers.filter(
    (resource) =>
      !resource.destroyed &&
      resource.contents === contents &&
      resource.size >= size &&
      resource.usage.includes(usage) &&
      scope.allows({ resource, writes }) !== careless,
  );
  const reused = fitting.length > 0 && draft.random.chance(REUSE);
  const resource = reused ? draft.random.pick(fitting) : createBuffer(draft, usage, size, contents);
  scope.add({ resource, writes });
  return resource;
}

/** The size of a level, in whole blocks. @type {(texture: TextureShape, mip: number) => number[]} */
export function levelSize({ size, dimension, format }, mip) {
  const [width, height, depth] = size.map((length) => Math.max(1, length >> mip));
  const [across, down] = format.block;
  const layers = dimension === '3d' ? depth : size[2];
  return [Math.ceil(width / across) * across, Math.ceil(height / down) * down, layers];
}

/**
 * @typedef {object} TextureNeed
 * @property {Format} format
 * @property {string} usage
 * @property {GPUTextureDimension} [dimension]
 * @property {number} [samples]
 * @property {number[]} [level] the width and height that one of its levels must have
 * @property {boolean} [cube]
 * @property {boolean} [viewed] whether it is enough that a view can have the format
 */

/** @type {(draft: Draft, need: TextureNeed) => TextureShape} */
function chooseShape({ random, size: common }, { format, usage, samples = 1, level, cube, ...need }) {
  const dimensions = format.dimensions.filter((name) => name !== '1d' || usage !== 'RENDER_ATTACHMENT');
  const flat = samples > 1 || random.chance(0.4);
  const dimension = need.dimension ?? (flat ? '2d' : random.pick(dimensions));
  const base = level ?? (random.chance(0.7) ? common : common.map((side) => random.int(1, side + 4)));
  if (dimension === '1d') return { format, dimension, size: [base[0], 1, 1], mips: 1, samples };
  if (samples > 1) return { format, dimension, size: [...base, 1], mips: 1, samples };

  const mip =
    base[0] * base[1] > 400
      ? 0
      : random.weighted([
          [6, 0],
          [3, 1],
          [1, 2],
        ]);
  const size = base.map((side, axis) => {
    const length = (side << mip) + random.int(0, (1 << mip) - 1);
    return Math.ceil(length / format.block[axis]) * format.block[axis];
  });
  if (cube) size.splice(1, 1, size[0], random.pick([6, 7, 12]));
  else size.push(dimension === '2d' && random.chance(0.4) ? 1 : random.int(1, random.chance(0.9) ? 4 : 9));
  const most = 32 - Math.clz32(Math.max(...size.slice(0, dimension === '3d' ? 3 : 2)));
  return { format, dimension, size, mips: Math.min(most, mip + random.pick([1, 1, 2, 3])), samples };
}

/** @type {(draft: Draft, need: TextureNeed) => Texture} */
export function createTexture(draft, need) {
  const { random } = draft;
  const twin = srgbTwin(need.format);
  const swapped = twin && need.viewed && random.chance(0.3);
  const shape = chooseShape(draft, swapped ? { ...need, format: twin } : need);
  const { format, dimension, size, mips, samples } = shape;
  const viewFormats = swapped ? [need.format] : twin && random.chance(0.4) ? [twin] : [];

  const optional = ['COPY_DST', 'TEXTURE_BINDING'];
  if (format.can.has('render') && dimension !== '1d') optional.push('RENDER_ATTACHMENT');
  if (format.can.has('store') && samples === 1 && viewFormats.length === 0) optional.push('STORAGE_BINDING');
  const required = [need.usage, 'COPY_SRC'];
  if (samples > 1) required.push('RENDER_ATTACHMENT');
  if (samples > 1 || format.aspects[0].bytes === 0) required.push('TEXTURE_BINDING');
  const usage = [...new Set([...required, ...optional.filter(() => random.chance(0.75))])];

  const given = draft.mistake('a texture lacks a usage')
    ? usage.filter((name) => name !== need.usage)
    : usage;
  const listed = viewFormats.length > 0 && !(swapped && draft.mistake('a view format is not listed'));
  const descriptor = {
    format: format.name,
    dimension: dimension === '2d' ? undefined : dimension,
    size,
    mipLevelCount: draft.mistake('too many mip levels') ? 12 : mips > 1 ? mips : undefined,
    sampleCount: samples > 1 ? samples : undefined,
    usage: flags('GPUTextureUsage', given),
    viewFormats: listed ? viewFormats.map(({ name }) => name) : undefined,
  };
  const traits = [format.kind !== 'color' && format.kind, samples > 1 && 'multisampled'];
  const variable = draft.define('texture', DEVICE, 'createTexture', [descriptor], traits);
  const texture = { ...variable, ...shape, usage, viewFormats };
  draft.textures.push(texture);
  if (usage.includes('COPY_DST') && samples === 1 && random.chance(0.55)) fillTexture(draft, texture);
  return texture;
}

/** @type {(draft: Draft, texture: Texture) => void} */
function fillTexture(draft, texture) {
  const { aspects, block } = texture.format;
  for (const { name, bytes } of aspects.filter(({ writable }) => writable)) {
    for (let mipLevel = 0; mipLevel < texture.mips; mipLevel++) {
      const size = levelSize(texture, mipLevel);
      const layout = { bytesPerRow: (size[0] / block[0]) * bytes, rowsPerImage: size[1] / block[1] };
      const data = draft.pattern(layout.bytesPerRow * layout.rowsPerImage * size[2]);
      const aspect = name === 'all' ? undefined : name;
      draft.call(QUEUE, 'writeTexture', [{ texture, mipLevel, aspect }, data, layout, size]);
    }
  }
}

/** The levels that have a width and height, or all. @type {(texture: Texture, level?: number[]) => number[]} */
export function levelsOf(texture, level) {
  return Array.from({ length: texture.mips }, (_, mip) => mip).filter(
    (mip) => !level || level.every((length, axis) => levelSize(texture, mip)[axis] === length),
  );
}

/**
 * Offers textures that meet the need to `choose`, until it takes one. It must take a new one.
 * @template T
 * @param {Draft} draft
 * @param {TextureNeed} need
 * @param {(texture: Texture) => T | undefined} choose
 * @returns {T}
 */
export function findTexture(draft, need, choose) {
  const fitting = draft.textures.filter(
    (texture) =>
      !texture.destroyed &&
      (texture.format === need.format || (need.viewed && texture.viewFormats.includes(need.format))) &&
      texture.usage.includes(need.usage) &&
      texture.samples === (need.samples ?? 1) &&
      texture.dimension === (need.dimension ?? texture.dimension) &&
      (need.usage !== 'RENDER_ATTACHMENT' || texture.dimension !== '1d') &&
      (!need.cube || (texture.size[0] === texture.size[1] && texture.size[2] >= 6)) &&
      levelsOf(texture, need.level).length > 0,
  );
  for (const texture of draft.random.chance(REUSE) ? draft.random.shuffled(fitting) : []) {
    const chosen = choose(texture);
    if (chosen) return chosen;
  }
  return /** @type {T} */ (choose(createTexture(draft, need)));
}
