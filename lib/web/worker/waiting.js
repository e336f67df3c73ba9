'use strict';
// A worker that is blocked in `Atomics.wait()`, as the threads of a pool are, counts as idle. It keeps neither the clock
// nor the process waiting.

const { setTimeout } = require('node:timers/promises');
const { define } = require('../scope/realm.js');
const { wakings } = require('../scope/shared.js');
const { noteSent } = require('./traffic.js');

/** WebAssembly's own waits do not say when they end, so a thread that was notified is waited for only this often. */
const MOST_LOOKS = 200;

/**
 * Keeps this thread busy until those that it wakes have said that they are.
 * @param {any} global
 */
function installNotify(global) {
  const { notify } = global.Atomics;
  let expected = 0;
  let isLooking = false;
  async function awaitWakings() {
    isLooking = true;
    for (let looks = 0; looks < MOST_LOOKS && wakings.get() < expected; looks++) await setTimeout(1);
    isLooking = false;
    noteSent();
  }
  define(global.Atomics, {
    /** @param {...unknown} args */
    notify(...args) {
      const before = wakings.get();
      const woken = notify(...args);
      expected = (isLooking ? Math.max(expected, before) : before) + woken;
      if (woken > 0 && !isLooking) awaitWakings();
      return woken;
    },
  });
}

/**
 * @param {any} global A worker's.
 * @param {Int32Array} blocked Its owner looks at this.
 * @param {() => void} onBlocked Sets that, and tells the owner.
 */
function installWait(global, blocked, onBlocked) {
  const { wait } = global.Atomics;
  define(global.Atomics, {
    /** @type {(cells: Int32Array, index: number, value: number, timeout?: number) => string} */
    wait(cells, index, value, timeout) {
      // A wait that ends by itself, or at once, is work like any other.
      const isEndless = !(Number(timeout) < Infinity) && wait(cells, index, value, 0) === 'timed-out';
      if (isEndless) onBlocked();
      const outcome = wait(cells, index, value, timeout);
      Atomics.store(blocked, 0, 0);
      if (outcome === 'ok') wakings.increment();
      return outcome;
    },
  });
}

module.exports = { installNotify, installWait };
