'use strict';
// What stands behind every object that a device makes: https://gpuweb.github.io/gpuweb/#gpuobjectbase

const commands = require('../generated/commands.js');
const { faces } = require('../generated/faces.js');
const native = /** @type {any} */ (require('../addon/native.js'));
const { printable } = require('./uncaptured.js');
const { INTERNAL } = require('../base/webidl.js');

/** @import { Device } from './device.js' */

/** @typedef {keyof typeof faces} InterfaceName */

/** @typedef {{ id: number, native: any }} Handle an instance of an N-API class, and its id in batches */

/**
 * @param {Device} device
 * @param {InterfaceName} interfaceName
 * @param {number} [size] how many bytes of GPU memory the object takes, for the garbage collector
 * @returns {Handle}
 */
function newHandle({ census, wire }, interfaceName, size) {
  const id = wire.allocate();
  census.set(id, interfaceName, size ?? 0);
  return { id, native: new native[interfaceName](wire.native, id, size) };
}

/**
 * The public object for an implementation, or for a record of attributes.
 * @param {InterfaceName} interfaceName
 * @param {unknown} impl
 * @returns {any}
 */
const newFace = (interfaceName, impl) => new faces[interfaceName](INTERNAL, impl);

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
  }

  get label() {
    return this.#label;
  }

  set label(label) {
    this.#label = label;
    if (this.native) commands.GPUDevice.setLabel(this.wire, this.id, label);
  }

  /** The interface and the label, as messages give them. */
  describe() {
    if (!this.#label) return this.interfaceName;
    // JSON leaves some control characters as they are.
    return `${this.interfaceName} ${printable(JSON.stringify(this.#label.slice(0, 256)))}`;
  }
}

exports.DeviceObject = DeviceObject;
exports.newFace = newFace;
exports.newHandle = newHandle;
