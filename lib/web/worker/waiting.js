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

/** @typedef {{ id: number, cells: Int32Array, index: number, value: number, isCertain?: boolean }} Wait */

/**
 * @param {any} global A worker's.
 * @param {Int32Array} blocked Has the id of the wait that it is in, or about to be in.
 * @param {() => void} finishWork
 * @param {(wait: Wait) => void} tellOwner
 */
function installWait(global, blocked, finishWork, tellOwner) {
  const { wait } = global.Atomics;
  let id = 0;
  define(global.Atomics, {
    /** @type {(cells: Int32Array, index: number, value: number, timeout?: number) => string} */
    wait(cells, index, value, timeout) {
      // A wait that ends by itself, or at once, is work like any other.
      if (!(Number(timeout) < Infinity) && wait(cells, index, value, 0) === 'timed-out') {
        finishWork();
        Atomics.store(blocked, 0, ++id);
        tellOwner({ id, cells, index, value });
      }
      const outcome = wait(cells, index, value, timeout);
      Atomics.store(blocked, 0, 0);
      if (outcome === 'ok') wakings.increment();
      return outcome;
    },
  });
}

/**
 * For the owner. A worker whose cell has changed may not have begun to wait, and then will not.
 * @type {(blocked: Int32Array, wait: Wait | undefined) => Promise<boolean>}
 */
async function isBlocked(blocked, wait) {
  for (let looks = 0; wait && Atomics.load(blocked, 0) === wait.id; looks++) {
    wait.isCertain ||= looks === MOST_LOOKS;
    if (wait.isCertain || Atomics.load(wait.cells, wait.index) === wait.value) return true;
    await setTimeout(1);
  }
  return false;
}

module.exports = { installNotify, installWait, isBlocked };
