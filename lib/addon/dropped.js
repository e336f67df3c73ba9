'use strict';
// Frees what a script has dropped while it gives the event loop no turn.
//
// The collector runs in such a loop, but finalizers wait for the turn. So once much memory has been taken, new objects
// are watched until the next turn, and those that the collector has found dead are freed as further ones are made.

// Taken from the module, so that a test runner's fake timers leave it alone.
const { setImmediate } = require('node:timers');
const native = require('./native.js');

/** @import { Weak } from '../base/weak-list.js' */

/** Watching costs a little for each object, so it begins only after this much. */
const WATCH_AFTER_BYTES = 64 * 2 ** 20;

/** The bytes to be taken between two sweeps, for each object that a sweep has to look at. */
const SWEEP_BYTES_PER_OBJECT = 4096;

/** @type {{ owner: Weak<object>, free: () => void }[]} */
let watched = [];
/** Since the last turn that had any watched, less what has been destroyed. */
let takenBytes = 0;
let nextSweepAt = 0;
let watching = false;

const isWatching = () => watching;

/**
 * Notes that the addon takes memory for a new object.
 * @param {number} bytes
 */
function noteTaken(bytes) {
  takenBytes += Math.min(bytes, 2 ** 32);
  if (watching) {
    if (takenBytes >= nextSweepAt) sweep();
  } else if (takenBytes >= WATCH_AFTER_BYTES) {
    watching = true;
    setImmediate(leaveToFinalizers);
  }
}

/**
 * Notes that the script has freed memory itself.
 * @param {number} bytes
 */
function noteDestroyed(bytes) {
  takenBytes = Math.max(0, takenBytes - Math.min(bytes, 2 ** 32));
}

function sweep() {
  const all = watched;
  watched = [];
  for (const entry of all) {
    if (entry.owner.deref()) watched.push(entry);
    else entry.free();
  }
  nextSweepAt = takenBytes + watched.length * SWEEP_BYTES_PER_OBJECT;
}

function leaveToFinalizers() {
  watching = false;
  watched = [];
  takenBytes = 0;
  nextSweepAt = 0;
}

/**
 * May call `free(holding)` once `owner` is collected, ahead of the finalizers.
 * @template T
 * @param {object} owner
 * @param {(holding: T) => void} free
 * @param {T} holding Neither it nor `free` may lead to `owner`.
 */
function watch(owner, free, holding) {
  if (isWatching()) watched.push({ owner: new native.WeakReference(owner), free: free.bind(null, holding) });
}

/**
 * A weak reference that does not hide its object from `watch`, as a `WeakRef` does until the microtasks are over.
 * @template {object} T
 * @param {T} object
 * @returns {Weak<T>}
 */
const weak = (object) => (isWatching() ? new native.WeakReference(object) : new WeakRef(object));

module.exports = { isWatching, noteDestroyed, noteTaken, watch, weak };
