'use strict';
// A worker's thread as its owner sees it. main.js is the other end.

const { resolveObjectURL } = require('node:buffer');
const { Worker } = require('node:worker_threads');
const { throwLater } = require('../../base/task.js');
const { PageError, report } = require('../scope/problems.js');
const { describe } = require('../scope/resources.js');
const { WORKER, memory } = require('../scope/shared.js');
const { noteSent, threads } = require('./traffic.js');
const { isBlocked } = require('./waiting.js');

/**
 * @typedef {{ url: string, type: 'classic' | 'module', name: string, seed: number }} Start
 *
 * @typedef {Start & { blob?: Blob, base: string, folders: string[], isFixed: boolean, memory: SharedArrayBuffer, blocked: Int32Array }} Setup
 *
 * @typedef {object} Listener
 * @property {(message: unknown) => void} message
 * @property {(init: ErrorEventInit) => 'handled' | 'heard' | 'unheard'} error
 */

class Thread {
  #worker;
  #scope;
  #listener;
  #ended = false;
  #blocked = new Int32Array(new SharedArrayBuffer(4));
  /** How many times the worker has been asked whether it is idle. One that was blocked answers late. */
  #questions = 0;
  /** @type {import('./waiting.js').Wait | undefined} */
  #wait;
  #onIdle = () => {};
  /** The worker's timers by its own ids, as those of the owner's clock. @type {Map<number, number>} */
  #timers = new Map();
  #frame = 0;

  /**
   * @param {import('../scope/scope.js').Scope} scope The owner's.
   * @param {Start} start
   * @param {Listener} listener
   */
  constructor(scope, start, listener) {
    const { clock, folders } = scope.settings;
    this.#scope = scope;
    this.#listener = listener;
    this.name = start.url.startsWith('file:') ? describe(start.url) : start.name || start.url.slice(0, 60);
    // A script may revoke the URL as soon as the constructor returns.
    const blob = /** @type {Blob | undefined} */ (resolveObjectURL(start.url));
    /** @type {Setup} */
    const setup = {
      ...start,
      blob,
      base: scope.resources.base,
      folders,
      isFixed: Boolean(clock),
      memory,
      blocked: this.#blocked,
    };
    this.#worker = new Worker(require.resolve('./main.js'), {
      workerData: { [WORKER]: setup },
      execArgv: ['--experimental-vm-modules', '--no-warnings'],
    });
    this.#worker
      .on('message', (note) => this.#ended || this.#hear(note))
      .on('error', (error) => this.#raise({ message: `${error}`, trace: `${error}` }))
      .on('exit', () => this.#end())
      .unref();
    threads.add(this);
    noteSent();
  }

  /** @type {(note: object, transfer?: any[]) => void} */
  send(note, transfer) {
    this.#worker.postMessage(note, transfer);
  }

  /** @returns {Promise<void>} */
  idle() {
    this.#worker.ref();
    this.send({ type: 'idle', id: ++this.#questions });
    this.#checkBlocked();
    return new Promise((resolve) => {
      this.#onIdle = resolve;
    });
  }

  /** @param {number} question */
  #answered(question) {
    if (question !== this.#questions) return;
    this.#worker.unref();
    this.#onIdle();
  }

  async #checkBlocked() {
    const question = this.#questions;
    if (await isBlocked(this.#blocked, this.#wait)) this.#answered(question);
  }

  terminate() {
    this.#end();
    return this.#worker.terminate();
  }

  #end() {
    const { clock } = this.#scope.settings;
    this.#ended = true;
    threads.delete(this);
    for (const id of this.#timers.values()) clock?.stopTimer(id);
    clock?.frames.cancel(this.#frame);
    this.#onIdle();
  }

  /** @param {object} note Is sent by the clock, and makes a script run. */
  #wake(note) {
    this.send(note);
    noteSent();
  }

  /** @param {any} note */
  #hear(note) {
    const { global, settings } = this.#scope;
    const clock = /** @type {import('../scope/clock.js').Clock} */ (settings.clock);
    const { id } = note;
    switch (note.type) {
      case 'message':
        return this.#listener.message(note.message);
      case 'idle':
        return this.#answered(id);
      case 'blocked':
        this.#wait = note.wait;
        return this.#checkBlocked();
      case 'console':
        return global.console[note.level]('%s', note.text);
      case 'problem':
        return report(note.kind, note.message);
      case 'error':
        return this.#raise(note);
      case 'failure':
        return throwLater(new PageError(note.message));
      case 'load':
        return this.#load(note);
      case 'startTimer': {
        const fire = () => {
          if (!note.repeats) this.#timers.delete(id);
          this.#wake({ type: 'timer', id });
        };
        return this.#timers.set(id, clock.startTimer(note.delay, note.repeats, fire));
      }
      case 'stopTimer':
        clock.stopTimer(this.#timers.get(id) ?? 0);
        return this.#timers.delete(id);
      case 'requestFrame':
        this.#frame = clock.frames.request(() => this.#wake({ type: 'frame' }));
    }
  }

  /**
   * On the fixed clock, an exception that nothing listens for ends the run, like one of the page's own.
   * @param {ErrorEventInit & { trace: string }} error
   */
  #raise({ trace, ...init }) {
    const outcome = this.#listener.error(init);
    const message = `in the worker ${this.name}: ${trace}`;
    if (outcome === 'unheard' && this.#scope.settings.clock) throwLater(new PageError(message));
    else if (outcome !== 'handled') this.#scope.global.console.error('%s', `Uncaught ${message}`);
  }

  /**
   * Answers the worker, which is blocked until `done` is set.
   * @param {{ url: string, port: MessagePort, done: Int32Array }} request
   */
  async #load({ url, port, done }) {
    const type = resolveObjectURL(url)?.type;
    const answer = await this.#scope.resources.load(url).then(
      ({ bytes }) => ({ bytes, type }),
      ({ message }) => ({ message }),
    );
    port.postMessage(answer);
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  }
}

exports.Thread = Thread;
