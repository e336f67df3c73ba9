'use strict';
// What a page and all its workers know together, in memory that their threads share.

const { workerData } = require('node:worker_threads');

/** The key of a worker's settings in its thread's `workerData`. */
const WORKER = 'navigator-gpu worker';

/** @type {SharedArrayBuffer} */
const memory = workerData?.[WORKER]?.memory ?? new SharedArrayBuffer(40);

/** @param {number} index */
function counter(index) {
  const cells = new Int32Array(memory, 8);
  return {
    get: () => Atomics.load(cells, index),
    set: (/** @type {number} */ value) => void Atomics.store(cells, index, value),
    increment: () => void Atomics.add(cells, index, 1),
  };
}

module.exports = {
  WORKER,
  memory,
  /** The fixed clock's time, which changes only while no worker runs. */
  time: new Float64Array(memory, 0, 1),
  /** How many messages have been sent. */
  messages: counter(0),
  /** How many files, shaders and pipelines have arrived. */
  arrivals: counter(1),
  /** How many of those are files. */
  files: counter(2),
  /** How many have arrived since a canvas was last drawn on. */
  unseen: counter(3),
  /** How many times a WebGPU canvas has been drawn on. */
  drawings: counter(4),
  /** How many times a worker has been woken from `Atomics.wait()`. */
  wakings: counter(5),
  /** How many command buffers have been submitted. */
  submits: counter(6),
};
