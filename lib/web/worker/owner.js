'use strict';
// A worker's owner as its thread sees it: the way to the page's clock and to what only the page can load.

const { MessageChannel, parentPort, receiveMessageOnPort } = require('node:worker_threads');
const { FrameCallbacks } = require('../canvas/frames.js');
const { PageError } = require('../scope/problems.js');
const { time } = require('../scope/shared.js');
const { noteSent } = require('./traffic.js');

const port = /** @type {import('node:worker_threads').MessagePort} */ (parentPort);

/** @type {(note: object, transfer?: any[]) => void} */
const tell = (note, transfer) => port.postMessage(note, transfer);

/**
 * Blocks until the owner has loaded `url`.
 * @param {string} url
 */
function askOwner(url) {
  const { port1, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  tell({ type: 'load', url, port: port2, done }, [port2]);
  Atomics.wait(done, 0, 0);
  const answer = receiveMessageOnPort(port1)?.message;
  port1.close();
  if (!answer.bytes) throw new PageError(answer.message);
  return answer;
}

/** Timers and frames that the owner's clock keeps, so that all threads' come in one order. */
class OwnersClock {
  #lastId = 0;
  /** @type {Map<number, { repeats: boolean, task: () => void }>} */
  #timers = new Map();
  #callbacks = new FrameCallbacks();
  #isRequested = false;

  /** @type {import('../canvas/frames.js').Frames} */
  frames = {
    request: (callback) => {
      const id = this.#callbacks.request(callback);
      if (!this.#isRequested) this.#ask({ type: 'requestFrame' });
      this.#isRequested = true;
      return id;
    },
    cancel: (id) => this.#callbacks.cancel(id),
  };

  /** @type {(delay: number, repeats: boolean, task: () => void) => number} */
  startTimer(delay, repeats, task) {
    this.#timers.set(++this.#lastId, { repeats, task });
    this.#ask({ type: 'startTimer', id: this.#lastId, delay, repeats });
    return this.#lastId;
  }

  /** @param {number} id */
  stopTimer(id) {
    if (this.#timers.delete(id)) this.#ask({ type: 'stopTimer', id });
  }

  /** @param {number} id */
  runTimer(id) {
    const timer = this.#timers.get(id);
    if (!timer?.repeats) this.#timers.delete(id);
    timer?.task();
  }

  runFrame() {
    this.#isRequested = false;
    this.#callbacks.run(time[0]);
  }

  /** @param {object} note */
  #ask(note) {
    tell(note);
    noteSent();
  }
}

exports.OwnersClock = OwnersClock;
exports.askOwner = askOwner;
exports.port = port;
exports.tell = tell;
