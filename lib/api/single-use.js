'use strict';
// Encoders, passes and command buffers: objects that `end()`, `finish()` or `submit()` uses up.
//
// Finalizers wait for a turn of the event loop, which a loop of submissions never gives them. So an object
// that is used up hands its handle to the next one of its kind.

const commands = require('../generated/commands.js');
const { DeviceObject, newHandle } = require('./object.js');

/** @import { Device } from './device.js' */
/** @import { InterfaceName } from './object.js' */

/** How many handles of each kind a device keeps. */
const MAX_SPARE = 1024;

class SingleUse extends DeviceObject {
  /** Why it can no longer be used, or '' while it can. */
  spent = '';

  /**
   * @param {Device} device
   * @param {InterfaceName} interfaceName
   * @param {string} label
   */
  constructor(device, interfaceName, label) {
    super(
      device,
      interfaceName,
      label,
      device.spareHandles[interfaceName]?.pop() ?? newHandle(device, interfaceName),
    );
  }

  /**
   * The specification's "validate the encoder state", for the state "ended".
   * @param {string} method
   */
  isOpen(method) {
    if (this.spent === '') return true;
    this.device.validationError(`${this.interfaceName}.${method}`, `${this.describe()} ${this.spent}`);
    return false;
  }

  /**
   * Gives up the handle, after the command that empties it.
   * @param {string} reason
   */
  spend(reason) {
    this.spent = reason;
    this.device.spareHandles[this.interfaceName] ??= [];
    const spare = this.device.spareHandles[this.interfaceName];
    if (spare.length < MAX_SPARE) spare.push({ id: this.id, native: this.native });
    this.native = undefined;
  }

  /**
   * Spends an object that no command will.
   * @param {string} reason
   */
  discard(reason) {
    commands.GPUDevice.release(this.wire, this.id);
    this.spend(reason);
  }
}

exports.SingleUse = SingleUse;
