'use strict';
// `createPool`, and a job from `run` to its outcome. jobs.d.ts describes it.

// Here and in the pool's other files, since a test runner's global timers may be fake, or a browser's.
const { clearInterval, setInterval } = require('node:timers');
const { count, withFix } = require('../base/words.js');
const { findAdapters } = require('./adapters.js');
const { Engine } = require('./engine.js');
const { CrashError, QueueFullError, StartError, TimeoutError } = require('./errors.js');
const { JobProcess } = require('./job-process.js');
const { MARK } = require('./notices.js');
const { closeOptions, poolSettings, runOptions } = require('./options.js');
const { parcelOf } = require('./parcels.js');
const { Signals } = require('./signals.js');
const { Slot } = require('./slot.js');
const { pack } = require('./values/clone.js');
const { messageOf } = require('./values/thrown.js');

/** @import { Assignment } from './job-process.js' */
/** @import { Adapter } from './notices.js' */
/** @import { Settings } from './options.js' */

/**
 * @typedef {object} Job
 * @property {Uint8Array} data
 * @property {(result: unknown) => void} resolve
 * @property {(why: unknown) => void} reject
 * @property {AbortSignal | null} signal
 * @property {number} returns how many processes have ended before they began it
 * @property {JobProcess} [process] the one that it was given to
 * @property {() => void} [dequeue] while it has none
 */

/** A job may meet each process as that ends. Beyond so many more, it is taken to be the cause. */
const SPARE_RETURNS = 8;

class Pool {
  #engine;
  #settings;
  #slots;
  /** Those that have not exited, whether or not they still have a slot. @type {Map<object, JobProcess>} */
  #processes = new Map();
  /** @type {Set<Job>} */
  #jobs = new Set();
  /** @type {Signals<Job>} */
  #signals = new Signals((job, reason) => this.#abort(job, reason));
  #counts = { completed: 0, failed: 0, timedOut: 0, refused: 0 };
  /** Jobs keep the parent alive even while no process does. */
  #keepAlive = setInterval(() => {}, 2 ** 30).unref();
  /** @type {Promise<void> | undefined} */
  #closed;
  #hasEnded = false;
  #onEmpty = () => {};

  /** @param {Engine} engine @param {Settings} settings @param {Adapter[]} adapters */
  constructor(engine, settings, adapters) {
    this.#engine = engine;
    this.#settings = settings;
    /** @param {Adapter} adapter */
    const slotOn = (adapter) =>
      new Slot(
        settings.url,
        adapter.name,
        () => this.#launch(adapter),
        () => this.#failIfHopeless(),
      );
    // The adapters take turns, so that a light load is spread over them too.
    this.#slots = Array.from({ length: settings.processesPerAdapter }, () => adapters.map(slotOn)).flat();
  }

  /** @param {Settings} settings */
  static async open(settings) {
    const [engine, adapters] = await Promise.all([Engine.create(), findAdapters(settings)]);
    const pool = new Pool(engine, settings, adapters);
    try {
      await Promise.all(pool.#slots.map((slot) => slot.open()));
    } catch (error) {
      await pool.close();
      throw error;
    }
    return pool;
  }

  /** @param {unknown} [data] @param {unknown} [options] */
  run(data, options) {
    return new Promise((resolve, reject) => {
      const { signal } = runOptions(options);
      if (signal?.aborted) throw signal.reason;
      this.#admit();
      /** @type {Job} */
      const job = { data: pack(data, 'run: data'), resolve, reject, signal, returns: 0 };
      this.#jobs.add(job);
      this.#keepAlive.ref();
      this.#signals.watch(signal, job);
      this.#enqueue(job);
    });
  }

  /** @returns {Promise<import('../../jobs.js').PoolStatistics>} */
  async statistics() {
    let running = 0;
    for (const job of this.#jobs) if (job.process) running++;
    return {
      queued: this.#jobs.size - running,
      running,
      ...this.#counts,
      restarts: this.#slots.reduce((sum, slot) => sum + slot.restarts, 0),
      processes: this.#hasEnded ? [] : await Promise.all(this.#slots.map((slot) => slot.statistics())),
    };
  }

  /** @param {unknown} [options] */
  async close(options) {
    const { force } = closeOptions(options);
    this.#closed ??= this.#closeWhenEmpty();
    if (force) this.#abortAll(new DOMException('the pool was closed by force', 'AbortError'));
    return this.#closed;
  }

  [Symbol.asyncDispose]() {
    return this.close();
  }

  async #closeWhenEmpty() {
    if (this.#jobs.size > 0) {
      await new Promise((resolve) => {
        this.#onEmpty = () => resolve(undefined);
      });
    }
    clearInterval(this.#keepAlive);
    for (const slot of this.#slots) slot.close();
    await Promise.all([...this.#processes.values()].map(({ exited }) => exited));
    this.#hasEnded = true;
    await this.#engine.close();
  }

  /** Throws unless there is room for another job. */
  #admit() {
    if (this.#closed) throw new DOMException('run: the pool is closed', 'InvalidStateError');
    for (const slot of this.#slots) slot.wake();
    const working = this.#slots.filter((slot) => !slot.failure).length;
    if (working === 0) throw this.#slots[0].failure;
    const { maxQueue } = this.#settings;
    if (this.#jobs.size < working + maxQueue) return;
    this.#counts.refused++;
    const problem = `run: every process has a job, and the queue is at its bound of ${count(maxQueue, 'job')}`;
    throw new QueueFullError(withFix(problem, 'try again later, or raise maxQueue'));
  }

  /** @param {Adapter} adapter */
  #launch({ name, setting }) {
    const { url, env, cwd } = this.#settings;
    const child = this.#engine.spawn([MARK, url, name, cwd], { ...env, NAVIGATOR_GPU_ADAPTER: setting }, () =>
      this.#occupy(),
    );
    const process = new JobProcess(child, () => this.#engine.remove(child), this.#settings);
    this.#processes.set(child, process);
    process.exited.then(() => this.#processes.delete(child));
    return process;
  }

  /** Submits a task that does nothing. It has a time limit like any other. */
  #occupy() {
    this.#submit({ completed() {}, failed() {}, returned() {} }, () => {});
  }

  /** @param {Job} job */
  #enqueue(job) {
    /** @type {Assignment} */
    const assignment = {
      data: job.data,
      completed: (result) => this.#complete(job, result),
      failed: (why) => this.#fail(job, why),
      returned: (why) => this.#return(job, why),
    };
    job.process = undefined;
    job.dequeue = this.#submit(assignment, (process) => {
      job.process = process;
    });
  }

  /**
   * @param {Assignment} assignment
   * @param {(process: JobProcess | undefined) => void} dispatched
   */
  #submit(assignment, dispatched) {
    /** @type {JobProcess | undefined} */
    let process;
    return this.#engine.submit({
      job: assignment.data ? { data: parcelOf(assignment.data) } : null,
      dispatched: (child) => {
        process = this.#processes.get(child);
        dispatched(process);
        process?.take(assignment);
      },
      freed: () => process?.release(assignment),
      dropped: () => process ?? assignment.returned(undefined),
    });
  }

  /** @param {Job} job @param {unknown} result */
  #complete(job, result) {
    job.resolve(result);
    this.#counts.completed++;
    this.#forget(job);
  }

  /** @param {Job} job @param {unknown} cause why its process ended before it began */
  #return(job, cause) {
    if (!this.#jobs.has(job)) return;
    if (++job.returns <= this.#slots.length + SPARE_RETURNS) return this.#enqueue(job);
    const problem = `${job.returns} processes in turn ended before they began the job: ${messageOf(cause)}`;
    this.#fail(job, new CrashError(problem, { cause }));
  }

  /** @param {Job} job @param {unknown} why */
  #fail(job, why) {
    if (!this.#jobs.has(job)) return;
    this.#counts.failed++;
    if (why instanceof TimeoutError) this.#counts.timedOut++;
    this.#forget(job);
    job.reject(why);
  }

  /** @param {Job} job */
  #forget(job) {
    this.#jobs.delete(job);
    this.#signals.unwatch(job.signal, job);
    if (this.#jobs.size > 0) return;
    this.#keepAlive.unref();
    this.#onEmpty();
  }

  /** @param {Job} job @param {unknown} reason */
  #abort(job, reason) {
    this.#fail(job, reason);
    if (job.process) job.process.kill(undefined);
    else job.dequeue?.();
  }

  /** @param {unknown} reason */
  #abortAll(reason) {
    for (const job of [...this.#jobs]) this.#abort(job, reason);
  }

  #failIfHopeless() {
    if (this.#slots.every((slot) => slot.failure)) this.#abortAll(this.#slots[0].failure);
  }
}

/**
 * @param {unknown} module
 * @param {unknown} [options]
 */
async function createPool(module, options) {
  const settings = poolSettings(module, options);
  // A module that starts a pool of itself would otherwise fill the machine with processes.
  if (process.argv[2] === MARK) {
    const problem = "createPool: this is one of a pool's processes, which cannot have a pool of its own";
    throw new StartError(
      withFix(problem, 'keep the job in a module apart from the one that calls createPool()'),
    );
  }
  return Pool.open(settings);
}

module.exports = { createPool };
