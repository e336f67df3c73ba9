'use strict';
// The words of the commands that have yet to go to a device thread. src/wire/batch.rs reads them.

const { Buffer } = require('node:buffer');

/** A batch goes out when it has this many words, so that the device thread works while the script goes on. */
const FULL = 8192;

/** Data up to this many bytes travels in the batch. */
const MAX_INLINE_BYTES = 16384;

/** Words that are always free, enough for any run of fixed-size fields. */
const SLACK = 256;

const CAPACITY = FULL + MAX_INLINE_BYTES / 4 + 4 * SLACK;

/** The length that marks data as a ticket. */
const ATTACHED = 0xffffffff;

/** Messages show this much of a label. */
const MAX_LABEL_LENGTH = 256;

const double = new Float64Array(1);
const doubleWords = new Uint32Array(double.buffer);

/**
 * A prototype's own getters. A view may shadow them, and no script is to run in the middle of a command.
 * @param {object} prototype
 * @returns {any}
 */
const gettersOf = (prototype) =>
  Object.fromEntries(
    Reflect.ownKeys(prototype).map((key) => [key, Object.getOwnPropertyDescriptor(prototype, key)?.get]),
  );
const ofDataView = gettersOf(DataView.prototype);
const ofTypedArray = gettersOf(Object.getPrototypeOf(Uint8Array.prototype));
const { byteLength: typedArrayBytes, [Symbol.toStringTag]: typeOf } = ofTypedArray;

/** Data for a command: a view of at most MAX_INLINE_BYTES, or the ticket of an upload. */
/** @typedef {ArrayBufferView | number} Data */

class Batch {
  /** The words of whole commands. */
  length = 0;
  words = new Uint32Array(CAPACITY);
  floats = new Float32Array(this.words.buffer);
  bytes = Buffer.from(this.words.buffer);

  /**
   * Makes sure of the slack after `at`.
   * @param {number} at
   */
  room(at) {
    if (at + SLACK > this.words.length) this.#resize(2 * (at + SLACK));
  }

  /** @param {number} capacity */
  #resize(capacity) {
    const words = new Uint32Array(capacity);
    words.set(this.words.subarray(0, capacity));
    this.words = words;
    this.floats = new Float32Array(words.buffer);
    this.bytes = Buffer.from(words.buffer);
  }

  clear() {
    this.length = 0;
    if (this.words.length > CAPACITY) this.#resize(CAPACITY);
  }

  /** @param {number} at @param {number} value */
  double(at, value) {
    double[0] = value;
    this.words[at] = doubleWords[0];
    this.words[at + 1] = doubleWords[1];
    return at + 2;
  }

  /** @param {number} at @param {string} value */
  string(at, value) {
    this.room(at + 1 + value.length);
    const length = value === '' ? 0 : this.bytes.write(value, 4 * at + 4);
    this.words[at] = length;
    return at + 1 + ((length + 3) >>> 2);
  }

  /** @param {number} at @param {string} value */
  label(at, value) {
    return this.string(at, value.length > MAX_LABEL_LENGTH ? `${value.slice(0, MAX_LABEL_LENGTH)}…` : value);
  }

  /** @param {number} at @param {Data} data */
  data(at, data) {
    if (typeof data === 'number') {
      this.words[at] = ATTACHED;
      this.words[at + 1] = data;
      return at + 2;
    }
    const type = typeOf.call(data);
    const length = type ? typedArrayBytes.call(data) : ofDataView.byteLength.call(data);
    const end = at + 1 + ((length + 3) >>> 2);
    this.room(end);
    this.words[at] = length;
    if (length === 0) return end;
    const array = /** @type {Uint8Array} */ (data);
    // Between arrays of one type `set` copies the bits, and needs no view of the source to be made.
    if (type === 'Float32Array') this.floats.set(array, at + 1);
    else if (type === 'Uint32Array' || type === 'Int32Array') this.words.set(array, at + 1);
    else if (type === 'Uint8Array') this.bytes.set(array, 4 * at + 4);
    else {
      const { buffer, byteOffset } = type ? ofTypedArray : ofDataView;
      this.bytes.set(new Uint8Array(buffer.call(data), byteOffset.call(data), length), 4 * at + 4);
    }
    return end;
  }
}

exports.Batch = Batch;
exports.FULL = FULL;
exports.MAX_INLINE_BYTES = MAX_INLINE_BYTES;
