'use strict';
// Animation frames. https://html.spec.whatwg.org/multipage/imagebitmap-and-animations.html#animation-frames

// Taken from the module, so that a test runner's fake timers leave them alone.
const { clearTimeout, setTimeout } = require('node:timers');
const { activity, drain } = require('../../base/activity.js');
const { beginTask, callScript, microtasksDone } = require('../../base/task.js');

/** Also from the module, which is slow to load, so a program with no frames goes without it. */
const clock = () => require('node:perf_hooks').performance.now();

const FRAME_MS = 1000 / 60;
/** A loop that has submitted no GPU work for this many frames no longer keeps the process alive. */
const IDLE_FRAMES = 120;

/** @typedef {{ request(callback: FrameRequestCallback): number, cancel(id: number): void }} Frames */

class FrameCallbacks {
  #lastId = 0;
  /** @type {Map<number, FrameRequestCallback>} */
  #callbacks = new Map();

  get size() {
    return this.#callbacks.size;
  }

  /** @param {FrameRequestCallback} callback */
  request(callback) {
    if (typeof callback !== 'function') throw new TypeError('requestAnimationFrame takes a function.');
    this.#callbacks.set(++this.#lastId, callback);
    return this.#lastId;
  }

  /** @param {number} id */
  cancel(id) {
    this.#callbacks.delete(id);
  }

  /** @param {number} now */
  async run(now) {
    const endTask = beginTask();
    const lastId = this.#lastId;
    for (const [id, callback] of this.#callbacks) {
      if (id > lastId) break;
      this.#callbacks.delete(id);
      callScript(() => callback(now));
      await microtasksDone();
    }
    endTask();
    activity.emit('frameEnd');
  }
}

/** Frames in real time: at most 60 a second, and none before the GPU has finished the one before. */
class FrameLoop {
  #callbacks = new FrameCallbacks();
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  #inFrame = false;
  #idleFrames = 0;
  #due = 0;
  /** The devices that have had work submitted since the last frame. @type {Set<any>} */
  #busy = new Set();

  /** @param {unknown} device */
  #submitted = (device) => {
    this.#busy.add(device);
    this.#wake();
  };

  /** @param {FrameRequestCallback} callback */
  request(callback) {
    const id = this.#callbacks.request(callback);
    if (this.#inFrame) return id;
    this.#wake();
    if (!this.#timer) {
      activity.on('submit', this.#submitted);
      this.#schedule();
    }
    return id;
  }

  /** @param {number} id */
  cancel(id) {
    this.#callbacks.cancel(id);
    if (this.#callbacks.size === 0 && !this.#inFrame) this.#stop();
  }

  #wake() {
    this.#idleFrames = 0;
    this.#timer?.ref();
  }

  #stop() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    activity.off('submit', this.#submitted);
    this.#busy.clear();
  }

  #schedule() {
    const now = clock();
    this.#due = Math.max(this.#due + FRAME_MS, now);
    this.#timer = setTimeout(() => this.#frame(), this.#due - now);
    if (this.#idleFrames >= IDLE_FRAMES) this.#timer.unref();
  }

  async #frame() {
    const timer = this.#timer;
    if (this.#busy.size > 0) await drain(this.#busy);
    if (timer !== this.#timer) return;
    this.#busy.clear();
    this.#idleFrames++;
    this.#inFrame = true;
    await this.#callbacks.run(clock());
    this.#inFrame = false;
    if (this.#callbacks.size > 0) this.#schedule();
    else this.#stop();
  }
}

exports.FRAME_MS = FRAME_MS;
exports.FrameCallbacks = FrameCallbacks;
exports.FrameLoop = FrameLoop;
