'use strict';
/**
 * A set that can be walked and keeps nothing alive.
 * @template {object} T
 */
class WeakList {
  /** @type {Set<WeakRef<T>>} */
  #refs = new Set();
  /** @type {FinalizationRegistry<WeakRef<T>>} */
  #registry = new FinalizationRegistry((ref) => this.#refs.delete(ref));

  /** @param {T} value */
  add(value) {
    const ref = new WeakRef(value);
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
