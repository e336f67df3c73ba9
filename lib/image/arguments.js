'use strict';
// The WebIDL conversions that the HTML interfaces need beyond those of WebGPU's.

const webidl = require('../base/webidl.js');

/**
 * @template {string} const T
 * @param {unknown} value
 * @param {readonly T[]} allowed The first is the default.
 * @param {string} where
 * @returns {T}
 */
function choice(value, allowed, where) {
  if (value === undefined) return allowed[0];
  const text = webidl.domString(value, where);
  return allowed.find((name) => name === text) ?? webidl.refuseTerm(text, where, allowed);
}

/** @type {(value: unknown, where: string) => PredefinedColorSpace} */
const colorSpace = (value, where) => choice(value, ['srgb', 'display-p3'], where);

/**
 * A rectangle of `long`s. A negative size reaches left or up from the corner.
 * @param {unknown[]} values x, y, width and height.
 * @param {string} method
 * @returns {import('./image.js').Rect}
 */
function rectangle(values, method) {
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name, index) =>
    webidl.i32EnforceRange(values[index], `${method}: ${name}`),
  );
  /** @type {(corner: number, size: number) => number} */
  const start = (corner, size) => Math.max(corner + Math.min(size, 0), -(2 ** 31));
  return { x: start(x, width), y: start(y, height), width: Math.abs(width), height: Math.abs(height) };
}

module.exports = { choice, colorSpace, rectangle };
