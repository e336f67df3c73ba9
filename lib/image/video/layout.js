'use strict';
// Where the planes of a frame lie in a buffer.
// https://w3c.github.io/webcodecs/#videoframe-compute-layout-and-allocation-size

const { count, withFix } = require('../../base/words.js');
const { FORMATS } = require('./formats.js');

/** @import { Rect } from '../image.js' */
/** @import { PlaneLayout } from '../../addon/native-types.js' */

/**
 * @typedef {object} Layout
 * @property {number} size the bytes that a buffer needs
 * @property {(PlaneLayout & { rect: Rect, end: number })[]} planes `rect` is in samples, and `end` in bytes
 */

/**
 * Throws unless `rect` lies in the frame, and starts at a whole sample of each plane.
 * @param {Rect} rect
 * @param {{ format: string, codedWidth: number, codedHeight: number }} frame
 * @param {string} where the method and the member
 */
function checkRect(rect, { format, codedWidth, codedHeight }, where) {
  const { across, down } = FORMATS[format].planes[1] ?? { across: 1, down: 1 };
  for (const [axis, side, coded, limit, step] of /** @type {const} */ ([
    ['x', 'width', 'codedWidth', codedWidth, across],
    ['y', 'height', 'codedHeight', codedHeight, down],
  ])) {
    const start = `${where}.${axis} is ${rect[axis]}`;
    if (rect[axis] + rect[side] > limit)
      throw new TypeError(`${start} and its ${side} ${rect[side]}, which goes beyond ${coded} (${limit})`);
    if (rect[axis] % step !== 0)
      throw new TypeError(`${start}, and must be a multiple of ${step} for '${format}'`);
  }
}

/**
 * @param {string} format
 * @param {Rect} rect
 * @param {PlaneLayout[] | undefined} given Without one, each plane follows the last, with no padding.
 * @param {string} where the method and the member that `given` is
 * @returns {Layout}
 */
function layOut(format, { x, y, width, height }, given, where) {
  const { planes: kinds } = FORMATS[format];
  if (given && given.length !== kinds.length)
    throw new TypeError(`${where} has ${count(given.length, 'plane')}, and '${format}' has ${kinds.length}`);
  /** @type {Layout['planes']} */
  const planes = [];
  let size = 0;
  for (const [index, { bytes, across, down }] of kinds.entries()) {
    const rect = {
      x: x / across,
      y: y / down,
      width: Math.ceil(width / across),
      height: Math.ceil(height / down),
    };
    const rowSize = rect.width * bytes;
    const { offset, stride } = given?.[index] ?? { offset: size, stride: rowSize };
    const end = offset + stride * rect.height;
    const plane = `${where}[${index}]`;
    if (stride < rowSize)
      throw new TypeError(`${plane}.stride is ${stride}, and a row of that plane has ${rowSize} bytes`);
    if (end >= 2 ** 32) throw new TypeError(`${plane} ends at byte ${end}, and must end within 4 GiB`);
    const other = planes.findIndex((earlier) => offset < earlier.end && earlier.offset < end);
    if (other >= 0) {
      const range = `${planes[other].offset} to ${planes[other].end}`;
      throw new TypeError(
        `${plane} takes bytes ${offset} to ${end}, which overlap plane ${other} (${range})`,
      );
    }
    planes.push({ offset, stride, rect, end });
    size = Math.max(size, end);
  }
  return { size, planes };
}

/**
 * @param {Uint8Array} bytes
 * @param {Layout} layout
 * @param {string} format
 * @param {string} where the method and the argument
 * @param {string} remedy
 */
function checkLength({ length }, { size, planes }, format, where, remedy) {
  if (length >= size) return;
  const { width, height } = planes[0].rect;
  const needed = `${width}x${height} pixels of '${format}' need ${size}`;
  throw new TypeError(withFix(`${where} has ${count(length, 'byte')}, and ${needed}`, remedy));
}

module.exports = { checkLength, checkRect, layOut };
