'use strict';
// Inputs that are the same on every run, and the arithmetic that expected values need.

/** @template T @param {number} count @param {(index: number) => T} make */
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** A well-mixed 32-bit word for each pair. @param {number} seed @param {number} index */
function hash(seed, index) {
  const mixed = Math.imul(Math.imul(seed + 1, 0x9e3779b1) + index, 0x85ebca6b);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
  return (again ^ (again >>> 13)) >>> 0;
}

/** @param {number} count @param {number} seed */
function randomWords(count, seed) {
  const words = new Uint32Array(count);
  for (let index = 0; index < count; index++) words[index] = hash(seed, index);
  return words;
}

/** @param {number} count @param {number} seed */
const randomBytes = (count, seed) => new Uint8Array(randomWords(Math.ceil(count / 4), seed).buffer, 0, count);

/** The bits of a number that is zero or normal as an f16, and needs no rounding. @param {number} value */
function halfBits(value) {
  const [bits] = new Uint32Array(Float32Array.of(value).buffer);
  return value === 0
    ? 0
    : ((bits >>> 31) << 15) | ((((bits >>> 23) & 255) - 112) << 10) | ((bits >>> 13) & 1023);
}

/** @param {number} value @param {number} low @param {number} high */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {number} value */
const srgbToLinear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);

module.exports = {
  KiB: 1024,
  MiB: 1024 ** 2,
  clamp,
  halfBits,
  hash,
  randomBytes,
  randomWords,
  srgbToLinear,
  sum,
  times,
};
