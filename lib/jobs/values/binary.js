'use strict';
// Binary data as a kind and its bytes. A view passes without the rest of its buffer, and arrives in one of its own,
// so that `view.buffer` holds just what the view does.

const { types } = require('node:util');

const TYPED_ARRAY = /^(Big(Int|Uint)64|(Int|Uint)(8|16|32)|Uint8Clamped|Float(16|32|64))Array$/;

/** @param {object} value */
const tagOf = (value) => Object.prototype.toString.call(value).slice('[object '.length, -1);

/** @param {unknown} value @returns {value is ArrayBuffer | ArrayBufferView} */
const isBinary = (value) => ArrayBuffer.isView(value) || types.isArrayBuffer(value);

/** @param {ArrayBuffer | ArrayBufferView} value */
const kindOf = (value) => (Buffer.isBuffer(value) ? 'Buffer' : tagOf(value));

/** @param {string} kind */
const isBinaryKind = (kind) => ['ArrayBuffer', 'Buffer', 'DataView'].includes(kind) || TYPED_ARRAY.test(kind);

/** @param {ArrayBuffer | ArrayBufferView} value */
function isDetached(value) {
  try {
    new Uint8Array(ArrayBuffer.isView(value) ? value.buffer : value, 0, 0);
    return false;
  } catch {
    return true;
  }
}

/** The same memory. @param {ArrayBuffer | ArrayBufferView} value */
const bytesOf = (value) =>
  ArrayBuffer.isView(value)
    ? Buffer.from(value.buffer, value.byteOffset, value.byteLength)
    : Buffer.from(value);

/**
 * A copy of `bytes`.
 * @param {string} kind one that `isBinaryKind` accepts
 * @param {Uint8Array} bytes
 * @returns {ArrayBuffer | ArrayBufferView}
 */
function fromBytes(kind, bytes) {
  const { buffer } = new Uint8Array(bytes);
  if (kind === 'ArrayBuffer') return buffer;
  if (kind === 'Buffer') return Buffer.from(buffer);
  const View = /** @type {any} */ (globalThis)[kind];
  if (!View) throw new TypeError(`Node ${process.versions.node} has no ${kind}`);
  return new View(buffer);
}

module.exports = { bytesOf, fromBytes, isBinary, isBinaryKind, isDetached, kindOf, tagOf };
