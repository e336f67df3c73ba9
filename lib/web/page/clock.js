'use strict';
// The page's time and chance. Both move only when told to, so the same page gives the same pixels.

const { FRAME_MS, FrameCallbacks } = require('../canvas/frames.js');

const EPOCH = Date.UTC(2025, 0, 1);

class Clock {
  now = 0;
  #ticks = 0;
  #lastId = 0;
  /** @type {Map<number, { due: number, repeat: number | null, task: () => void }>} */
  #timers = new Map();
  #callbacks = new FrameCallbacks();

  /** Whether the page waits for a timer or a frame. */
  get pending() {
    return this.#timers.size > 0 || this.#callbacks.size > 0;
  }

  /**
   * Moves on by one frame: the timers that fall due, then the animation frame callbacks.
   * @param {() => Promise<void>} settle Waits for all that a task has started.
   * @returns {Promise<boolean>} Whether the page had asked for the frame.
   */
  async tick(settle) {
    const end = ++this.#ticks * FRAME_MS;
    while (this.#runTimer(end)) await settle();
    this.now = end;
    const requested = this.#callbacks.size > 0;
    await this.#callbacks.run(end);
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
    this.now = timer.due;
    if (timer.repeat === null) this.#timers.delete(id);
    else timer.due += timer.repeat;
    timer.task();
    return true;
  }

  /** @param {any} window */
  install(window) {
    /** @type {(repeats: boolean) => (handler: unknown, delay?: any, ...args: unknown[]) => number} */
    const timer =
      (repeats) =>
      (handler, delay, ...args) => {
        // With no least delay, a chain of timers would keep the frame from ever coming.
        const wait = Math.max(delay | 0, 1);
        const task = () =>
          typeof handler === 'function' ? handler.apply(window, args) : window.eval(`${handler}`);
        this.#timers.set(++this.#lastId, { due: this.now + wait, repeat: repeats ? wait : null, task });
        return this.#lastId;
      };
    /** @param {number} id */
    const clear = (id) => void this.#timers.delete(id);
    const setTimeout = timer(false);
    const date = () => EPOCH + Math.floor(this.now);

    window.Date.now = date;
    window.Math.random = seededRandom();
    Object.assign(window, {
      setTimeout,
      setInterval: timer(true),
      clearTimeout: clear,
      clearInterval: clear,
      /** @param {unknown} callback */
      requestIdleCallback: (callback) =>
        setTimeout(callback, 1, { didTimeout: false, timeRemaining: () => 50 }),
      cancelIdleCallback: clear,
      /** @param {FrameRequestCallback} callback */
      requestAnimationFrame: (callback) => this.#callbacks.request(callback),
      /** @param {number} id */
      cancelAnimationFrame: (id) => this.#callbacks.cancel(id),
      Date: new Proxy(window.Date, {
        construct: (real, args, target) => Reflect.construct(real, args.length ? args : [date()], target),
        apply: () => new Date(date()).toString(),
      }),
      performance: new Proxy(performance, {
        get: (real, name) => {
          if (name === 'now') return () => this.now;
          const value = name === 'timeOrigin' ? EPOCH : Reflect.get(real, name);
          return typeof value === 'function' ? value.bind(real) : value;
        },
      }),
    });
  }
}

/** A counter through the finaliser of MurmurHash3. */
function seededRandom() {
  let counter = 0;
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

exports.Clock = Clock;
