'use strict';

/**
 * @template T
 * @typedef {{ deref(): T | null | undefined }} Weak
 */

/**
 * A set that can be walked and keeps nothing alive.
 * @template {object} T
 */
class WeakList {
  /** @type {Set<Weak<T>>} */
  #refs = new Set();
  /** @type {FinalizationRegistry<Weak<T>>} */
  #registry = new FinalizationRegistry((ref) => this.#refs.delete(ref));

  /** @param {T} value @param {Weak<T>} ref */
  add(value, ref = new WeakRef(value)) {
    this.#refs.add(ref);
    this.#registry.register(value, ref);
  }

  *[Symbol.iterator]() {
    for (const ref of this.#refs) {
      const value = ref.deref();
      if (value) yield value;
    }
  }
}

exports.WeakList = WeakList;
