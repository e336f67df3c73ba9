// The order of a program: encoders record side by side, and the queue is used between their commands.
import * as copies from './copies.mjs';
import { DEVICE, js, QUEUE, READER } from './draft.mjs';
import { computePass } from './draws.mjs';
import { scalarOf } from './formats.mjs';
import { renderPass, resolveQuerySet } from './render-pass.mjs';
import { fillMapping, levelSize } from './resources.mjs';

/** @import { Draft, Expression } from './draft.mjs' */
/** @import { Buffer, Texture } from './resources.mjs' */
/** @typedef {Expression & { used: Set<Buffer | Texture> }} Encoder or the command buffer that it gave */

/** @type {[number, (draft: Draft, encoder: Encoder) => Generator<void> | void][]} */
const COMMANDS = [
  [7, renderPass],
  [2.5, computePass],
  [4, copies.copyTextureToTexture],
  [2, copies.copyBufferToTexture],
  [2, copies.copyTextureToBuffer],
  [1.2, copies.copyBufferToBuffer],
  [0.6, copies.clearBuffer],
  [0.3, resolveQuerySet],
];

/** Pauses wherever other work may come between. @type {(draft: Draft, encoder: Encoder) => Generator<void>} */
function* record(draft, encoder) {
  for (let commands = draft.random.int(1, 3); commands > 0; commands--) {
    yield* draft.random.weighted(COMMANDS)(draft, encoder) ?? [];
    yield;
  }
}

/** @type {(draft: Draft, buffer: Buffer, whole: boolean) => void} */
function map(draft, buffer, whole) {
  const offset = whole ? 0 : draft.random.edgy(0, buffer.size, 8);
  const size = whole ? buffer.size : draft.random.edgy(0, buffer.size - offset, 4);
  const reading = buffer.usage.includes('MAP_READ');
  const mode = reading === draft.mistake('a mapping in the wrong mode') ? 'WRITE' : 'READ';
  draft.add(`await ${buffer.js}.mapAsync(GPUMapMode.${mode}, ${offset}, ${size})`, ['mapAsync']);
  if (reading) {
    const name = `${buffer.js} at step ${draft.steps.length}`;
    draft.call(READER, 'keep', [name, { js: `${buffer.js}.getMappedRange(${offset}, ${size})` }]);
  } else {
    fillMapping(draft, buffer, offset, size);
  }
  if (!draft.mistake('a buffer stays mapped')) draft.call(buffer, 'unmap');
}

/** @param {Draft} draft */
function mapAny(draft) {
  const mappable = draft.buffers.filter(({ usage, destroyed }) => !destroyed && usage[0].startsWith('MAP'));
  if (mappable.length > 0) map(draft, draft.random.pick(mappable), false);
}

/** @type {(draft: Draft, unsubmitted: Encoder[]) => void} */
function destroyAny(draft, unsubmitted) {
  const early = draft.mistake('a resource is destroyed before its submission');
  const candidates = [...draft.buffers, ...draft.textures].filter(
    (resource) => unsubmitted.some(({ used }) => used.has(resource)) === early,
  );
  if (candidates.length === 0) return;
  const resource = draft.random.pick(candidates);
  resource.destroyed = true;
  draft.call(resource, 'destroy', [], ['destroy']);
}

/** @param {Draft} draft */
function readEverything(draft) {
  for (const buffer of draft.buffers.filter(({ destroyed }) => !destroyed)) {
    if (buffer.usage.includes('MAP_READ')) map(draft, buffer, true);
    else draft.call(READER, buffer.contents === 'queries' ? 'queries' : 'buffer', [buffer.js, buffer]);
  }
  for (const texture of draft.textures.filter(({ destroyed }) => !destroyed)) {
    const { aspects, block } = texture.format;
    for (const aspect of aspects) {
      for (let mipLevel = 0; mipLevel < texture.mips; mipLevel++) {
        const name = `${texture.js} level ${mipLevel}${aspect.name === 'all' ? '' : ` ${aspect.name}`}`;
        const source = { texture, mipLevel, aspect: aspect.name };
        const size = levelSize(texture, mipLevel);
        if (texture.samples > 1 || aspect.bytes === 0)
          draft.call(READER, 'load', [name, source, size, scalarOf(aspect)]);
        else
          draft.call(READER, 'copy', [
            name,
            source,
            size,
            (size[0] / block[0]) * aspect.bytes,
            size[1] / block[1],
          ]);
      }
    }
  }
}

/** @param {Draft} draft */
export function writeProgram(draft) {
  const { random } = draft;
  let unopened = random.int(2, 4);
  /** @type {(Encoder & { recording: Generator<void> })[]} */
  const open = [];
  /** @type {Encoder[]} */
  let finished = [];

  const begin = () => {
    unopened--;
    const encoder = { ...draft.define('encoder', DEVICE, 'createCommandEncoder'), used: new Set() };
    open.push({ ...encoder, recording: record(draft, encoder) });
  };
  const proceed = () => {
    const encoder = random.pick(open);
    if (!encoder.recording.next().done) return;
    open.splice(open.indexOf(encoder), 1);
    finished.push({ ...draft.define('commands', encoder, 'finish'), used: encoder.used });
  };
  const submit = () => {
    finished = random.shuffled(finished);
    const batch = finished.splice(0, random.edgy(1, finished.length));
    if (draft.mistake('a command buffer is submitted twice')) batch.push(batch[0]);
    draft.add(`${QUEUE.js}.submit(${js(batch)})`);
  };
  while (unopened + open.length + finished.length > 0) {
    random.weighted([
      [unopened > 0 ? 3 : 0, begin],
      [open.length > 0 ? 12 : 0, proceed],
      [finished.length === 0 ? 0 : unopened + open.length > 0 ? 1.5 : 8, submit],
      [0.7, () => copies.writeBuffer(draft)],
      [0.9, () => copies.writeTexture(draft)],
      [0.8, () => mapAny(draft)],
      [0.4, () => destroyAny(draft, [...open, ...finished])],
      [0.1, () => draft.add(`await ${QUEUE.js}.onSubmittedWorkDone()`)],
    ])();
  }
  readEverything(draft);
}
