'use strict';
// Occlusion and timestamp queries.

const { BUFFER, COVER } = require('../bench.js');

/** @import { Bench, Check } from '../bench.js' */

const PAINT = `${COVER} @fragment fn paint() -> @location(0) vec4f { return vec4f(1); }`;

/** What a result is if nothing has written it. */
const UNTOUCHED = 0x7777777777777777n;

/** @param {Bench} bench @param {GPUQuerySet} queries */
async function resolve(bench, queries) {
  const buffer = bench.buffer(new BigUint64Array(queries.count).fill(UNTOUCHED), BUFFER.QUERY_RESOLVE);
  bench.submit((encoder) => encoder.resolveQuerySet(queries, 0, queries.count, buffer, 0));
  const results = new BigUint64Array((await bench.words(buffer)).buffer);
  bench.expect.equal(
    'results that were not written',
    [results.filter((result) => result === UNTOUCHED).length],
    [0],
  );
  return results;
}

/** @type {Check[]} */
module.exports = [
  {
    name: 'occlusion',
    async run(bench) {
      const format = 'depth32float';
      const pipeline = await bench.renderPipeline(PAINT, {
        depthStencil: { format, depthCompare: 'less', depthWriteEnabled: true },
      });
      const occlusionQuerySet = bench.device.createQuerySet({ type: 'occlusion', count: 4 });
      const view = bench.target(format, [8, 8]).createView();
      const record = (/** @type {GPURenderPassEncoder} */ pass) => {
        pass.setPipeline(pipeline);
        for (const [query, depth] of [2, 3, 1].entries()) {
          pass.beginOcclusionQuery(query);
          pass.draw(3, 1, 0, depth);
          pass.endOcclusionQuery();
        }
      };
      bench.render([bench.target('rgba8unorm', [8, 8])], record, {
        occlusionQuerySet,
        depthStencilAttachment: { view, depthLoadOp: 'clear', depthClearValue: 1, depthStoreOp: 'discard' },
      });
      // Any count but 0 means that some sample passed.
      const seen = Array.from(await resolve(bench, occlusionQuerySet), (count) => Number(count > 0));
      bench.expect.equal('in front, behind, in front, and never begun', seen, [1, 0, 1, 0]);
    },
  },
  {
    name: 'timestamps',
    needs: ['timestamp-query'],
    async run(bench) {
      const pipeline = await bench.renderPipeline(PAINT);
      const target = bench.target('rgba8unorm', [256, 256]);
      const querySet = bench.device.createQuerySet({ type: 'timestamp', count: 2 });
      const timestampWrites = { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 };
      // A GPU may reset its counter at any time, or count coarsely. So one try in five is enough, and 0 ns will do.
      let [measured, most] = [-1, 0];
      for (let tries = 0; tries < 5 && !(measured >= 0 && measured <= most); tries++) {
        const start = performance.now();
        const record = (/** @type {GPURenderPassEncoder} */ pass) => {
          pass.setPipeline(pipeline);
          pass.draw(3, 4);
        };
        bench.render([target], record, { timestampWrites });
        const [beginning, end] = await resolve(bench, querySet);
        [measured, most] = [Number(end - beginning), Math.ceil(2e6 * (performance.now() - start + 1))];
      }
      bench.expect.each(
        'the nanoseconds of a pass',
        [measured],
        (value) => (value < 0 || value > most) && `0 to ${most}`,
      );
    },
  },
];
