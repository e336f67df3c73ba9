'use strict';
// The bytes that `writeBuffer`, `writeTexture` and `setImmediates` take from a script.

const { MAX_INLINE_BYTES } = require('./batch.js');
const words = require('../base/words.js');

/** @typedef {ArrayBufferLike | ArrayBufferView} Source */

/**
 * A view of `size` elements of `source` from `offset`. Elements are bytes unless it is a typed array.
 * @param {string} method
 * @param {Source} source
 * @param {number} offset
 * @param {number | undefined} size
 * @param {number} [alignment] what the number of bytes must be a multiple of
 * @returns {ArrayBufferView}
 */
function contents(method, source, offset, size, alignment = 4) {
  const isView = ArrayBuffer.isView(source);
  const unit = /** @type {{ BYTES_PER_ELEMENT?: number }} */ (source).BYTES_PER_ELEMENT ?? 1;
  const length = source.byteLength / unit;
  const count = size ?? length - offset;
  if (count < 0 || offset + count > length) throw beyondData(method, offset, size, length, unit);
  if ((count * unit) % alignment !== 0) throw unalignedData(method, size, count * unit);
  if (isView && count === length) return source;
  // A detached buffer counts as empty, and refuses a view.
  if (count === 0) return new Uint8Array(0);
  return isView
    ? new Uint8Array(source.buffer, source.byteOffset + offset * unit, count * unit)
    : new Uint8Array(source, offset, count);
}

/** @param {string} method */
const sizeMember = (method) => (method.endsWith('setImmediates') ? 'dataSize' : 'size');

/**
 * @param {string} method
 * @param {number} offset
 * @param {number | undefined} size
 * @param {number} length of the data, in elements
 * @param {number} unit the bytes of an element
 */
function beyondData(method, offset, size, length, unit) {
  const range = size === undefined ? '' : ` + ${sizeMember(method)} ${size}`;
  const whole = words.count(length, unit === 1 ? 'byte' : 'element');
  let remedy = '';
  if (length === 0) remedy = 'an ArrayBuffer is empty once it is detached, as by unmap() or a transfer';
  else if (unit > 1)
    remedy = `dataOffset and ${sizeMember(method)} count a typed array's elements, here of ${unit} bytes each`;
  const problem = `${method}: dataOffset ${offset}${range} is beyond the ${whole} of data`;
  return new DOMException(words.withFix(problem, remedy), 'OperationError');
}

/**
 * @param {string} method
 * @param {number | undefined} size
 * @param {number} bytes
 */
function unalignedData(method, size, bytes) {
  const given = size === undefined ? 'the data to write' : `${sizeMember(method)} ${size}`;
  const problem = `${method}: ${given} is ${words.count(bytes, 'byte')}, and must be a multiple of 4 bytes`;
  return new DOMException(
    words.withFix(problem, `pad the data to ${Math.ceil(bytes / 4) * 4} bytes`),
    'OperationError',
  );
}

/**
 * Copies bytes for the device thread, and gives their ticket.
 * @param {string} method
 * @param {import('../addon/native-types.js').Queue} queue
 * @param {Uint8Array} bytes
 * @param {boolean} forBuffer
 */
function upload(method, queue, bytes, forBuffer) {
  const ticket = queue.upload(bytes, forBuffer);
  if (ticket === null)
    throw new RangeError(`${method}: there is not enough memory to copy ${bytes.length} bytes for the GPU`);
  return ticket;
}

/**
 * The view itself if it fits a batch, or else the ticket of a copy.
 * @param {string} method
 * @param {import('../addon/native-types.js').Queue} queue
 * @param {ArrayBufferView} view
 * @returns {import('./batch.js').Data}
 */
function toData(method, queue, view) {
  const length = view.byteLength;
  return length <= MAX_INLINE_BYTES
    ? view
    : upload(method, queue, new Uint8Array(view.buffer, view.byteOffset, length), false);
}

module.exports = { contents, toData, upload };
