'use strict';
// One process of a pool, as its parent sees it: what it is doing, how long that may take, and why it ended.

const { EventEmitter } = require('node:events');
const { clearTimeout, setImmediate, setTimeout } = require('node:timers');
const { withFix } = require('../base/words.js');
const { CrashError, TimeoutError } = require('./errors.js');
const { noticeIn, send } = require('./notices.js');
const { Inbox, sendPieces } = require('./parcels.js');
const { unpack } = require('./values/clone.js');
const { revive } = require('./values/thrown.js');

/** @import { ChildProcess } from 'node:child_process' */
/** @import { DeviceStatistics } from '../../index.js' */
/** @import { Notice, Reply } from './notices.js' */

/**
 * A job, as far as its process is concerned. One of its three functions is called.
 * @typedef {object} Assignment
 * @property {Uint8Array} [data]
 * @property {(result: unknown) => void} completed
 * @property {(why: unknown) => void} failed it threw, or the process ended after it had started
 * @property {(why: unknown) => void} returned the process ended before, so the job can go to another
 */

/** How long a process may be silent before or after a job. What a job has left running can hold its thread. */
const SILENCE_MS = 10_000;
const STATISTICS_MS = 1000;
/** A process that is stuck in the kernel's driver may never end, and is not waited for beyond this. */
const EXIT_MS = 5000;
/** How long after its exit a process's last notices may still come. */
const LAST_NOTICES_MS = 1000;

/** @type {Record<string, string | undefined>} */
const SIGNAL_CAUSES = {
  SIGABRT: "the driver or Node gave up, as when JavaScript's heap is full, and standard error may say why",
  SIGBUS: 'the driver or another addon crashed',
  SIGKILL: 'something killed it, as the kernel does when memory runs out',
  SIGSEGV: 'the driver or another addon crashed',
};

/** @param {number | null} code @param {string | null} signal */
function exitError(code, signal) {
  const cause = signal && SIGNAL_CAUSES[signal];
  return new CrashError(
    `the job's process ended with ${signal ?? `exit code ${code}`}${cause ? `: ${cause}` : ''}`,
  );
}

/**
 * 'end' comes once, as soon as the process is of no more use. `why` is undefined where nothing went wrong with it.
 * @typedef {EventEmitter<{ ready: [], started: [], end: [why: unknown, hadJob: boolean] }>} Events
 */

class JobProcess extends /** @type {new () => Events} */ (EventEmitter) {
  /** @type {'starting' | 'idle' | 'busy' | 'ended'} */
  state = 'starting';
  #child;
  #remove;
  #timeout;
  /** @type {Assignment | undefined} */
  #assignment;
  /** The last that it was given, whether or not that has had its reply. @type {Assignment | undefined} */
  #latest;
  #hasStarted = false;
  #inbox = new Inbox();
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  /** @type {((statistics: DeviceStatistics | null) => void)[]} */
  #askers = [];

  /**
   * @param {ChildProcess} child
   * @param {() => void} remove takes it out of the engine
   * @param {{ timeout: number, setupTimeout: number }} limits
   */
  constructor(child, remove, { timeout, setupTimeout }) {
    super();
    this.#child = child;
    this.#remove = remove;
    this.#timeout = timeout;
    /** @type {Promise<void>} */
    this.exited = new Promise((resolve) => child.once('exit', () => resolve()));
    child.on('message', (message) => this.#hear(noticeIn(message)));
    child.once('exit', (code, signal) => this.#afterLastNotice(() => this.kill(exitError(code, signal))));
    child.on('error', (error) => child.pid === undefined && this.kill(error));
    this.#limit(setupTimeout, () => {
      const problem = `the process took more than ${setupTimeout} ms to load the module and run setup()`;
      return new TimeoutError(withFix(problem, 'if it is only slow, raise setupTimeout, or --setup-timeout'));
    });
  }

  get pid() {
    return this.#child.pid ?? null;
  }

  /** @param {Assignment} assignment */
  take(assignment) {
    this.#assignment = assignment;
    this.#latest = assignment;
    this.#hasStarted = false;
    const waitAnew = () => {
      if (this.state === 'ended') return false;
      this.#limit(
        SILENCE_MS,
        () => new CrashError(`it was given a job, and did not begin it in ${SILENCE_MS} ms`),
      );
      return true;
    };
    waitAnew();
    if (assignment.data) sendPieces(this.#child, assignment.data, waitAnew);
  }

  /** The engine has it free for another job. @param {Assignment} assignment */
  release(assignment) {
    if (this.#latest !== assignment) return;
    this.#assignment = undefined;
    this.#latest = undefined;
    this.#liftLimit();
  }

  /** @returns {Promise<DeviceStatistics | null>} */
  statistics() {
    if (this.state === 'starting' || this.state === 'ended') return Promise.resolve(null);
    return new Promise((resolve) => {
      if (this.#askers.length === 0) send(this.#child, { statistics: null });
      const timer = setTimeout(() => this.#answer(null), STATISTICS_MS);
      this.#askers.push((statistics) => {
        clearTimeout(timer);
        resolve(statistics);
      });
    });
  }

  /** @param {unknown} why */
  kill(why) {
    if (this.state === 'ended') return;
    if (this.#child.pid !== undefined) this.#child.kill('SIGKILL');
    this.#end(why);
  }

  /** An idle process gets to run its 'exit' listeners. */
  stop() {
    if (this.state === 'idle') this.#end(undefined);
    else this.kill(undefined);
  }

  /** @param {unknown} why */
  #end(why) {
    const assignment = this.#assignment;
    const hadJob = assignment !== undefined && this.#hasStarted;
    this.state = 'ended';
    this.#assignment = undefined;
    this.#liftLimit();
    this.#answer(null);
    const child = this.#child;
    child.removeAllListeners('message');
    this.#remove();
    // tinypool keeps the parent alive until it hears of the exit.
    const giveUp = setTimeout(() => child.emit('exit', null, null), child.pid === undefined ? 0 : EXIT_MS);
    this.exited.then(() => clearTimeout(giveUp));

    if (hadJob) assignment.failed(why);
    else assignment?.returned(why);
    this.emit('end', why, hadJob);
  }

  /** @param {Notice} notice */
  #hear({ ready, started, piece, reply, leaving, statistics }) {
    if (this.state === 'ended') return;
    if (statistics) this.#answer(statistics);
    if (ready) {
      this.state = 'idle';
      this.#liftLimit();
      this.emit('ready');
    }
    if (started) this.#begin();
    if (piece) this.#gather(piece);
    if (reply) this.#deliver(reply);
    if (leaving) this.kill(leaving.why && revive(leaving.why));
  }

  #begin() {
    this.state = 'busy';
    this.#hasStarted = true;
    this.#limit(this.#timeout, () => {
      const problem = `the job took more than its time limit of ${this.#timeout} ms, and its process was ended`;
      const remedy =
        'look for an endless loop in its shaders or its script; if it is only slow, raise the timeout';
      return new TimeoutError(withFix(problem, remedy));
    });
    this.emit('started');
  }

  /** @param {import('./parcels.js').Piece} piece */
  #gather(piece) {
    // The job is done, so the time that its result takes to come is not held against it.
    this.#limit(SILENCE_MS, () => new CrashError("the job's process stopped halfway through its result"));
    try {
      this.#inbox.add(piece);
    } catch (noMemory) {
      this.kill(noMemory);
    }
  }

  /** @param {Reply} reply */
  #deliver(reply) {
    const assignment = this.#assignment;
    if (!assignment) return;
    this.state = 'idle';
    this.#assignment = undefined;
    this.#limit(SILENCE_MS, () => new CrashError(`what a job left running was not done in ${SILENCE_MS} ms`));
    try {
      if ('error' in reply) throw revive(reply.error);
      assignment.completed(unpack(this.#inbox.open(reply.result)));
    } catch (error) {
      assignment.failed(error);
    }
  }

  /** @param {DeviceStatistics | null} statistics */
  #answer(statistics) {
    for (const asker of this.#askers.splice(0)) asker(statistics);
  }

  /** @param {number} ms @param {() => Error} error */
  #limit(ms, error) {
    this.#liftLimit();
    if (ms === Infinity) return;
    // Timers come before input, so where this thread was held, an answer that came in time may still be unread.
    const timer = setTimeout(() => setImmediate(() => this.#timer === timer && this.kill(error())), ms);
    this.#timer = timer;
  }

  #liftLimit() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** @param {() => void} action */
  #afterLastNotice(action) {
    if (this.state === 'ended') return;
    this.#liftLimit();
    const timer = setTimeout(action, this.#child.connected ? LAST_NOTICES_MS : 0);
    this.#child.once('disconnect', action);
    this.once('end', () => clearTimeout(timer));
  }
}

exports.exitError = exitError;
exports.JobProcess = JobProcess;
