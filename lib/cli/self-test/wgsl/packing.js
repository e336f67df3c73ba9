'use strict';
// Packing, unpacking and conversions between types.

const { clamp, halfBits, hash, sum, times } = require('../numbers.js');
const { checkExpressions } = require('./evaluate.js');

/** @import { Model } from './evaluate.js' */

/** @param {number[]} fields The lowest first, sharing 32 bits equally. */
function pack(fields) {
  const bits = 32 / fields.length;
  return sum(fields.map((field, index) => (field & (2 ** bits - 1)) * 2 ** (bits * index)));
}

/** @param {number} word */
const unsignedBytes = (word) => [...new Uint8Array(Uint32Array.of(word).buffer)];
/** @param {number} word */
const signedBytes = (word) => [...new Int8Array(Uint32Array.of(word).buffer)];

/** @param {number[]} a @param {number[]} b */
const dot = (a, b) => sum(a.map((value, index) => value * b[index]));

/** @param {Record<string, Model>} models @param {number[][]} inputs @param {() => number} [tolerance] */
const rowsOf = (models, inputs, tolerance) =>
  Object.entries(models).map(([expression, model]) => ({ expression, model, inputs, tolerance }));

const WORDS = times(32, (index) => [hash(1, index), hash(2, index)]);

/** @type {import('../bench.js').Check[]} */
module.exports = [
  {
    name: 'packing floats',
    run(bench) {
      /** @type {(values: number[], low: number, scale: number) => number} */
      const normalized = (values, low, scale) =>
        pack(values.map((value) => Math.round(clamp(value, low, 1) * scale)));
      // Each is exact as an f16, and none falls halfway between two codes.
      const values = [-2, -1, -0.75, -0.125, 0, 0.25, 0.625, 0.875, 1, 3];
      const inputs = times(32, (index) => times(3, (seed) => values[hash(seed, index) % values.length]));
      const models = /** @type {Record<string, Model>} */ ({
        'pack4x8unorm(v.xyzx)': (a, b, c) => normalized([a, b, c, a], 0, 255),
        'pack4x8snorm(v.xyzx)': (a, b, c) => normalized([a, b, c, a], -1, 127),
        'pack2x16unorm(v.xy)': (a, b) => normalized([a, b], 0, 65535),
        'pack2x16snorm(v.xy)': (a, b) => normalized([a, b], -1, 32767),
        'pack2x16float(v.xy)': (a, b) => pack([a, b].map(halfBits)),
      });
      return checkExpressions(bench, { from: 'f32', to: 'u32' }, rowsOf(models, inputs));
    },
  },
  {
    name: 'unpacking floats',
    run(bench) {
      const models = /** @type {Record<string, Model>} */ ({
        'unpack4x8unorm(a).y': (a) => unsignedBytes(a)[1] / 255,
        'unpack4x8snorm(a).w': (a) => Math.max(signedBytes(a)[3] / 127, -1),
        'unpack2x16unorm(a).x': (a) => (a & 0xffff) / 65535,
        'unpack2x16snorm(a).y': (a) => Math.max((a >> 16) / 32767, -1),
        'unpack2x16float((a & 0x3ff) | 0x3c00).x': (a) => 1 + (a & 0x3ff) / 1024,
        'bitcast<f32>((a >> 9) | 0x3f800000)': (a) => 1 + (a >>> 9) / 2 ** 23,
      });
      return checkExpressions(
        bench,
        { from: 'u32', to: 'f32' },
        rowsOf(models, WORDS, () => 3 * 2 ** -23),
      );
    },
  },
  {
    name: 'packed bytes',
    run(bench) {
      const models = /** @type {Record<string, Model>} */ ({
        'dot4U8Packed(a, b)': (a, b) => dot(unsignedBytes(a), unsignedBytes(b)),
        'dot4I8Packed(a, b)': (a, b) => dot(signedBytes(a), signedBytes(b)),
        'pack4xU8(unpack4xU8(a).wzyx + b)': (a, b) =>
          pack(
            unsignedBytes(a)
              .reverse()
              .map((byte) => byte + b),
          ),
        'pack4xI8(unpack4xI8(a) >> vec4(1))': (a) => pack(signedBytes(a).map((byte) => byte >> 1)),
        'pack4xU8Clamp(unpack4xU8(a) * 2)': (a) =>
          pack(unsignedBytes(a).map((byte) => Math.min(2 * byte, 255))),
        'pack4xI8Clamp(unpack4xI8(a) * 2)': (a) =>
          pack(signedBytes(a).map((byte) => clamp(2 * byte, -128, 127))),
      });
      return checkExpressions(bench, { from: 'u32', to: 'u32' }, rowsOf(models, WORDS));
    },
  },
  {
    name: 'floats to integers',
    run(bench) {
      const inputs = [0, 0.75, -0.75, 3.5, -3.5, 2 ** 24, 3e9, -3e9, 1e20, -1e20].map((value) => [
        Math.fround(value),
      ]);
      // Beyond its range, the result is the last integer that an f32 can hold.
      const models = /** @type {Record<string, Model>} */ ({
        'u32(a)': (a) => clamp(Math.trunc(a), 0, 2 ** 32 - 256),
        'i32(a)': (a) => clamp(Math.trunc(a), -(2 ** 31), 2 ** 31 - 128),
        'bool(a)': (a) => Number(a !== 0),
      });
      return checkExpressions(bench, { from: 'f32', to: 'u32' }, rowsOf(models, inputs));
    },
  },
];
