'use strict';
// What becomes of an error that no scope caught: an event, and a line on stderr as in a browser's console.

const { activity } = require('../base/activity.js');
const { errorFaces } = require('./errors.js');
const { faces } = require('../generated/faces.js');
const { printable } = require('../base/words.js');

/** A DOM may have replaced the global with a class that a device is not of. */
const EventTarget = Object.getPrototypeOf(faces.GPUDevice);

/** How often one message is printed, and how many are printed for a device in all. */
const MAX_REPEATS = 3;
const MAX_PRINTED = 100;

class UncapturedErrors {
  /** @type {Map<string, number>} */
  #counts = new Map();
  #printed = 0;
  /** @type {object | null} */
  #handler = null;
  #target;

  /** @param {EventTarget} target */
  constructor(target) {
    this.#target = target;
  }

  /** The `onuncapturederror` attribute. */
  get handler() {
    return this.#handler;
  }

  set handler(value) {
    this.#handler = typeof value === 'function' || typeof value === 'object' ? value : null;
    // Adding a listener again leaves it in its place, as HTML's event handlers do.
    const change = this.#handler ? 'addEventListener' : 'removeEventListener';
    EventTarget.prototype[change].call(this.#target, 'uncapturederror', this.#callHandler);
  }

  /** @param {Event} event */
  #callHandler = (event) => {
    const handler = this.#handler;
    if (typeof handler === 'function' && handler.call(this.#target, event) === false) event.preventDefault();
  };

  /** @param {InstanceType<typeof errorFaces.GPUError>} error */
  fire(error) {
    const event = new errorFaces.GPUUncapturedErrorEvent('uncapturederror', { error, cancelable: true });
    activity.emit('uncapturedError', event);
    if (EventTarget.prototype.dispatchEvent.call(this.#target, event)) {
      this.#print(`Uncaptured ${error.constructor.name}: ${error.message}`);
    }
  }

  /** @param {string} text */
  #print(text) {
    const count = (this.#counts.get(text) ?? 0) + 1;
    if (count > MAX_REPEATS || this.#printed >= MAX_PRINTED) return;
    this.#counts.set(text, count);
    const lines = [printable(text)];
    if (++this.#printed === MAX_PRINTED) lines.push('No more errors of this device will be printed.');
    else if (count === MAX_REPEATS) lines.push('This error will not be printed again.');
    console.error('%s', lines.join('\n'));
  }
}

exports.UncapturedErrors = UncapturedErrors;
