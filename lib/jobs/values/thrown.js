'use strict';
// What a job throws, on its way to the caller. V8's copy of an error has lost its name, its `code` and the like.

const { inspect } = require('node:util');
const { CrashError, DeviceLostError } = require('../errors.js');
const { tagOf } = require('./binary.js');
const { pack, unpack } = require('./clone.js');

/**
 * @typedef {{ value: Uint8Array } | { list: Thrown[] } | ErrorRecord} Thrown
 *
 * @typedef {object} ErrorRecord
 * @property {string} kind the nearest of `CLASSES`
 * @property {string} name
 * @property {string} message
 * @property {[key: string, value: Thrown, enumerable: boolean][]} members
 */

const NATIVE = { EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, AggregateError };

/** @type {Record<string, any>} */
const CLASSES = { CrashError, DeviceLostError, DOMException, ...NATIVE, Error };

/** How many errors one can lead to, through its causes and members. They may form a loop. */
const MAX_ERRORS = 32;

/** A GPUError is no Error, but it is thrown as one. @param {unknown} value */
const isError = (value) =>
  value instanceof Error || (value instanceof Object && /^(GPU\w+)?Error$/.test(tagOf(value)));

/**
 * What cannot pass goes as its description.
 * @param {any} thrown
 * @returns {Thrown}
 */
function record(thrown, budget = { errors: MAX_ERRORS }) {
  try {
    if (Array.isArray(thrown) && thrown.some(isError) && budget.errors-- > 0)
      return { list: thrown.map((item) => record(item, budget)) };
    if (!isError(thrown) || budget.errors-- <= 0) return { value: pack(thrown, 'the error') };
    const keys = Object.getOwnPropertyNames(thrown).filter((key) => key !== 'name' && key !== 'message');
    const enumerable = Object.keys(thrown);
    return {
      kind: Object.keys(CLASSES).find((kind) => thrown instanceof CLASSES[kind]) ?? 'Error',
      name: String(thrown.name ?? tagOf(thrown)),
      message: String(thrown.message),
      members: keys.map((key) => [key, record(thrown[key], budget), enumerable.includes(key)]),
    };
  } catch {
    return { value: pack(inspect(thrown, { depth: 0, customInspect: false }), 'the error') };
  }
}

/** @param {ErrorRecord} record */
function construct({ kind, name, message }) {
  if (kind === 'DOMException') return new DOMException(message, name);
  return kind === 'AggregateError' ? new AggregateError([], message) : new CLASSES[kind](message);
}

/**
 * @param {Thrown} thrown
 * @returns {any}
 */
function revive(thrown) {
  if ('value' in thrown) return unpack(thrown.value);
  if ('list' in thrown) return thrown.list.map(revive);
  const error = construct(thrown);
  /** @param {string} key @param {unknown} value */
  const define = (key, value, enumerable = false) =>
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
  if (error.name !== thrown.name) define('name', thrown.name);
  // The stack of this call would say nothing, where the record has none.
  define('stack', `${thrown.name}: ${thrown.message}`);
  for (const [key, value, enumerable] of thrown.members) define(key, revive(value), enumerable);
  return error;
}

/** The message of whatever was thrown. @param {any} thrown */
const messageOf = (thrown) =>
  isError(thrown) ? String(thrown.message) : typeof thrown === 'string' ? thrown : inspect(thrown);

module.exports = { messageOf, record, revive };
