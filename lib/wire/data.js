'use strict';
// The bytes that `writeBuffer`, `writeTexture` and `setImmediates` take from a script.

const { MAX_INLINE_BYTES } = require('./batch.js');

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
  if (count < 0 || offset + count > length) {
    const wanted = size === undefined ? `offset ${offset} is` : `${size} elements from offset ${offset} are`;
    throw new DOMException(`${method}: ${wanted} beyond the data, which has ${length}`, 'OperationError');
  }
  if ((count * unit) % alignment !== 0) {
    throw new DOMException(
      `${method}: ${count * unit} bytes is not a multiple of ${alignment}`,
      'OperationError',
    );
  }
  if (isView && count === length) return source;
  // A detached buffer counts as empty, and refuses a view.
  if (count === 0) return new Uint8Array(0);
  return isView
    ? new Uint8Array(source.buffer, source.byteOffset + offset * unit, count * unit)
    : new Uint8Array(source, offset, count);
}

/**
 * Copies bytes for the device thread, and gives their ticket.
 * @param {import('../addon/native-types.js').Queue} queue
 * @param {Uint8Array} bytes
 * @param {boolean} forBuffer
 */
function upload(queue, bytes, forBuffer) {
  const ticket = queue.upload(bytes, forBuffer);
  if (ticket === null)
    throw new RangeError(`there is not enough memory to copy ${bytes.length} bytes for the GPU`);
  return ticket;
}

/**
 * The view itself if it fits a batch, or else the ticket of a copy.
 * @param {import('../addon/native-types.js').Queue} queue
 * @param {ArrayBufferView} view
 * @returns {import('./batch.js').Data}
 */
function toData(queue, view) {
  const length = view.byteLength;
  return length <= MAX_INLINE_BYTES
    ? view
    : upload(queue, new Uint8Array(view.buffer, view.byteOffset, length), false);
}

module.exports = { contents, toData, upload };
