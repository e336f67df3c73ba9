'use strict';
// An active buffer mapping, and the ArrayBuffers that `getMappedRange` has given out of it.

const workerThreads = require('node:worker_threads');
const native = require('../addon/native.js');
const { count, withFix } = require('../base/words.js');

const { markAsUntransferable } = workerThreads;

/** @import { Buffer } from './buffer.js' */

/** A smaller range is copied. */
const LEAST_LENT_BYTES = {
  // What a script writes into it is to be thrown away, which takes a copy. Up to 1 MiB that costs little. A larger
  // range is lent, and writes to it stay.
  read: 2 ** 20 + 1,
  // A small copy costs less than an external ArrayBuffer.
  write: 16384,
  // A copy would have to start with the buffer's contents.
  'write-uncached': 1,
};

/**
 * An ArrayBuffer keeps its buffer alive, so that `device.destroy()` still finds and detaches it.
 * @type {WeakMap<ArrayBuffer, Buffer>}
 */
const owners = new WeakMap();

function refuseTransfer() {
  const problem = 'an ArrayBuffer from getMappedRange() cannot be transferred';
  throw new TypeError(withFix(problem, 'copy it with slice(), and transfer the copy'));
}

/** Node-API cannot set the specification's detach key, so the methods that it would stop are shadowed. */
const NO_TRANSFER = 'transfer' in ArrayBuffer.prototype && {
  transfer: { value: refuseTransfer },
  transferToFixedLength: { value: refuseTransfer },
};

/**
 * Whether `markAsUntransferable()` does no more than its name says. From Node 24 it also sets a detach key, which
 * not every runtime lets the addon remove.
 */
const CAN_MARK = (() => {
  // Node 20 has no keys, and a polyfill of `transfer()` may throw there as if it had.
  if (!('isMarkedAsUntransferable' in workerThreads)) return true;
  const probe = new ArrayBuffer(1);
  markAsUntransferable(probe);
  try {
    probe.transfer?.();
    return true;
  } catch {
    return false;
  }
})();

class Mapping {
  /** @type {{ offset: number, size: number, data: ArrayBuffer, lent: boolean }[]} sorted by offset */
  #ranges = [];

  /**
   * @param {Buffer} buffer
   * @param {'read' | 'write' | 'write-uncached'} access the last for memory that is very slow to read
   * @param {number} start
   * @param {number} end
   * @param {Pick<import('../addon/native-types.js').Buffer, 'lend' | 'recall' | 'read' | 'write'>} memory
   */
  constructor(buffer, access, start, end, memory) {
    this.buffer = buffer;
    this.memory = memory;
    this.writable = access !== 'read';
    this.leastLent = LEAST_LENT_BYTES[access];
    this.start = start;
    this.limit = end;
  }

  /** @param {number} offset @param {number} size */
  getRange(offset, size) {
    const index = this.#ranges.findLastIndex((range) => range.offset + range.size <= offset) + 1;
    const problem = this.#problemWith(offset, size, this.#ranges[index]);
    if (problem) throw new DOMException(`GPUBuffer.getMappedRange: ${problem}`, 'OperationError');

    const { memory } = this;
    const lent = size >= this.leastLent ? memory.lend(offset, size) : null;
    const data = lent ?? new ArrayBuffer(size);
    if (!lent && size > 0) memory.read(offset, new Uint8Array(data));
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
    if (offset % 8 !== 0)
      return `offset is ${offset}, and must be a multiple of 8\n  buffer: ${this.buffer.describe()}`;
    if (size % 4 !== 0)
      return `size is ${size}, and must be a multiple of 4\n  buffer: ${this.buffer.describe()}`;
    if (offset < this.start || offset + size > this.limit) return this.#outside(offset, size);
    if (!next || next.offset >= offset + size) return '';
    const earlier = `bytes ${next.offset} to ${next.offset + next.size} of ${this.buffer.describe()}`;
    return withFix(
      `offset ${offset} + size ${size} overlaps ${earlier}, which an earlier getMappedRange() gave`,
      'keep the first ArrayBuffer and make views of it, since each byte is given once until unmap()',
    );
  }

  /** @param {number} offset @param {number} size */
  #outside(offset, size) {
    const { buffer, start, limit } = this;
    const range = `offset ${offset} + size ${size}`;
    if (offset + size > buffer.size)
      return `${range} is beyond the ${count(buffer.size, 'byte')} of ${buffer.describe()}`;
    return withFix(
      `${range} is outside bytes ${start} to ${limit} of ${buffer.describe()}, which are mapped`,
      `for what is mapped, call getMappedRange(${start}, ${limit - start}): its defaults are those of the whole buffer`,
    );
  }

  /** Writes the copies back, and detaches every ArrayBuffer. Says whether each copy was still there. */
  end() {
    const { memory } = this;
    if (this.#ranges.some((range) => range.lent)) memory.recall();
    let isComplete = true;
    for (const { offset, size, data, lent } of this.#ranges) {
      if (lent) continue;
      if (this.writable && size > 0) {
        if (data.byteLength > 0) memory.write(offset, new Uint8Array(data));
        else isComplete = false;
      }
      native.detach(data);
    }
    return isComplete;
  }
}

exports.Mapping = Mapping;
