// Copies and writes, on an encoder or on the queue.
import { QUEUE } from './draft.mjs';
import { srgbTwin } from './formats.mjs';
import { bytesFor, createTexture, findBuffer, findTexture, levelSize, levelsOf } from './resources.mjs';
import { Scope } from './scope.mjs';

/** @import { Draft } from './draft.mjs' */
/** @import { Aspect, Format } from './formats.mjs' */
/** @import { Texture } from './resources.mjs' */
/** @import { Encoder } from './timeline.mjs' */
/** @typedef {{ texture: Texture, mipLevel: number }} Level */

/** @type {(draft: Draft, usage: string, suits: (format: Format, samples: number) => boolean) => Level} */
function anyLevel(draft, usage, suits) {
  const { random, palette } = draft;
  const fitting = draft.textures.filter(
    (texture) =>
      !texture.destroyed && texture.usage.includes(usage) && suits(texture.format, texture.samples),
  );
  const formats = (random.chance(0.5) ? palette.attached : palette.formats).filter((format) =>
    suits(format, 1),
  );
  const texture =
    fitting.length > 0 && random.chance(0.75)
      ? random.pick(fitting)
      : createTexture(draft, { format: random.pick(formats), usage });
  return { texture, mipLevel: random.int(0, texture.mips - 1) };
}

/** @param {Texture} texture */
const isCopiedWhole = ({ format, samples }) => format.kind === 'depth-stencil' || samples > 1;

/** A size that fits in each of the levels. @type {(draft: Draft, ...levels: Level[]) => number[]} */
function chooseSize({ random }, ...levels) {
  const { texture } = levels[0];
  const sizes = levels.map((level) => levelSize(level.texture, level.mipLevel));
  const whole = random.chance(0.35);
  return [...texture.format.block, 1].map((step, axis) => {
    const most = Math.min(...sizes.map((size) => size[axis]));
    if (whole || (axis < 2 && isCopiedWhole(texture))) return most;
    return random.chance(0.01) ? 0 : random.edgy(step, most, step);
  });
}

/** @type {(draft: Draft, level: Level, size: number[]) => number[]} */
function chooseOrigin(draft, { texture, mipLevel }, size) {
  const room = levelSize(texture, mipLevel).map((length, axis) => Math.max(0, length - size[axis]));
  const steps = [...texture.format.block, 1];
  const origin = steps.map((step, axis) => draft.random.edgy(0, room[axis], step));
  if (draft.mistake('a copy leaves its texture')) {
    const axis = draft.random.int(0, 2);
    origin[axis] = room[axis] + steps[axis];
  }
  if (steps[0] > 1 && draft.mistake('a copy starts inside a block')) origin[0] += 1;
  return origin;
}

/**
 * A region of a texture, and how its bytes lie in memory.
 * @param {Draft} draft
 * @param {'COPY_SRC' | 'COPY_DST'} usage
 * @param {number} rowAlignment
 */
function linearCopy(draft, usage, rowAlignment) {
  const { random } = draft;
  /** @param {Aspect} aspect */
  const copyable = ({ bytes, writable }) => (usage === 'COPY_DST' ? writable : bytes > 0);
  const careless = draft.mistake('an aspect or a sample count that cannot be copied');
  const level = anyLevel(
    draft,
    usage,
    (format, samples) => careless || (samples === 1 && format.aspects.some(copyable)),
  );
  const { format, dimension } = level.texture;
  const aspect = random.pick(format.aspects.filter((each) => careless || copyable(each)));
  const named = aspect.name !== 'all' && (format.aspects.length > 1 || random.chance(0.5));
  const size = chooseSize(draft, level);
  const region = {
    ...level,
    origin: chooseOrigin(draft, level, size),
    aspect: named ? aspect.name : undefined,
  };

  const [rowBytes, rows, images] = [
    (size[0] / format.block[0]) * aspect.bytes,
    size[1] / format.block[1],
    size[2],
  ];
  const padding = random.chance(0.3) ? random.int(1, rowAlignment > 1 ? 2 : 300) : 0;
  const bytesPerRow = (Math.ceil(rowBytes / rowAlignment) + padding) * rowAlignment;
  const rowsPerImage = rows + (random.chance(0.3) ? random.int(1, 3) : 0);
  const lastImage = rows > 0 ? bytesPerRow * (rows - 1) + rowBytes : 0;
  const length = images > 0 ? bytesPerRow * rowsPerImage * (images - 1) + lastImage : 0;
  const strides = {
    bytesPerRow: rows <= 1 && images <= 1 && random.chance(0.5) ? undefined : bytesPerRow,
    rowsPerImage: images <= 1 && random.chance(0.5) ? undefined : rowsPerImage,
  };
  if (draft.mistake('rows are too short or misaligned')) strides.bytesPerRow = Math.max(0, rowBytes - 1);
  if (draft.mistake('images are too short')) strides.rowsPerImage = Math.max(0, rows - 1);
  const alignment = format.kind === 'depth-stencil' ? 4 : aspect.bytes;
  return { region, size, strides, length, alignment, dimension };
}

/** @type {(draft: Draft, encoder: Encoder, toTexture: boolean) => void} */
function copyWithBuffer(draft, encoder, toTexture) {
  const usage = toTexture ? 'COPY_SRC' : 'COPY_DST';
  const { region, size, strides, length, alignment, dimension } = linearCopy(
    draft,
    toTexture ? 'COPY_DST' : 'COPY_SRC',
    256,
  );
  const buffer = findBuffer(draft, new Scope(encoder.used), { usage, size: length });
  let offset = draft.random.edgy(0, buffer.size - length, alignment);
  if (draft.mistake('a copy leaves its buffer'))
    offset = (Math.floor((buffer.size - length) / alignment) + 1) * alignment;
  encoder.used.add(region.texture);
  const memory = { buffer, offset, ...strides };
  const method = toTexture ? 'copyBufferToTexture' : 'copyTextureToBuffer';
  const traits = [`${method} ${dimension}`, size.includes(0) && 'empty copy'];
  draft.call(encoder, method, toTexture ? [memory, region, size] : [region, memory, size], traits);
}

/** @type {(draft: Draft, encoder: Encoder) => void} */
export const copyBufferToTexture = (draft, encoder) => copyWithBuffer(draft, encoder, true);
/** @type {(draft: Draft, encoder: Encoder) => void} */
export const copyTextureToBuffer = (draft, encoder) => copyWithBuffer(draft, encoder, false);

/** @param {Draft} draft */
export function writeTexture(draft) {
  const { region, size, strides, length, dimension } = linearCopy(draft, 'COPY_DST', 1);
  const offset = draft.random.pick([0, 0, 1, 7, 256]);
  const spare = length > 0 && draft.mistake('too little data') ? -1 : draft.random.pick([0, 0, 5]);
  const args = [region, draft.pattern(offset + length + spare), { offset, ...strides }, size];
  draft.call(QUEUE, 'writeTexture', args, [`writeTexture ${dimension}`, size.includes(0) && 'empty copy']);
}

/** @type {(draft: Draft, encoder: Encoder) => void} */
export function copyTextureToTexture(draft, encoder) {
  const { random } = draft;
  const source = anyLevel(draft, 'COPY_SRC', () => true);
  const { format, samples, dimension } = source.texture;
  const level = isCopiedWhole(source.texture)
    ? levelSize(source.texture, source.mipLevel).slice(0, 2)
    : undefined;
  const need = { format: random.maybe(0.3, srgbTwin(format)) ?? format, usage: 'COPY_DST', samples, level };
  if (samples === 1 && !level && draft.mistake('a copy between formats'))
    need.format = random.pick(draft.palette.formats);
  const overlapping = draft.mistake('a copy within one subresource');
  const layered = dimension === '2d' && source.texture.size[2] > 1;
  const destination = findTexture(draft, need, (texture) => {
    const mipLevel = random.pick(levelsOf(texture, level));
    const same = texture === source.texture && mipLevel === source.mipLevel;
    return !same || layered || overlapping ? { texture, mipLevel } : undefined;
  });

  const within = destination.texture === source.texture;
  const oneLevel = within && destination.mipLevel === source.mipLevel && !overlapping;
  const size = chooseSize(draft, source, destination);
  if (oneLevel) size[2] = Math.min(size[2], source.texture.size[2] >> 1);
  const [from, to] = [source, destination].map((each) => ({
    ...each,
    origin: chooseOrigin(draft, each, size),
  }));
  if (oneLevel) {
    const low = random.int(0, source.texture.size[2] - 2 * size[2]);
    const high = random.int(low + size[2], source.texture.size[2] - size[2]);
    [from.origin[2], to.origin[2]] = random.shuffled([low, high]);
  }
  encoder.used.add(from.texture).add(to.texture);
  draft.call(
    encoder,
    'copyTextureToTexture',
    [from, to, size],
    [
      `copyTextureToTexture ${dimension} to ${to.texture.dimension}`,
      within && 'copy within a texture',
      size.includes(0) && 'empty copy',
    ],
  );
}

/** @type {(draft: Draft, room: number, size: number) => number} */
function chooseOffset(draft, room, size) {
  if (draft.mistake('a range leaves its buffer')) return room - size + 4;
  return draft.random.edgy(0, room - size, 4) + (draft.mistake('a misaligned offset') ? 2 : 0);
}

/** @type {(draft: Draft, scope: Scope) => import('./resources.mjs').Buffer} */
function anyDestination(draft, scope) {
  const contents = draft.random.chance(0.15) ? 'counts' : 'data';
  return findBuffer(draft, scope, { usage: 'COPY_DST', size: 4, writes: true, contents });
}

/** @type {(draft: Draft, encoder: Encoder) => void} */
export function copyBufferToBuffer(draft, encoder) {
  const scope = new Scope(encoder.used);
  const to = anyDestination(draft, scope);
  const from = findBuffer(draft, scope, { usage: 'COPY_SRC', size: 4, contents: to.contents });
  const size = draft.random.int(0, Math.min(from.size, to.size), 4);
  const args = [from, chooseOffset(draft, from.size, size), to, chooseOffset(draft, to.size, size), size];
  draft.call(encoder, 'copyBufferToBuffer', args, ['copyBufferToBuffer']);
}

/** @type {(draft: Draft, encoder: Encoder) => void} */
export function clearBuffer(draft, encoder) {
  const buffer = anyDestination(draft, new Scope(encoder.used));
  const size = draft.random.int(0, buffer.size, 4);
  const args = [buffer, chooseOffset(draft, buffer.size, size), draft.random.maybe(0.8, size)];
  draft.call(encoder, 'clearBuffer', args, ['clearBuffer']);
}

/** @param {Draft} draft */
export function writeBuffer(draft) {
  const buffer = anyDestination(draft, new Scope(new Set()));
  const size = draft.random.int(0, buffer.size, 4);
  const skipped = draft.random.pick([0, 0, 4, 12]);
  const length = draft.mistake('a write of part of a word') ? size + 1 : size;
  const data = bytesFor(draft, buffer, skipped + size + 4);
  draft.call(QUEUE, 'writeBuffer', [buffer, chooseOffset(draft, buffer.size, size), data, skipped, length]);
}
