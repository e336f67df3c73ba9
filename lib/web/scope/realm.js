'use strict';
// The global object of a page or a worker: a realm of its own, with the web's globals but none of Node's.
// Libraries that see `process` take paths that a page does not expect.

const vm = require('node:vm');

/** Taken from Node where it has them. Binary data must be of one realm, whoever makes it. */
const SHARED =
  `AbortController AbortSignal ArrayBuffer BigInt64Array BigUint64Array Blob ByteLengthQueuingStrategy
  CompressionStream CountQueuingStrategy CustomEvent DOMException DataView DecompressionStream Event EventTarget File
  Float16Array Float32Array Float64Array FormData Headers Int16Array Int32Array Int8Array MessageEvent MessagePort
  PerformanceObserver ReadableStream ReadableStreamDefaultController ReadableStreamDefaultReader Response SharedArrayBuffer TextDecoder TextDecoderStream TextEncoder
  TextEncoderStream TransformStream URL URLSearchParams Uint16Array Uint32Array Uint8Array Uint8ClampedArray
  WebAssembly WritableStream WritableStreamDefaultWriter atob btoa crypto queueMicrotask`.split(/\s+/);

/** For a realm on the real clock. */
const TIME = ['clearInterval', 'clearTimeout', 'performance', 'setInterval', 'setTimeout'];

/** A realm has these of its own, and gets instances of Node's from the API and in messages. */
const TWO_REALMS = 'Array Date Error Function Map Object Promise RangeError RegExp Set SyntaxError TypeError';

const isInstance = Function.prototype[Symbol.hasInstance];

/**
 * Has `instanceof Class` take the instances of `Twin` too.
 * @param {Function} Class
 * @param {Function} Twin
 */
function acceptTwin(Class, Twin) {
  Object.defineProperty(Class, Symbol.hasInstance, {
    configurable: true,
    /** @param {unknown} value */
    value(value) {
      return (
        isInstance.call(this, value) || (this.prototype === Class.prototype && isInstance.call(Twin, value))
      );
    },
  });
}

/** @type {(target: object, members: object) => void} */
function define(target, members) {
  for (const [name, value] of Object.entries(members)) {
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
  }
}

/** By a realm's global object. @type {WeakMap<object, (value: unknown) => void>} */
const lenders = new WeakMap();

/** @type {(target: object, name: string, make: () => unknown) => void} */
function defineLazily(target, name, make) {
  const set = (/** @type {unknown} */ value) => define(target, { [name]: value });
  const get = () => {
    const value = make();
    set(value);
    lenders.get(target)?.(value);
    return value;
  };
  Object.defineProperty(target, name, { get, set, configurable: true });
}

/** @param {(value: unknown) => void} [lend] Hears of each global that is made on first use. */
function createRealm(lend) {
  const global = /** @type {any} */ (vm.createContext(/** @type {any} */ (vm.constants).DONT_CONTEXTIFY));
  if (lend) lenders.set(global, lend);
  // Node loads several of these on first use, which takes longer than many a page does.
  for (const name of [...SHARED, ...TIME].filter((name) => name in globalThis)) {
    defineLazily(global, name, () => Reflect.get(globalThis, name));
  }
  for (const name of TWO_REALMS.split(' ')) acceptTwin(global[name], Reflect.get(globalThis, name));
  return global;
}

module.exports = { acceptTwin, createRealm, define, defineLazily };
