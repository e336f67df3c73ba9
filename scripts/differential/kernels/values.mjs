// The values that a kernel starts from, in its text and in its buffers.
//
// Every `f32` that a kernel keeps is a whole number of at most `FLOAT_BOUND`, and never a negative zero. Sums and
// products of a few of them are then exact in any order, fused or not.

import { F32, I32, scalarsIn, U32 } from './types.mjs';

/** @import { Dice } from './dice.mjs' */
/** @import { Type } from './types.mjs' */

export const FLOAT_BOUND = 256;

const EDGES = [
  0, 1, 2, 31, 32, 33, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xffff, 0x1000000, 0x7fffffff, 0x80000000,
  0x80000000, 0x80000001, 0x80808080, 0xfffffffe, 0xffffffff, 0xffffffff,
];

/** @param {Dice} dice */
const word = (dice) =>
  dice.attempt([
    [4, () => dice.pick(EDGES)],
    [3, () => dice.between(0, 9)],
    [1, () => dice.between(-9, -1) >>> 0],
    [2, () => dice.between(0, 0xffffffff)],
  ]);

/**
 * @param {Dice} dice
 * @param {Type} scalar
 */
export function number(dice, scalar) {
  if (scalar === U32) return word(dice);
  if (scalar === I32) return word(dice) | 0;
  return scalar === F32 ? dice.between(-FLOAT_BOUND, FLOAT_BOUND) : dice.between(0, 1);
}

/**
 * @param {Dice} dice
 * @param {Type} scalar
 */
export function literal(dice, scalar) {
  const value = number(dice, scalar);
  if (scalar.name === 'bool') return `${value === 1}`;
  return value < 0 ? `${scalar.name}(${value})` : `${value}${scalar.name[0]}`;
}

/**
 * The words of a buffer. No two words of padding are alike, so a write to one shows even if it is a copy.
 * @param {Dice} dice
 * @param {Type} type
 */
export function contents(dice, type) {
  const mark = dice.between(0xa000, 0xafff) * 0x10000;
  const words = Uint32Array.from({ length: Math.ceil(type.size / 4) }, (_, at) => mark + at);
  const floats = new Float32Array(words.buffer);
  for (const scalar of scalarsIn(type)) {
    (scalar.type === F32 ? floats : words)[scalar.offset / 4] = number(dice, scalar.type);
  }
  return [...words];
}
