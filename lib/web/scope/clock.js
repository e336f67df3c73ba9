'use strict';
// Time and chance on a fixed clock. Both move only when told to, so the same page gives the same pixels.

const { define } = require('./realm.js');
const { time } = require('./shared.js');

const EPOCH = Date.UTC(2025, 0, 1);

/**
 * A page's clock, or a worker's view of it.
 * @typedef {object} Clock
 * @property {(delay: number, repeats: boolean, task: () => void) => number} startTimer
 * @property {(id: number) => void} stopTimer
 * @property {import('../canvas/frames.js').Frames} frames
 */

/**
 * @param {any} global
 * @param {Clock} clock
 * @param {number} seed
 */
function installClock(global, clock, seed) {
  /** @type {(repeats: boolean) => (handler: unknown, delay?: any, ...args: unknown[]) => number} */
  const timer =
    (repeats) =>
    (handler, delay, ...args) =>
      // With no least delay, a chain of timers would keep the frame from ever coming.
      clock.startTimer(Math.max(delay | 0, 1), repeats, () =>
        typeof handler === 'function' ? handler.apply(global, args) : global.eval(`${handler}`),
      );
  const clear = (/** @type {number} */ id) => clock.stopTimer(id);
  const date = () => EPOCH + Math.floor(time[0]);

  /** @param {number} delay */
  function timeoutSignal(delay) {
    const aborter = new AbortController();
    timer(false)(() => aborter.abort(new DOMException('The signal timed out.', 'TimeoutError')), delay);
    return aborter.signal;
  }

  global.Date.now = date;
  global.Math.random = seededRandom(seed);
  define(global, {
    setTimeout: timer(false),
    setInterval: timer(true),
    clearTimeout: clear,
    clearInterval: clear,
    requestAnimationFrame: (/** @type {FrameRequestCallback} */ callback) => clock.frames.request(callback),
    cancelAnimationFrame: (/** @type {number} */ id) => clock.frames.cancel(id),
    AbortSignal: new Proxy(global.AbortSignal, {
      get: (real, name) => (name === 'timeout' ? timeoutSignal : Reflect.get(real, name)),
    }),
    Date: new Proxy(global.Date, {
      construct: (real, args, target) => Reflect.construct(real, args.length ? args : [date()], target),
      apply: () => new Date(date()).toString(),
    }),
    // What a page sets on it, such as its own `now`, stays with that page.
    performance: new Proxy(
      { now: () => time[0], timeOrigin: EPOCH },
      {
        get(own, name) {
          if (Object.hasOwn(own, name)) return Reflect.get(own, name);
          const value = Reflect.get(performance, name);
          return typeof value === 'function' ? value.bind(performance) : value;
        },
        has: (own, name) => name in own || name in performance,
      },
    ),
  });
}

/**
 * A counter through the finaliser of MurmurHash3.
 * @param {number} counter
 */
function seededRandom(counter) {
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

module.exports = { installClock };
