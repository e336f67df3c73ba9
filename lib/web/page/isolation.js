'use strict';
// Whether a process can take another page. Each page has a realm of its own, but the classes of WebGPU, the DOM and
// Node are shared, and a page may have changed them.

/** @param {unknown} value */
const isObject = (value) => Object(value) === value;

/** @param {object} object */
const stateOf = (object) => [
  Object.getPrototypeOf(object),
  Object.isExtensible(object),
  ...Reflect.ownKeys(object).flatMap((key) => {
    const { value, get, set, writable } = /** @type {PropertyDescriptor} */ (
      Object.getOwnPropertyDescriptor(object, key)
    );
    // A library's own counters and caches are under symbols.
    return typeof key === 'symbol' && typeof value !== 'function' ? [] : [key, value, get, set, writable];
  }),
];

class Isolation {
  /** @type {Map<object, unknown[]>} */
  #states = new Map();

  /**
   * Notes the state of a class or a namespace that the page can reach, and of what it inherits from.
   * @param {any} value
   */
  watch = (value) => {
    if (!isObject(value) || this.#states.has(value)) return;
    this.#states.set(value, stateOf(value));
    this.watch(Object.getPrototypeOf(value));
    for (const { value: member } of Object.values(Object.getOwnPropertyDescriptors(value))) {
      // Classes, as those in WebAssembly, and prototypes. Not methods, which would treble the work.
      const isClass = typeof member === 'function' && /^[A-Z]/.test(member.name);
      if (isClass || member === value.prototype) this.watch(member);
    }
  };

  get isIntact() {
    return [...this.#states].every(([object, before]) => {
      const now = stateOf(object);
      return now.length === before.length && now.every((part, at) => Object.is(part, before[at]));
    });
  }
}

exports.Isolation = Isolation;
