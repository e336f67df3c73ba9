'use strict';
// The interfaces that a script can construct: https://gpuweb.github.io/gpuweb/#errors-and-debugging

const webidl = require('../base/webidl.js');

/** @type {(value: unknown) => boolean} */
let isGpuError;

class GPUError {
  #message;

  /** @param {symbol} [key] @param {string} [message] */
  constructor(key = undefined, message = '') {
    if (key !== webidl.INTERNAL) throw webidl.illegalConstructor('GPUError');
    this.#message = message;
  }

  static {
    isGpuError = (value) => typeof value === 'object' && value !== null && #message in value;
  }

  get message() {
    if (!isGpuError(this)) throw webidl.wrongReceiver(this, 'GPUError.message');
    return this.#message;
  }
}

/** @param {string} name */
function errorClass(name) {
  const constructors = {
    [name]: class extends GPUError {
      /** @param {unknown[]} args */
      constructor(...args) {
        if (args.length === 0) throw webidl.tooFew(name, 'message', 0);
        super(webidl.INTERNAL, webidl.domString(args[0], 'message'));
      }
    },
  };
  return Object.defineProperty(constructors[name], 'length', { value: 1 });
}

const GPUValidationError = errorClass('GPUValidationError');
const GPUOutOfMemoryError = errorClass('GPUOutOfMemoryError');
const GPUInternalError = errorClass('GPUInternalError');

const PIPELINE_ERROR_REASONS = Object.setPrototypeOf({ validation: 0, internal: 1 }, null);

class GPUPipelineError extends DOMException {
  #reason;

  /** @param {unknown} [message] @param {unknown} [options] */
  constructor(message = '', options = undefined) {
    super(webidl.domString(message, 'message'), 'GPUPipelineError');
    const { reason } = webidl.dictionary(options, 'options');
    this.#reason = webidl.enumeration(reason, 'GPUPipelineError: options.reason', PIPELINE_ERROR_REASONS);
  }

  get reason() {
    if (!(#reason in Object(this))) throw webidl.wrongReceiver(this, 'GPUPipelineError.reason');
    return this.#reason;
  }
}

class GPUUncapturedErrorEvent extends Event {
  #error;

  /** @param {string} type @param {EventInit & { error: GPUError }} init */
  constructor(type, init) {
    super(type, init);
    const { error } = webidl.dictionary(init, 'init');
    if (!isGpuError(error)) webidl.refuse(error, 'GPUUncapturedErrorEvent: init.error', 'a GPUError');
    this.#error = error;
  }

  get error() {
    if (!(#error in Object(this))) throw webidl.wrongReceiver(this, 'GPUUncapturedErrorEvent.error');
    return this.#error;
  }
}

const errorFaces = {
  GPUError,
  GPUValidationError,
  GPUOutOfMemoryError,
  GPUInternalError,
  GPUPipelineError,
  GPUUncapturedErrorEvent,
};
for (const [name, face] of Object.entries(errorFaces)) webidl.defineInterface(face, name);

const BY_FILTER = {
  validation: GPUValidationError,
  'out-of-memory': GPUOutOfMemoryError,
  internal: GPUInternalError,
};

/**
 * The GPUError that an event from the device thread carries, or null.
 * @param {import('../addon/native-types.js').Event | null} event
 */
const errorOf = (event) => (event?.error ? new BY_FILTER[event.error](event.message) : null);

module.exports = { errorFaces, errorOf };
