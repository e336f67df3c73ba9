'use strict';
// https://gpuweb.github.io/gpuweb/#gpucommandencoder. Its face appends most commands itself.

const commands = require('../generated/commands.js');
const { PassEncoder } = require('./pass-encoder.js');
const { SPENT, SingleUse } = require('./single-use.js');

/** @import * as idl from '../generated/types.js' */

class CommandEncoder extends SingleUse {
  /** @param {idl.GPURenderPassDescriptor} descriptor */
  beginRenderPass(descriptor) {
    const pass = new PassEncoder(this.device, 'GPURenderPassEncoder', descriptor.label, this.label);
    if (this.isOpen('beginRenderPass'))
      commands.GPURenderPassEncoder.begin(this.wire, pass, this, descriptor);
    else pass.spend(SPENT.begunLate);
    return pass;
  }

  /** @param {idl.GPUComputePassDescriptor} descriptor */
  beginComputePass(descriptor) {
    const pass = new PassEncoder(this.device, 'GPUComputePassEncoder', descriptor.label, this.label);
    if (this.isOpen('beginComputePass'))
      commands.GPUComputePassEncoder.begin(this.wire, pass, this, descriptor);
    else pass.spend(SPENT.begunLate);
    return pass;
  }

  /** @param {idl.GPUBuffer} source @param {idl.GPUBuffer} destination @param {number} [size] */
  copyBufferToBuffer(source, destination, size) {
    this.copyBufferRange(source, 0, destination, 0, size);
  }

  /**
   * @param {idl.GPUBuffer} source
   * @param {number} sourceOffset
   * @param {idl.GPUBuffer} destination
   * @param {number} destinationOffset
   * @param {number} [size]
   */
  copyBufferRange(source, sourceOffset, destination, destinationOffset, size) {
    if (!this.isOpen('copyBufferToBuffer')) return;
    commands.GPUCommandEncoder.copyBufferToBuffer(
      this.wire,
      this,
      source,
      sourceOffset,
      destination,
      destinationOffset,
      size,
    );
  }

  /** @param {idl.GPUCommandBufferDescriptor} descriptor */
  finish({ label }) {
    const commandBuffer = new SingleUse(this.device, 'GPUCommandBuffer', label, this.label);
    if (this.isOpen('finish')) {
      commands.GPUCommandEncoder.finish(this.wire, commandBuffer, this, label);
      this.spend(SPENT.finished);
    } else {
      commandBuffer.spend(SPENT.finishedLate);
    }
    return commandBuffer;
  }
}

exports.CommandEncoder = CommandEncoder;
