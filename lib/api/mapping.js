'use strict';
// An active buffer mapping, and the ArrayBuffers that `getMappedRange` has given out of it.

const { markAsUntransferable } = require('node:worker_threads');
const native = require('../addon/native.js');

/** @import { Buffer } from './buffer.js' */

/** A smaller range is copied, which costs less than an external ArrayBuffer. */
const MIN_LENT_BYTES = 16384;

/**
 * An ArrayBuffer keeps its buffer alive, so that `device.destroy()` still finds and detaches it.
 * @type {WeakMap<ArrayBuffer, Buffer>}
 */
const owners = new WeakMap();

function refuseTransfer() {
  throw new TypeError('An ArrayBuffer from getMappedRange() cannot be transferred; copy it with slice()');
}

/** Node-API cannot set the specification's detach key, so the methods that it would stop are shadowed. */
const NO_TRANSFER = 'transfer' in ArrayBuffer.prototype && {
  transfer: { value: refuseTransfer },
  transferToFixedLength: { value: refuseTransfer },
};

/** In newer Node the mark is a detach key, and detaching a marked ArrayBuffer through Node-API aborts. */
const CAN_MARK = (() => {
  const probe = new ArrayBuffer(1);
  markAsUntransferable(probe);
  try {
    probe.transfer?.();
    return true;
  } catch {
    return false;
  }
})();

const { transfer } = ArrayBuffer.prototype;

/**
 * Says whether it detached the ArrayBuffer. A script may have done so first, or set a detach key, on which
 * Node-API would abort.
 * @param {ArrayBuffer} data
 */
function detach(data) {
  if (!transfer) return native.detach(data);
  try {
    transfer.call(data, 0);
    return true;
  } catch {
    return false;
  }
}

class Mapping {
  /** @type {{ offset: number, size: number, data: ArrayBuffer, lent: boolean }[]} sorted by offset */
  #ranges = [];
  /** @type {ArrayBuffer[]} */
  #lent = [];

  /**
   * @param {Buffer} buffer
   * @param {boolean} writable
   * @param {number} start
   * @param {number} end
   */
  constructor(buffer, writable, start, end) {
    this.buffer = buffer;
    this.writable = writable;
    this.start = start;
    this.limit = end;
  }

  /** @param {number} offset @param {number} size */
  getRange(offset, size) {
    const index = this.#ranges.findLastIndex((range) => range.offset + range.size <= offset) + 1;
    const problem = this.#problemWith(offset, size, this.#ranges[index]);
    if (problem)
      throw new DOMException(
        `GPUBuffer.getMappedRange: ${this.buffer.describe()}: ${problem}`,
        'OperationError',
      );

    /** @type {import('../addon/native-types.js').Buffer} */
    const memory = this.buffer.native;
    const lent = size >= MIN_LENT_BYTES ? memory.lend(offset, size) : null;
    const data = lent ?? new ArrayBuffer(size);
    if (lent) this.#lent.push(lent);
    else if (size > 0) memory.read(offset, new Uint8Array(data));
    this.#ranges.splice(index, 0, { offset, size, data, lent: lent !== null });
    if (CAN_MARK) markAsUntransferable(data);
    owners.set(data, this.buffer);
    // The addon's ArrayBuffers are the main realm's, and Jest runs this module in another.
    if (!(data instanceof ArrayBuffer)) Object.setPrototypeOf(data, ArrayBuffer.prototype);
    if (NO_TRANSFER) Object.defineProperties(data, NO_TRANSFER);
    return data;
  }

  /**
   * @param {number} offset
   * @param {number} size
   * @param {{ offset: number, size: number } | undefined} next the first range that ends after `offset`
   */
  #problemWith(offset, size, next) {
    const wanted = `bytes ${offset} to ${offset + size}`;
    if (offset % 8 !== 0) return `offset ${offset} is not a multiple of 8`;
    if (size % 4 !== 0) return `size ${size} is not a multiple of 4`;
    if (offset < this.start || offset + size > this.limit)
      return `${wanted} are outside the mapped ${this.start} to ${this.limit}`;
    if (next && next.offset < offset + size)
      return `${wanted} overlap an earlier range, ${next.offset} to ${next.offset + next.size}`;
    return '';
  }

  /** Writes the copies back, and detaches every ArrayBuffer. */
  end() {
    /** @type {import('../addon/native-types.js').Buffer} */
    const memory = this.buffer.native;
    for (const data of this.#lent.reverse()) memory.recall(detach(data));
    for (const { offset, data, lent } of this.#ranges) {
      if (lent) continue;
      if (this.writable && data.byteLength > 0) memory.write(offset, new Uint8Array(data));
      detach(data);
    }
  }
}

exports.Mapping = Mapping;
