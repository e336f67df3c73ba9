'use strict';
// Memory that invocations share: atomics, workgroup variables and barriers.

const { randomWords, sum, times } = require('../numbers.js');

/** @import { Bench, Check } from '../bench.js' */

const SIZE = 128;

/** What each makes of a cell, and where the cell starts. @type {[string, (cell: number, value: number) => number, number][]} */
const ATOMICS = [
  ['atomicAdd', (cell, value) => cell + value, 0],
  ['atomicSub', (cell, value) => cell - value, 0],
  ['atomicMax', Math.max, 0],
  ['atomicMin', Math.min, 0x7fffffff],
  ['atomicAnd', (cell, value) => cell & value, -1],
  ['atomicOr', (cell, value) => cell | value, 0],
  ['atomicXor', (cell, value) => cell ^ value, 0],
];

/** @param {Bench} bench @param {'u32' | 'i32'} type @param {'storage' | 'workgroup'} space */
async function checkAtomics(bench, type, space) {
  const Values = type === 'u32' ? Uint32Array : Int32Array;
  const count = space === 'storage' ? 16 * SIZE : SIZE;
  // Some bits are always set and some never, so that AND and OR have something to show.
  const values = Values.from(randomWords(count, 5).map((word) => (word & ~0x0f00) | 0x00f0));
  const cells = space === 'storage' ? 'results' : 'shared_cells';
  const copy = (/** @type {string} */ to, /** @type {string} */ from) =>
    space === 'storage'
      ? ''
      : `workgroupBarrier(); if id.x < ${ATOMICS.length} { atomicStore(&${to}[id.x], atomicLoad(&${from}[id.x])); } workgroupBarrier();`;
  const code = `
    @group(0) @binding(0) var<storage> values: array<${type}>;
    @group(0) @binding(1) var<storage, read_write> results: array<atomic<${type}>>;
    var<workgroup> shared_cells: array<atomic<${type}>, ${ATOMICS.length}>;
    @compute @workgroup_size(${SIZE}) fn main(@builtin(global_invocation_id) id: vec3u) {
      ${copy(cells, 'results')}
      ${ATOMICS.map(([name], cell) => `${name}(&${cells}[${cell}], values[id.x]);`).join('\n')}
      ${copy('results', cells)}
    }`;
  const results = bench.buffer(Values.from(ATOMICS.map(([, , start]) => start)));
  await bench.compute(code, [bench.buffer(values), results], [count / SIZE]);
  const actual = new Values((await bench.words(results)).buffer);
  for (const [cell, [name, combine, start]] of ATOMICS.entries()) {
    const expected = Values.of([...values].reduce((total, value) => combine(total, value), start));
    bench.expect.equal(`${name} of ${type} in ${space}`, [actual[cell]], expected);
  }
}

/** @type {Check[]} */
module.exports = [
  {
    name: 'atomics',
    async run(bench) {
      for (const type of /** @type {const} */ (['u32', 'i32']))
        for (const space of /** @type {const} */ (['storage', 'workgroup']))
          await checkAtomics(bench, type, space);
    },
  },
  {
    name: 'what atomics return',
    async run(bench) {
      const code = `
        @group(0) @binding(0) var<storage, read_write> cells: array<atomic<u32>, 4>;
        @group(0) @binding(1) var<storage, read_write> tickets: array<u32>;
        @group(0) @binding(2) var<storage, read_write> swapped: array<u32>;
        @compute @workgroup_size(${SIZE}) fn main(@builtin(global_invocation_id) id: vec3u) {
          tickets[id.x] = atomicAdd(&cells[0], 1);
          swapped[id.x] = atomicExchange(&cells[1], id.x + 1);
          let seen = atomicLoad(&cells[2]);
          if atomicCompareExchangeWeak(&cells[2], seen, seen + 1).exchanged { atomicAdd(&cells[3], 1); }
        }`;
      const count = 8 * SIZE;
      const buffers = [16, 4 * count, 4 * count].map((size) => bench.buffer(size));
      await bench.compute(code, buffers, [count / SIZE]);
      const [cells, tickets, swapped] = await Promise.all(buffers.map((buffer) => bench.words(buffer)));
      bench.expect.equal('atomicAdd, sorted', tickets.sort(), times(count, Number));
      bench.expect.equal(
        'atomicExchange, sorted',
        Uint32Array.of(...swapped, cells[1]).sort(),
        times(count + 1, Number),
      );
      // A weak exchange may fail for no reason, but must say so.
      bench.expect.equal('exchanges that atomicCompareExchangeWeak reported', [cells[3]], [cells[2]]);
    },
  },
  {
    name: 'workgroup variables and barriers',
    async run(bench) {
      const code = `
        @group(0) @binding(0) var<storage> values: array<u32>;
        @group(0) @binding(1) var<storage, read_write> found: array<u32>;
        @group(0) @binding(2) var<storage, read_write> totals: array<u32>;
        var<workgroup> partial: array<u32, ${SIZE}>;
        @compute @workgroup_size(${SIZE})
        fn main(@builtin(local_invocation_index) i: u32, @builtin(global_invocation_id) id: vec3u) {
          found[id.x] = partial[${SIZE - 1} - i] + 1;
          workgroupBarrier();
          partial[i] = values[id.x];
          for (var half = ${SIZE / 2}u; half > 0; half /= 2) {
            workgroupBarrier();
            if i < half { partial[i] += partial[i + half]; }
          }
          totals[id.x] = workgroupUniformLoad(&partial[0]);
        }`;
      // Enough workgroups that later ones get the memory of earlier ones.
      const workgroups = 512;
      const values = randomWords(workgroups * SIZE, 9);
      const [found, totals] = times(2, () => bench.buffer(values.byteLength));
      await bench.compute(code, [bench.buffer(values), found, totals], [workgroups]);
      bench.expect.among('a new variable, plus 1', await bench.words(found), [1]);
      const sums = times(workgroups, (group) => sum([...values.subarray(group * SIZE, (group + 1) * SIZE)]));
      bench.expect.equal(
        'sums',
        await bench.words(totals),
        values.map((_, index) => sums[Math.floor(index / SIZE)]),
      );
    },
  },
];
