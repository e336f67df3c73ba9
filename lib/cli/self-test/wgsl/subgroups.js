'use strict';
// Subgroup operations. A GPU chooses the size of a subgroup and who is in it, so both are taken from what it reports.

const { randomWords, sum, times } = require('../numbers.js');

const SIZE = 256;

/** @typedef {{ lane: number, value: number }} Member */

/** @type {(members: Member[], lane: number) => number | undefined} */
const valueAt = (members, lane) => members.find((member) => member.lane === lane)?.value;
/** @type {(members: Member[]) => number[]} */
const valuesOf = (members) => members.map(({ value }) => value);

/** A lane that is not there has no defined value. @type {Record<string, (members: Member[], lane: number) => number | undefined>} */
const OPERATIONS = {
  'subgroupAdd(value)': (members) => sum(valuesOf(members)),
  'subgroupAdd(f32(value))': (members) => sum(valuesOf(members)),
  'subgroupExclusiveAdd(value)': (members, lane) =>
    sum(valuesOf(members.filter((member) => member.lane < lane))),
  'subgroupInclusiveAdd(value)': (members, lane) =>
    sum(valuesOf(members.filter((member) => member.lane <= lane))),
  'subgroupMin(value)': (members) => Math.min(...valuesOf(members)),
  'subgroupMax(value)': (members) => Math.max(...valuesOf(members)),
  'subgroupXor(value)': (members) => valuesOf(members).reduce((all, value) => all ^ value),
  'subgroupAny(value < 40)': (members) => Number(members.some(({ value }) => value < 40)),
  'subgroupAll(value > 40)': (members) => Number(members.every(({ value }) => value > 40)),
  'subgroupBallot(value > 500).x': (members) =>
    sum(members.map(({ lane, value }) => (lane < 32 && value > 500 ? 2 ** lane : 0))),
  'subgroupElect()': (members, lane) => Number(members.every((member) => member.lane >= lane)),
  'subgroupBroadcast(value, 1)': (members) => valueAt(members, 1),
  'subgroupShuffle(value, lane ^ 3)': (members, lane) => valueAt(members, lane ^ 3),
  'subgroupShuffleXor(value, 2)': (members, lane) => valueAt(members, lane ^ 2),
  'subgroupShuffleUp(value, 1)': (members, lane) => valueAt(members, lane - 1),
  'subgroupShuffleDown(value, 1)': (members, lane) => valueAt(members, lane + 1),
  'quadSwapX(value)': (members, lane) => valueAt(members, lane ^ 1),
};

/** @type {import('../bench.js').Check[]} */
module.exports = [
  {
    name: 'operations',
    needs: ['subgroups'],
    async run(bench) {
      const expressions = ['size', 'lane', 'subgroupBroadcastFirst(i)', ...Object.keys(OPERATIONS)];
      const code = `enable subgroups;
        @group(0) @binding(0) var<storage> values: array<u32>;
        @group(0) @binding(1) var<storage, read_write> output: array<u32>;
        @compute @workgroup_size(${SIZE})
        fn main(@builtin(local_invocation_index) i: u32, @builtin(subgroup_size) size: u32, @builtin(subgroup_invocation_id) lane: u32) {
          let value = values[i];
          ${expressions.map((expression, row) => `output[${row * SIZE} + i] = u32(${expression});`).join('\n')}
        }`;
      const values = randomWords(SIZE, 3).map((word) => word % 1000);
      const output = bench.buffer(4 * SIZE * expressions.length);
      await bench.compute(code, [bench.buffer(values), output]);
      const words = await bench.words(output);
      const [sizes, lanes, leaders, ...results] = expressions.map((_, row) =>
        words.subarray(row * SIZE, (row + 1) * SIZE),
      );

      const { subgroupMinSize = 4, subgroupMaxSize = 128 } = bench.device.adapterInfo;
      const allowed = [4, 8, 16, 32, 64, 128].filter(
        (size) => size >= subgroupMinSize && size <= subgroupMaxSize,
      );
      bench.expect.among('subgroup_size', sizes, allowed);
      bench.expect.each(
        'subgroup_invocation_id',
        lanes,
        (lane, i) => lane >= sizes[i] && `less than ${sizes[i]}`,
      );
      const subgroups = times(SIZE, (i) =>
        times(SIZE, Number)
          .filter((other) => leaders[other] === leaders[i])
          .map((other) => ({ lane: lanes[other], value: values[other] })),
      );
      for (const [row, [expression, model]] of Object.entries(OPERATIONS).entries())
        bench.expect.equal(
          expression,
          results[row],
          subgroups.map((members, i) => model(members, lanes[i])),
        );
    },
  },
];
