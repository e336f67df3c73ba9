'use strict';
// One listener on a signal, however many jobs share it: Node warns of a leak at the eleventh.

/** @template Item */
class Signals {
  /** @type {Map<AbortSignal, { items: Set<Item>, listener: () => void }>} */
  #watched = new Map();
  #aborted;

  /** @param {(item: Item, reason: unknown) => void} aborted */
  constructor(aborted) {
    this.#aborted = aborted;
  }

  /** @param {AbortSignal | null} signal @param {Item} item */
  watch(signal, item) {
    if (!signal) return;
    if (this.#watched.get(signal)?.items.add(item)) return;
    const items = new Set([item]);
    const listener = () => {
      for (const each of [...items]) this.#aborted(each, signal.reason);
    };
    this.#watched.set(signal, { items, listener });
    signal.addEventListener('abort', listener);
  }

  /** @param {AbortSignal | null} signal @param {Item} item */
  unwatch(signal, item) {
    if (!signal) return;
    const watched = this.#watched.get(signal);
    if (!watched?.items.delete(item) || watched.items.size > 0) return;
    signal.removeEventListener('abort', watched.listener);
    this.#watched.delete(signal);
  }
}

exports.Signals = Signals;
