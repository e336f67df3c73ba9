'use strict';
// https://gpuweb.github.io/gpuweb/#gpuqueue

const { activity } = require('../base/activity.js');
const { MAX_INLINE_BYTES } = require('../wire/batch.js');
const { contents, toData, upload } = require('../wire/data.js');
const commands = require('../generated/commands.js');
const native = require('../addon/native.js');
const { newFace } = require('./object.js');
const { SPENT } = require('./single-use.js');
const { quoted, withFix } = require('../base/words.js');

/** @import { Source } from '../wire/data.js' */
/** @import * as idl from '../generated/types.js' */

const PIECE_BYTES = 2 ** 21;
const LISTED_TWICE = withFix(
  'is listed twice',
  'encode the commands twice, since a command buffer runs only once',
);

class Queue {
  /** @param {import('./device.js').Device} device @param {string} label */
  constructor(device, label) {
    this.device = device;
    this.wire = device.wire;
    this.label = label;
    this.native = new native.GPUQueue(device.wire.native);
    this.face = newFace('GPUQueue', this);
  }

  /** @param {readonly idl.GPUCommandBuffer[]} commandBuffers */
  submit(commandBuffers) {
    const problem = this.#problemWith(commandBuffers);
    if (problem) {
      this.device.validationError('GPUQueue.submit', problem);
      for (const commandBuffer of commandBuffers)
        if (!commandBuffer.spent) commandBuffer.discard(SPENT.refused);
      return;
    }
    commands.GPUQueue.submit(this.wire, commandBuffers);
    for (const commandBuffer of commandBuffers) commandBuffer.spend(SPENT.submitted);
    // The GPU can work while the script goes on.
    this.wire.flush();
    activity.emit('submit', this.device);
  }

  /** @param {readonly idl.GPUCommandBuffer[]} commandBuffers */
  #problemWith(commandBuffers) {
    const seen = commandBuffers.length > 1 ? new Set() : undefined;
    for (let i = 0; i < commandBuffers.length; i++) {
      const commandBuffer = commandBuffers[i];
      let problem = commandBuffer.spent;
      if (!problem && commandBuffer.wire !== this.wire) problem = foreign(commandBuffer.device);
      if (!problem && seen?.has(commandBuffer)) problem = LISTED_TWICE;
      if (problem) return `commandBuffers[${i}]: ${commandBuffer.describe()} ${problem}`;
      seen?.add(commandBuffer);
    }
    return '';
  }

  onSubmittedWorkDone() {
    return this.wire.ask(
      (request) => commands.GPUQueue.onSubmittedWorkDone(this.wire, request),
      () => undefined,
    );
  }

  /**
   * @param {idl.GPUBuffer} buffer
   * @param {number} bufferOffset
   * @param {Source} source
   * @param {number} dataOffset
   * @param {number} [size]
   */
  writeBuffer(buffer, bufferOffset, source, dataOffset, size) {
    const view = contents('GPUQueue.writeBuffer', source, dataOffset, size);
    if (view.byteLength <= MAX_INLINE_BYTES)
      commands.GPUQueue.writeBuffer(this.wire, buffer, bufferOffset, view);
    else this.#writeInPieces(buffer, bufferOffset, view);
  }

  /**
   * Each piece is on its way to the GPU while the next is copied, and the staging memory stays small.
   * @param {idl.GPUBuffer} buffer
   * @param {number} offset
   * @param {ArrayBufferView} view
   */
  #writeInPieces(buffer, offset, { buffer: memory, byteOffset, byteLength }) {
    for (let start = 0; start < byteLength; start += PIECE_BYTES) {
      const piece = new Uint8Array(memory, byteOffset + start, Math.min(PIECE_BYTES, byteLength - start));
      commands.GPUQueue.writeBufferPiece(
        this.wire,
        buffer,
        offset,
        byteLength,
        start,
        upload('GPUQueue.writeBuffer', this.native, piece, true),
      );
      this.wire.flush();
    }
  }

  /**
   * @param {idl.GPUTexelCopyTextureInfo} destination
   * @param {Source} source
   * @param {idl.GPUTexelCopyBufferLayout} layout
   * @param {idl.GPUExtent3DDict} size
   */
  writeTexture(destination, source, layout, size) {
    // Libraries pass a whole heap, such as a WebAssembly memory, so only what the copy can read is taken.
    const whole = contents('GPUQueue.writeTexture', source, 0, undefined, 1);
    const offset = Math.min(layout.offset, whole.byteLength);
    const length = Math.min(whole.byteLength - offset, mostBytesRead(layout, size));
    const trimmed = length > 0 && length < whole.byteLength;
    const view = trimmed ? new Uint8Array(whole.buffer, whole.byteOffset + offset, length) : whole;
    const data = toData('GPUQueue.writeTexture', this.native, view);
    commands.GPUQueue.writeTexture(
      this.wire,
      destination,
      data,
      trimmed ? offset : 0,
      whole.byteLength,
      layout,
      size,
    );
    // An upload counts towards back-pressure only when a batch goes out.
    if (typeof data === 'number') this.wire.flush();
  }

  /**
   * @param {idl.GPUCopyExternalImageSourceInfo} source
   * @param {idl.GPUCopyExternalImageDestInfo} destination
   * @param {idl.GPUExtent3DDict} size
   */
  copyExternalImageToTexture(source, destination, size) {
    // Loaded here, so that a compute job starts without the images.
    require('./copy-external.js').copyExternalImageToTexture(this, source, destination, size);
  }
}

/** @param {import('./device.js').Device} owner of a command buffer */
const foreign = ({ label }) =>
  withFix(
    `belongs to another GPUDevice${label && ` ${quoted(label)}`}`,
    'submit it to the queue of the device that encoded it',
  );

/**
 * A bound on the bytes that a texture copy reads, whatever the format: no texel takes more than 16.
 * @param {idl.GPUTexelCopyBufferLayout} layout
 * @param {idl.GPUExtent3DDict} size
 */
function mostBytesRead({ bytesPerRow, rowsPerImage }, { width, height, depthOrArrayLayers }) {
  const rows = (rowsPerImage ?? height) * Math.max(depthOrArrayLayers - 1, 0) + height;
  return Math.max((bytesPerRow ?? width * 16) * rows, 1);
}

exports.Queue = Queue;
