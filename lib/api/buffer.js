'use strict';
// https://gpuweb.github.io/gpuweb/#gpubuffer

const { MAX_INLINE_BYTES } = require('../wire/batch.js');
const commands = require('../generated/commands.js');
const { noteDestroyed, weak } = require('../addon/dropped.js');
const { Mapping } = require('./mapping.js');
const { DeviceObject, newHandle } = require('./object.js');

/** @import { Device } from './device.js' */
/** @import * as idl from '../generated/types.js' */

const MAP_WRITE = 2;

class Buffer extends DeviceObject {
  /** @type {{ request: number, reject: (error: DOMException) => void } | null} */
  #pendingMap = null;
  /** @type {Mapping | null} */
  #mapping = null;
  /** Whether it is still mapped from its creation, into memory that stands in for its own. */
  #isNew = false;

  /** @param {Device} device @param {idl.GPUBufferDescriptor} descriptor */
  constructor(device, descriptor) {
    const { label, size, usage, mappedAtCreation } = descriptor;
    if (mappedAtCreation && size % 4 !== 0) {
      throw new RangeError(
        `GPUDevice.createBuffer: size ${size} must be a multiple of 4 for mappedAtCreation`,
      );
    }
    super(device, 'GPUBuffer', label, newHandle(device, 'GPUBuffer', size));
    this.size = size;
    this.usage = usage;
    const ticket = this.native.prepare(mappedAtCreation ? size : undefined);
    if (ticket === null) {
      this.native.discount();
      device.census.remove(this.id);
      throw new RangeError(
        `GPUDevice.createBuffer: there is not enough memory to map ${size} bytes at creation`,
      );
    }
    commands.GPUBuffer.create(this.wire, this, descriptor, ticket);
    if (mappedAtCreation) {
      this.#mapping = new Mapping(this, true, 0, size);
      device.mapped.set(this.id, weak(this));
      this.#isNew = true;
    }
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
      const message = `${this.describe()} is already ${this.#mapping ? 'mapped' : 'being mapped'}`;
      this.device.validationError('GPUBuffer.mapAsync', message);
      throw new DOMException(`GPUBuffer.mapAsync: ${message}`, 'OperationError');
    }
    return new Promise((resolve, reject) => {
      const request = this.wire.request((answer) => {
        if (this.#pendingMap?.request !== request) return;
        this.#pendingMap = null;
        if (answer && !answer.error) {
          this.#mapping = new Mapping(this, mode === MAP_WRITE, offset, offset + size);
          return resolve();
        }
        this.device.mapped.delete(this.id);
        if (answer) reject(new DOMException(answer.message, 'OperationError'));
        else reject(new DOMException('GPUBuffer.mapAsync: the device is lost', 'AbortError'));
      });
      this.#pendingMap = { request, reject };
      this.device.mapped.set(this.id, weak(this));
      commands.GPUBuffer.mapAsync(this.wire, this, mode, offset, size, request);
    });
  }

  /** @param {number} offset @param {number} [size] */
  getMappedRange(offset, size = Math.max(0, this.size - offset)) {
    if (this.#mapping) return this.#mapping.getRange(offset, size);
    throw new DOMException(`GPUBuffer.getMappedRange: ${this.describe()} is not mapped`, 'OperationError');
  }

  unmap() {
    if (!this.#endMapping('unmapped')) return;
    if (!this.#isNew) return commands.GPUBuffer.unmap(this.wire, this);
    this.#isNew = false;
    commands.GPUBuffer.fill(this.wire, this, this.native.handOver());
    // The contents count towards back-pressure only when a batch goes out.
    if (this.size > MAX_INLINE_BYTES) this.wire.flush();
  }

  destroy(cause = 'destroyed') {
    this.#endMapping(cause);
    if (this.#isNew) this.native.abandon();
    this.#isNew = false;
    this.native.discount();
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
      const message = `GPUBuffer.mapAsync: ${this.describe()} was ${cause} before it was mapped`;
      this.#pendingMap.reject(new DOMException(message, 'AbortError'));
      this.#pendingMap = null;
    }
    if (this.#mapping?.end() === false && cause === 'unmapped') {
      const reason = 'its ArrayBuffer was transferred; copy it with slice() instead';
      this.device.validationError(
        'GPUBuffer.unmap',
        `${this.describe()} has lost the writes to a range: ${reason}`,
      );
    }
    this.#mapping = null;
    // The device's thread, which would let go of the memory, has ended.
    if (this.wire.lost) this.native.abandon();
    return this.device.mapped.delete(this.id);
  }
}

exports.Buffer = Buffer;
