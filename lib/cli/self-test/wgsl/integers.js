'use strict';
// Integer operators and built-ins, with the edge cases that WGSL defines and GPUs do not.

const { clamp, hash, sum, times } = require('../numbers.js');
const { checkExpressions } = require('./evaluate.js');

/** @import { Model } from './evaluate.js' */

const EDGES = [
  0, 1, 2, 7, 31, 32, 33, 0xffff, 0x12345678, 0x7fffffff, 0x80000000, 0xdeadbeef, 0xfffffff9, 0xffffffff,
];

/** @param {number} value */
const bitsOf = (value) => times(32, (bit) => (value >>> bit) & 1);

/** @param {number[]} bits */
const fromBits = (bits) => sum(bits.map((bit, index) => bit * 2 ** index));

/** @param {'u32' | 'i32'} type @returns {Record<string, Model>} */
function models(type) {
  const signed = type === 'i32';
  /** @type {(a: number, b: number) => boolean} */
  const hasNoQuotient = (a, b) => b === 0 || (a === -(2 ** 31) && b === -1);
  return {
    'a + b': (a, b) => a + b,
    'a - b': (a, b) => a - b,
    'a * b': (a, b) => Math.imul(a, b),
    'a / b': (a, b) => (hasNoQuotient(a, b) ? a : Math.trunc(a / b)),
    'a % b': (a, b) => (hasNoQuotient(a, b) ? 0 : a % b),
    '(a & b) ^ (~a | c)': (a, b, c) => (a & b) ^ (~a | c),
    'a << u32(b)': (a, b) => a << b,
    'a >> u32(b)': (a, b) => (signed ? a >> b : a >>> b),
    'select(b, c, a < b)': (a, b, c) => (a < b ? c : b),
    'abs(a)': (a) => Math.abs(a),
    'min(a, b)': (a, b) => Math.min(a, b),
    'max(a, b)': (a, b) => Math.max(a, b),
    'clamp(a, min(b, c), max(b, c))': (a, b, c) => clamp(a, Math.min(b, c), Math.max(b, c)),
    'dot(vec2(a, b), vec2(c, a))': (a, b, c) => Math.imul(a, c) + Math.imul(b, a),
    '(vec2(a, b) / vec2(c, a)).y': (a, b) => (hasNoQuotient(b, a) ? b : Math.trunc(b / a)),
    'countOneBits(a)': (a) => sum(bitsOf(a)),
    'countLeadingZeros(a)': (a) => Math.clz32(a),
    'countTrailingZeros(a)': (a) => [...bitsOf(a), 1].indexOf(1),
    'firstLeadingBit(a)': (a) => bitsOf(a).lastIndexOf(a < 0 ? 0 : 1),
    'firstTrailingBit(a)': (a) => bitsOf(a).indexOf(1),
    'reverseBits(a)': (a) => fromBits(bitsOf(a).reverse()),
    'extractBits(a, u32(b) & 63, u32(c) & 63)': (a, b, c) => {
      const field = bitsOf(a).slice(b & 63, (b & 63) + (c & 63));
      return fromBits(field) - (signed && field.at(-1) ? 2 ** field.length : 0);
    },
    'insertBits(a, ~a, u32(b) & 63, u32(c) & 63)': (a, b, c) =>
      fromBits(
        bitsOf(a)
          .toSpliced(b & 63, c & 63, ...bitsOf(~a).slice(0, c & 63))
          .slice(0, 32),
      ),
    ...(signed && { '-a': (a) => -a, 'sign(a)': (a) => Math.sign(a) }),
  };
}

/** @type {import('../bench.js').Check[]} */
module.exports = /** @type {const} */ (['u32', 'i32']).map((type) => ({
  name: type,
  run(bench) {
    const edges = type === 'i32' ? EDGES.map((edge) => edge | 0) : EDGES;
    const inputs = edges.flatMap((a, row) =>
      edges.map((b, column) => [a, b, edges[hash(row, column) % edges.length]]),
    );
    const rows = Object.entries(models(type)).map(([expression, model]) => ({ expression, model, inputs }));
    return checkExpressions(bench, { from: type, to: type }, rows);
  },
}));
