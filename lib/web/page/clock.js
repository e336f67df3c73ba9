'use strict';
// The timers and frames of a page and its workers.

const { callScript } = require('../../base/task.js');
const { FRAME_MS, FrameCallbacks } = require('../canvas/frames.js');
const { time } = require('../scope/shared.js');

class PageClock {
  frames = new FrameCallbacks();
  #ticks = 0;
  #lastId = 0;
  /** @type {Map<number, { due: number, repeat: number | null, task: () => void }>} */
  #timers = new Map();

  constructor() {
    time[0] = 0;
  }

  /** Whether the page waits for a timer or a frame. */
  get pending() {
    return this.#timers.size > 0 || this.frames.size > 0;
  }

  /** @type {(delay: number, repeats: boolean, task: () => void) => number} */
  startTimer(delay, repeats, task) {
    this.#timers.set(++this.#lastId, { due: time[0] + delay, repeat: repeats ? delay : null, task });
    return this.#lastId;
  }

  /** @param {number} id */
  stopTimer(id) {
    this.#timers.delete(id);
  }

  /** The timers that are started from now on have greater ids. */
  get lastId() {
    return this.#lastId;
  }

  /**
   * Whether a timer that fires only once, and is later than the one with this id, is due within so many milliseconds.
   * @param {number} afterId
   * @param {number} span
   */
  hasTimeout(afterId, span) {
    const limit = time[0] + span;
    return [...this.#timers].some(([id, { due, repeat }]) => id > afterId && repeat === null && due <= limit);
  }

  /**
   * Moves on by one frame: the timers that fall due, then the animation frame callbacks.
   * @param {() => Promise<void>} settle Waits for all that a task has started.
   * @returns {Promise<boolean>} Whether the page had asked for the frame.
   */
  async tick(settle) {
    const end = ++this.#ticks * FRAME_MS;
    while (this.#runTimer(end)) await settle();
    time[0] = end;
    const requested = this.frames.size > 0;
    await this.frames.run(end);
    await settle();
    return requested;
  }

  /** @param {number} end */
  #runTimer(end) {
    let first;
    for (const entry of this.#timers) {
      if (entry[1].due <= end && !(first && first[1].due <= entry[1].due)) first = entry;
    }
    if (!first) return false;
    const [id, timer] = first;
    time[0] = timer.due;
    if (timer.repeat === null) this.#timers.delete(id);
    else timer.due += timer.repeat;
    callScript(timer.task);
    return true;
  }
}

exports.PageClock = PageClock;
