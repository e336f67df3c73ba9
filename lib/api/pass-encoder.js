'use strict';
// Compute passes, render passes and render bundle encoders. Their faces append most commands themselves.

const { contents, toData } = require('../wire/data.js');
const commands = require('../generated/commands.js');
const { DeviceObject } = require('./object.js');
const { SPENT, SingleUse } = require('./single-use.js');
const { count } = require('../base/words.js');

/** @import * as idl from '../generated/types.js' */

/** @typedef {'GPUComputePassEncoder' | 'GPURenderPassEncoder' | 'GPURenderBundleEncoder'} Kind */

class PassEncoder extends SingleUse {
  get #commands() {
    return commands[/** @type {Kind} */ (this.interfaceName)];
  }

  /**
   * @param {number} index
   * @param {idl.GPUBindGroup | null} bindGroup
   * @param {Uint32Array} data
   * @param {number} start
   * @param {number} length
   */
  setBindGroupFromData(index, bindGroup, data, start, length) {
    if (start + length > data.length) {
      const range = `dynamicOffsetsDataStart ${start} + dynamicOffsetsDataLength ${length}`;
      throw new RangeError(
        `${this.interfaceName}.setBindGroup: ${range} is beyond the ${count(data.length, 'element')} of dynamicOffsetsData`,
      );
    }
    const offsets = [];
    // Any device refuses far fewer, and a whole array could fill the heap.
    for (let i = 0; i < Math.min(length, 2 ** 20); i++) offsets.push(data[start + i]);
    if (this.isOpen('setBindGroup')) this.#commands.setBindGroup(this.wire, this, index, bindGroup, offsets);
  }

  /**
   * @param {number} rangeOffset
   * @param {import('../wire/data.js').Source} source
   * @param {number} dataOffset
   * @param {number} [size]
   */
  setImmediates(rangeOffset, source, dataOffset, size) {
    const method = `${this.interfaceName}.setImmediates`;
    const view = contents(method, source, dataOffset, size);
    if (!this.isOpen('setImmediates')) return;
    this.#commands.setImmediates(
      this.wire,
      this,
      rangeOffset,
      toData(method, this.device.defaultQueue.native, view),
    );
  }

  /** Ends a compute or render pass. */
  end() {
    if (!this.isOpen('end')) return;
    /** @type {typeof commands.GPURenderPassEncoder} */ (this.#commands).end(this.wire, this);
    this.spend(SPENT.ended);
  }

  /**
   * Ends a render bundle encoder.
   * @param {idl.GPURenderBundleDescriptor} descriptor
   */
  finish({ label }) {
    const bundle = new DeviceObject(this.device, 'GPURenderBundle', label);
    if (this.spent) {
      commands.GPURenderBundleEncoder.finishAgain(
        this.wire,
        bundle,
        label,
        `${this.describe()} ${this.spent}`,
      );
    } else {
      commands.GPURenderBundleEncoder.finish(this.wire, bundle, this, label);
      this.spend(SPENT.finished);
    }
    return bundle;
  }
}

exports.PassEncoder = PassEncoder;
