'use strict';
// Indices that only the GPU knows, into each kind of value in each address space, and the layout of buffers.

const { BUFFER } = require('../bench.js');
const { times } = require('../numbers.js');

/** @import { Check } from '../bench.js' */

/** Types of `count` floats, and how to reach float `i` of one. */
const SHAPES = [
  { type: 'vec4f', count: 4, at: '[i]' },
  { type: 'mat3x2f', count: 6, at: '[i / 2][i % 2]' },
  { type: 'mat4x4f', count: 16, at: '[i / 4][i % 4]' },
  { type: 'array<vec4f, 3>', count: 12, at: '[i / 4][i % 4]' },
  { type: 'array<mat2x2f, 2>', count: 8, at: '[i / 4][i / 2 % 2][i % 2]' },
];

/** @param {'function' | 'private' | 'workgroup' | 'storage'} space @returns {Check} */
const writing = (space) => ({
  name: `writing in ${space}`,
  async run(bench) {
    for (const { type, count, at } of SHAPES) {
      const cell = space === 'storage' ? 'cells[id.x].value' : 'cell';
      const code = `
        struct Holder { value: ${type} }
        @group(0) @binding(0) var<storage, read_write> output: array<f32>;
        @group(0) @binding(1) var<storage, read_write> cells: array<Holder>;
        ${space === 'private' || space === 'workgroup' ? `var<${space}> cell: ${type};` : ''}
        @compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) {
          _ = &cells;
          ${space === 'function' ? `var cell: ${type};` : ''}
          { let i = id.x; ${cell}${at} = 5; }
          { let i = (id.x + 1) % ${count}; ${cell}${at} += 2; }
          let copy = ${cell};
          for (var i = 0u; i < ${count}; i++) { output[id.x * ${count} + i] = copy${at}; }
        }`;
      const [output, cells] = times(2, () => bench.buffer(4 * count * count));
      await bench.compute(code, [output, cells], [count]);
      const expected = times(count, (row) =>
        times(count, (i) => (i === row ? 5 : i === (row + 1) % count ? 2 : 0)),
      );
      bench.expect.equal(type, await bench.floats(output), expected.flat());
    }
  },
});

/** @param {'uniform' | 'storage'} space @returns {Check} */
const reading = (space) => ({
  name: `reading from ${space}`,
  async run(bench) {
    const padded = {
      type: 'Padded',
      count: 3,
      expression: 'input.value.a[i] + 100 * input.value.b + 1e4 * input.value.c[i][2 - i]',
      model: (/** @type {number} */ i) => i + 100 * 3 + 1e4 * (4 + 4 * i + 2 - i),
    };
    const plain = SHAPES.map(({ type, count, at }) => ({
      type,
      count,
      expression: `input.value${at}`,
      model: Number,
    }));
    for (const { type, count, expression, model } of [...plain, padded]) {
      const code = `
        struct Padded { a: vec3f, b: f32, c: mat3x3f }
        struct Holder { value: ${type} }
        @group(0) @binding(0) var<${space}> input: Holder;
        @group(0) @binding(1) var<storage, read_write> output: array<f32>;
        @compute @workgroup_size(${count}) fn main(@builtin(local_invocation_index) i: u32) { output[i] = ${expression}; }`;
      const output = bench.buffer(4 * count);
      await bench.compute(code, [
        bench.buffer(Float32Array.from(times(16, Number)), BUFFER.UNIFORM | BUFFER.STORAGE),
        output,
      ]);
      bench.expect.equal(type, await bench.floats(output), times(count, model));
    }
  },
});

/** @type {Check[]} */
module.exports = [
  .../** @type {const} */ (['function', 'private', 'workgroup', 'storage']).map(writing),
  .../** @type {const} */ (['uniform', 'storage']).map(reading),
  {
    name: 'pointers, loops and switches',
    async run(bench) {
      const code = `
        @group(0) @binding(0) var<storage, read_write> output: array<u32>;
        fn bump(cell: ptr<function, u32>, by: u32) { *cell = *cell * 3 + by; }
        @compute @workgroup_size(64) fn main(@builtin(local_invocation_index) start: u32) {
          var cells: array<u32, 3>;
          var n = start;
          loop {
            switch n % 4 {
              case 0, 1: { bump(&cells[n % 3], n); }
              case 2: { if n > 40 { continue; } break; }
              default: { cells[2] ^= n; }
            }
            cells[0] += 1;
            continuing { n += 5; break if n > 70; }
          }
          output[start] = cells[0] + 7 * cells[1] + 49 * cells[2];
        }`;
      const expected = times(64, (start) => {
        const cells = [0, 0, 0];
        for (let n = start; n <= 70; n += 5) {
          if (n % 4 === 2 && n > 40) continue;
          if (n % 4 < 2) cells[n % 3] = cells[n % 3] * 3 + n;
          if (n % 4 === 3) cells[2] ^= n;
          cells[0]++;
        }
        return cells[0] + 7 * cells[1] + 49 * cells[2];
      });
      const output = bench.buffer(4 * 64);
      await bench.compute(code, [output]);
      bench.expect.equal('results', await bench.words(output), expected);
    },
  },
];
