'use strict';
// Encoders, passes and command buffers: objects that `end()`, `finish()` or `submit()` uses up.
//
// Finalizers wait for a turn of the event loop, which a loop of submissions never gives them. So an object
// that is used up hands its handle to the next one of its kind.

const commands = require('../generated/commands.js');
const { DeviceObject, newHandle } = require('./object.js');
const { quoted, withFix } = require('../base/words.js');

/** @import { Device } from './device.js' */
/** @import { InterfaceName } from './object.js' */

/** How many handles of each kind a device keeps. */
const MAX_SPARE = 1024;

/** Why an object can no longer be used. Each follows its name in a message. */
const SPENT = {
  finished: withFix(
    'has already finished',
    'create a new encoder for more commands, since finish() uses one up',
  ),
  ended: withFix('has already ended', 'call end() once, after the last command, or begin another pass'),
  submitted: withFix(
    'has already been submitted',
    'encode the commands again for each submit(), since a command buffer runs only once',
  ),
  refused: withFix(
    'was used up by an earlier submit(), which failed',
    'mend that error, and encode it again',
  ),
  begunLate: withFix(
    'is invalid, because it was begun after its encoder had finished',
    'begin it before finish()',
  ),
  finishedLate: withFix(
    'is invalid, because its encoder had already finished',
    'call finish() once, and keep the command buffer that it gives',
  ),
};

class SingleUse extends DeviceObject {
  /** One of `SPENT`, or '' while it can be used. */
  spent = '';
  #encoderLabel;

  /**
   * @param {Device} device
   * @param {InterfaceName} interfaceName
   * @param {string} label
   * @param {string} [encoderLabel] that of the command encoder that made it
   */
  constructor(device, interfaceName, label, encoderLabel = '') {
    super(
      device,
      interfaceName,
      label,
      device.spareHandles[interfaceName]?.pop() ?? newHandle(device, interfaceName),
    );
    this.#encoderLabel = encoderLabel;
  }

  description() {
    return this.#encoderLabel && `from GPUCommandEncoder ${quoted(this.#encoderLabel)}`;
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

module.exports = { SPENT, SingleUse };
