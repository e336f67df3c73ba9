// Draws and dispatches, with the state that they need.
import { setPipelineAndGroups } from './bind-groups.mjs';
import { MAX_STRIDE } from './palette.mjs';
import { findBuffer, MAX_COUNT } from './resources.mjs';
import { Scope } from './scope.mjs';

/** @import { Draft, Expression } from './draft.mjs' */
/** @import { RenderPipeline } from './palette.mjs' */
/** @import { Encoder } from './timeline.mjs' */

/** A first element and a count, or an index and a base vertex, reach no further. */
const ELEMENTS = 2 * MAX_COUNT + 1;

/** @type {(draft: Draft, scope: Scope, words: number) => unknown[]} */
function indirectArguments(draft, scope, words) {
  const buffer = findBuffer(draft, scope, { usage: 'INDIRECT', size: 4 * words, contents: 'counts' });
  const last = buffer.size - 4 * words;
  return [
    buffer,
    draft.mistake('indirect arguments leave their buffer') ? last + 4 : draft.random.edgy(0, last, 4),
  ];
}

/** @type {(draft: Draft, pass: Expression, scope: Scope, pipeline: RenderPipeline) => void} */
export function draw(draft, pass, scope, pipeline) {
  const { random } = draft;
  setPipelineAndGroups(draft, pass, scope, pipeline);
  pipeline.buffers.forEach((_, slot) => {
    const size = ELEMENTS * MAX_STRIDE;
    const buffer = findBuffer(draft, scope, { usage: 'VERTEX', size });
    const offset =
      random.edgy(0, buffer.size - size, 4) + (draft.mistake('a misaligned vertex buffer') ? 2 : 0);
    draft.call(pass, 'setVertexBuffer', [slot, buffer, offset, random.maybe(0.4, size)]);
  });
  const indexed = random.chance(0.4);
  if (indexed) {
    const format = pipeline.primitive.stripIndexFormat ?? random.pick(['uint16', 'uint32']);
    const size = ELEMENTS * 4;
    const buffer = findBuffer(draft, scope, { usage: 'INDEX', size, contents: 'counts' });
    const offset = random.edgy(0, buffer.size - size, format === 'uint16' ? 2 : 4);
    draft.call(pass, 'setIndexBuffer', [buffer, format, offset, random.maybe(0.4, size)]);
  }
  for (let draws = random.pick([1, 1, 2]); draws > 0; draws--) {
    const method = indexed ? 'drawIndexed' : 'draw';
    if (random.chance(0.25)) {
      draft.call(pass, `${method}Indirect`, indirectArguments(draft, scope, indexed ? 5 : 4), [
        `${method}Indirect`,
      ]);
      continue;
    }
    const counts = [random.pick([3, 3, 4, 6, 6, 6, 0]), random.pick([1, 1, 2, 3])];
    const firsts = Array.from({ length: indexed ? 3 : 2 }, () => random.edgy(0, MAX_COUNT));
    if (indexed && draft.mistake('a draw leaves its index buffer')) firsts[0] = 100_000;
    draft.call(pass, method, [...counts, ...firsts], ['draw']);
  }
}

/** @type {(draft: Draft, encoder: Encoder) => Generator<void>} */
export function* computePass(draft, encoder) {
  const { random } = draft;
  const pass = draft.define('pass', encoder, 'beginComputePass');
  for (let dispatches = random.int(1, 3); dispatches > 0; dispatches--) {
    const scope = new Scope(encoder.used);
    setPipelineAndGroups(draft, pass, scope, random.pick(draft.palette.computePipelines));
    if (random.chance(0.25)) {
      draft.call(pass, 'dispatchWorkgroupsIndirect', indirectArguments(draft, scope, 3), [
        'dispatchWorkgroupsIndirect',
      ]);
    } else {
      const counts = random.several(1, 3, () =>
        random.weighted([
          [1, 0],
          [12, 1],
          [6, 2],
        ]),
      );
      draft.call(pass, 'dispatchWorkgroups', counts, ['dispatchWorkgroups']);
    }
    yield;
  }
  if (!draft.mistake('a pass is not ended')) draft.call(pass, 'end');
}
