'use strict';
// What stands behind every object that a device makes: https://gpuweb.github.io/gpuweb/#gpuobjectbase

const commands = require('../generated/commands.js');
const dropped = require('../addon/dropped.js');
const { newFace } = require('../generated/faces.js');
const native = /** @type {any} */ (require('../addon/native.js'));
const { quoted } = require('../base/words.js');

/** @import { Device } from './device.js' */

/** @typedef {keyof typeof import('../generated/faces.js').faces} InterfaceName */

/** @typedef {{ id: number, native: any }} Handle an instance of an N-API class, and its id in batches */

/**
 * @param {Device} device
 * @param {InterfaceName} interfaceName
 * @param {number} [size] how many bytes of GPU memory the object takes, for the garbage collector
 * @returns {Handle}
 */
function newHandle({ census, wire }, interfaceName, size) {
  if (size) dropped.noteTaken(size);
  const id = wire.allocate();
  census.set(id, interfaceName, size ?? 0);
  return { id, native: new native[interfaceName](wire.native, id, size) };
}

/** The objects that have GPU memory, or keep that of others. */
const KEEPS_MEMORY = new Set([
  'GPUBuffer',
  'GPUTexture',
  'GPUTextureView',
  'GPUExternalTexture',
  'GPUBindGroup',
  'GPURenderBundle',
]);

/**
 * Empties the slot of an object that was collected. Its id is free only after the handle's finalizer.
 * @param {Handle & { device: Device }} handle
 */
function releaseEarly({ device, id, native }) {
  native.discount?.();
  native.abandon?.();
  device.forget(id);
  commands.GPUDevice.release(device.wire, id);
  // A loop that never yields would hold the batch back. Only buffers and textures are worth sending it for.
  if (native.discount) device.wire.flush();
}

class DeviceObject {
  #label;

  /**
   * @param {Device} device
   * @param {InterfaceName} interfaceName
   * @param {string} label
   * @param {Handle} [handle]
   */
  constructor(device, interfaceName, label, handle = newHandle(device, interfaceName)) {
    this.device = device;
    this.wire = device.wire;
    this.interfaceName = interfaceName;
    this.#label = label;
    this.id = handle.id;
    this.native = handle.native;
    this.face = newFace(interfaceName, this);
    if (dropped.isWatching() && KEEPS_MEMORY.has(interfaceName))
      dropped.watch(this, releaseEarly, { ...handle, device });
  }

  get label() {
    return this.#label;
  }

  set label(label) {
    this.#label = label;
    if (this.native) commands.GPUDevice.setLabel(this.wire, this.id, label);
  }

  /** What tells it from others if it has no label. */
  description() {
    return '';
  }

  /** The interface, and the label or else what it is, as messages give them. */
  describe() {
    if (this.#label) return `${this.interfaceName} ${quoted(this.#label)}`;
    const description = this.description();
    return description ? `${this.interfaceName} (${description})` : this.interfaceName;
  }
}

exports.DeviceObject = DeviceObject;
exports.newFace = newFace;
exports.newHandle = newHandle;
