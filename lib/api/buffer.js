'use strict';
// https://gpuweb.github.io/gpuweb/#gpubuffer

const { MAX_INLINE_BYTES } = require('../wire/batch.js');
const commands = require('../generated/commands.js');
const { noteDestroyed, weak } = require('../addon/dropped.js');
const { Mapping } = require('./mapping.js');
const { DeviceObject, newHandle } = require('./object.js');
const { count, withFix } = require('../base/words.js');

/** @import { Device } from './device.js' */
/** @import * as idl from '../generated/types.js' */

/** The same in GPUMapMode and in GPUBufferUsage. */
const MAP_READ = 1;
const MAP_WRITE = 2;

/** A smaller buffer weighs no more than its objects, so the collector may go on counting it after `destroy()`. */
const LEAST_DISCOUNTED = 1024;

/**
 * The memory of every small buffer that is mapped at creation. Its ranges are copies that start as zeros, so this is
 * needed only within `unmap()`.
 */
const scratch = {
  bytes: new Uint8Array(MAX_INLINE_BYTES),
  lend: () => null,
  recall() {},
  read() {},
  /** @param {number} offset @param {Uint8Array} bytes */
  write(offset, bytes) {
    this.bytes.set(bytes, offset);
  },
};

class Buffer extends DeviceObject {
  /** @type {{ request: number, reject: (error: DOMException) => void } | null} */
  #pendingMap = null;
  /** @type {Mapping | null} */
  #mapping = null;
  /** Whether it is still mapped from its creation, into memory that stands in for its own. */
  #isNew = false;
  #isDestroyed = false;

  /** @param {Device} device @param {idl.GPUBufferDescriptor} descriptor */
  constructor(device, descriptor) {
    const { label, size, usage, mappedAtCreation } = descriptor;
    if (mappedAtCreation && size % 4 !== 0) {
      const problem = `GPUDevice.createBuffer: size is ${size}, and must be a multiple of 4 for mappedAtCreation`;
      throw new RangeError(withFix(problem, `round it up to ${Math.ceil(size / 4) * 4}`));
    }
    super(device, 'GPUBuffer', label, newHandle(device, 'GPUBuffer', size));
    this.size = size;
    this.usage = usage;
    const isSmall = size < MAX_INLINE_BYTES;
    if (mappedAtCreation && !isSmall && !this.native.allocate(size)) {
      this.native.discount();
      device.census.remove(this.id);
      const problem = `GPUDevice.createBuffer: there is not enough memory to map ${size} bytes at creation`;
      throw new RangeError(
        withFix(problem, 'leave out mappedAtCreation, and fill it with queue.writeBuffer()'),
      );
    }
    const ticket = usage & (MAP_READ | MAP_WRITE) ? this.native.shareMapping() : undefined;
    commands.GPUBuffer.create(this.wire, this, descriptor, ticket);
    if (mappedAtCreation) {
      this.#mapping = new Mapping(this, 'write', 0, size, isSmall ? scratch : this.native);
      device.mapped.set(this.id, weak(this));
      this.#isNew = true;
    }
  }

  description() {
    return count(this.size, 'byte');
  }

  get mapState() {
    if (this.#mapping) return 'mapped';
    return this.#pendingMap ? 'pending' : 'unmapped';
  }

  /**
   * @param {number} mode
   * @param {number} offset
   * @param {number} [size]
   * @returns {Promise<void>}
   */
  mapAsync(mode, offset, size = Math.max(0, this.size - offset)) {
    if (this.#mapping || this.#pendingMap) {
      const message = this.#mapping
        ? withFix(`${this.describe()} is already mapped`, 'call its unmap() first')
        : withFix(
            `${this.describe()} is already being mapped, by an earlier mapAsync()`,
            'await that and unmap() before the next, or take turns with several buffers',
          );
      this.device.validationError('GPUBuffer.mapAsync', message);
      throw new DOMException(`GPUBuffer.mapAsync: ${message}`, 'OperationError');
    }
    return new Promise((resolve, reject) => {
      const request = this.wire.request((answer) => {
        if (this.#pendingMap?.request !== request) return;
        this.#pendingMap = null;
        if (answer && !answer.error) {
          // What the CPU writes for a real GPU is write-combined memory, which may be on the card.
          const write = this.device.isSoftware ? 'write' : 'write-uncached';
          this.#mapping = new Mapping(
            this,
            mode === MAP_WRITE ? write : 'read',
            offset,
            offset + size,
            this.native,
          );
          return resolve();
        }
        this.device.mapped.delete(this.id);
        if (answer) return reject(new DOMException(answer.message, 'OperationError'));
        const problem = `GPUBuffer.mapAsync: ${this.describe()} cannot be mapped, since the device is lost`;
        reject(new DOMException(withFix(problem, 'await device.lost for the reason'), 'AbortError'));
      });
      this.#pendingMap = { request, reject };
      this.device.mapped.set(this.id, weak(this));
      commands.GPUBuffer.mapAsync(this.wire, this, mode, offset, size, request);
    });
  }

  /** @param {number} offset @param {number} [size] */
  getMappedRange(offset, size = Math.max(0, this.size - offset)) {
    if (this.#mapping) return this.#mapping.getRange(offset, size);
    throw new DOMException(
      `GPUBuffer.getMappedRange: ${this.describe()} ${this.#whyUnmapped()}`,
      'OperationError',
    );
  }

  #whyUnmapped() {
    if (this.#isDestroyed) return 'has been destroyed, so it is not mapped';
    if (this.#pendingMap) return withFix('is not mapped yet', 'await the promise that mapAsync() gave');
    const mode = this.usage & MAP_READ ? 'READ' : 'WRITE';
    const remedy =
      this.usage & (MAP_READ | MAP_WRITE)
        ? `await its mapAsync(GPUMapMode.${mode}) first, and call unmap() only afterwards`
        : 'to write to it, use mappedAtCreation or queue.writeBuffer(); to read it, copy it to a buffer with MAP_READ';
    return withFix('is not mapped', remedy);
  }

  unmap() {
    const isInScratch = this.#isNew && this.size < MAX_INLINE_BYTES;
    if (isInScratch) scratch.bytes.fill(0, 0, this.size);
    if (!this.#endMapping('unmapped')) return;
    if (!this.#isNew) return commands.GPUBuffer.unmap(this.wire, this);
    this.#isNew = false;
    if (isInScratch) return commands.GPUBuffer.fill(this.wire, this, scratch.bytes.subarray(0, this.size));
    commands.GPUBuffer.fill(this.wire, this, this.native.handOver());
    // The contents count towards back-pressure only when a batch goes out.
    this.wire.flush();
  }

  destroy(cause = 'destroyed') {
    this.#endMapping(cause);
    this.#isDestroyed = true;
    if (this.#isNew) this.native.abandon();
    this.#isNew = false;
    if (this.size >= LEAST_DISCOUNTED) this.native.discount();
    noteDestroyed(this.device.census.remove(this.id));
    commands.GPUBuffer.destroy(this.wire, this);
  }

  /**
   * The content timeline's part of `unmap()`. Says whether the buffer was mapped or about to be.
   * @param {string} cause
   */
  #endMapping(cause) {
    if (this.#pendingMap) {
      this.wire.cancel(this.#pendingMap.request);
      const problem = `GPUBuffer.mapAsync: ${this.describe()} was ${cause} before it was mapped`;
      const remedy = `await mapAsync() before ${cause === 'unmapped' ? 'unmap()' : 'destroy()'}, or catch this rejection`;
      this.#pendingMap.reject(new DOMException(withFix(problem, remedy), 'AbortError'));
      this.#pendingMap = null;
    }
    if (this.#mapping?.end() === false && cause === 'unmapped') {
      const problem = `${this.describe()} has lost the writes to a range, because its ArrayBuffer was transferred`;
      this.device.validationError(
        'GPUBuffer.unmap',
        withFix(problem, 'copy it with slice(), and transfer the copy'),
      );
    }
    this.#mapping = null;
    // The device's thread, which would let go of the memory, has ended.
    if (this.wire.lost) this.native.abandon();
    return this.device.mapped.delete(this.id);
  }
}

exports.Buffer = Buffer;
