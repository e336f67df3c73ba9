'use strict';
// A BullMQ worker that gives each job to a pool.

const { setTimeout: sleep } = require('node:timers/promises');
const { StartError } = require('../../jobs/errors.js');
const { checkEncoded, decode, encodeAs } = require('../../jobs/values/json.js');
const { messageOf } = require('../../jobs/values/thrown.js');

/** @import { Job, WorkerOptions } from 'bullmq' */

/**
 * No job runs on this thread, so a lock lapses only when the worker or Redis has gone. That can be found out sooner
 * than BullMQ's defaults allow, and is seldom the fault of the job.
 * @type {Partial<WorkerOptions>}
 */
const RECOVERY = {
  lockDuration: 15_000,
  lockRenewTime: 5000,
  stalledInterval: 5000,
  maxStalledCount: 5,
  runRetryDelay: 1000,
};

/** How long Redis is given to take the last results, when the worker is stopping. */
const LAST_RESULTS_MS = 10_000;

/** A trouble that goes on is told once in so long. */
const REPEAT_MS = 60_000;

/**
 * @typedef {object} Parts
 * @property {typeof import('bullmq')} bullmq
 * @property {import('ioredis').Redis} redis
 * @property {import('../../../jobs.js').Pool} pool
 * @property {(text: string) => void} say
 */

/** A failure's text goes to Redis at each attempt, and is printed. */
const MAX_FAILURE_LENGTH = 2 ** 14;

/**
 * What a job threw, as an error that BullMQ takes for a failure. To it some names, and one message, mean that the job
 * has been moved already.
 * @param {any} thrown
 */
function failureOf(thrown) {
  const message = messageOf(thrown)
    .slice(0, MAX_FAILURE_LENGTH)
    .replace(/^bullmq:/, 'the job threw $&');
  if (!(thrown instanceof Error)) return new Error(message);
  const name = /^(Delayed|Waiting|WaitingChildren)Error$/.test(thrown.name) ? 'Error' : thrown.name;
  return Object.assign(new Error(message), {
    name,
    stack: String(thrown.stack).slice(0, MAX_FAILURE_LENGTH),
  });
}

/**
 * @param {Parts['bullmq']} bullmq
 * @param {(job: Job) => void} done is told when BullMQ has done with a job, whether or not Redis took its outcome
 */
const workerClass = ({ Worker }, done) =>
  class extends Worker {
    /**
     * BullMQ asks again at once when Redis refuses it a job, as one does that is out of memory or disk.
     * @param {[any, any]} args
     */
    moveToActive(...args) {
      return super
        .moveToActive(...args)
        .catch((error) => sleep(RECOVERY.runRetryDelay).then(() => Promise.reject(error)));
    }

    /** @param {[Job, any, any]} args */
    processJob(...args) {
      return super.processJob(...args).finally(() => done(args[0]));
    }
  };

class Consumer {
  isBroken = false;
  /** @type {(why: string) => void} */
  #tellBroken = () => {};
  /** Resolves, with the reason, when no job can be run any more. @type {Promise<string>} */
  broken = new Promise((resolve) => {
    this.#tellBroken = resolve;
  });
  #parts;
  #worker;
  /** @type {Set<Promise<unknown>>} */
  #inHand = new Set();
  /** The jobs whose outcome BullMQ has yet to give to Redis. @type {Set<Job>} */
  #unrecorded = new Set();
  /** The troubles that have been told of late. @type {Set<string>} */
  #told = new Set();

  /** @param {Parts} parts @param {{ queue: string, prefix: string, concurrency: number }} options */
  constructor(parts, { queue, ...options }) {
    this.#parts = parts;
    const Worker = workerClass(parts.bullmq, (job) => this.#checkRecorded(job));
    this.#worker = new Worker(queue, (job, token) => this.#process(job, token), {
      ...RECOVERY,
      ...options,
      connection: parts.redis,
      autorun: false,
    });
    this.#worker.on('error', (error) => this.#report(error));
    this.#worker.on('completed', (job) => this.#unrecorded.delete(job));
    this.#worker.on('failed', (job, error) => {
      if (job) this.#unrecorded.delete(job);
      parts.say(`job ${job?.id} failed: ${error.name}: ${error.message}`);
    });
    this.#worker.on('stalled', (id) =>
      parts.say(`job ${id} has lost its worker, and goes back to the queue`),
    );
  }

  async start() {
    await this.#worker.waitUntilReady();
    this.#worker.run().catch((error) => this.#break(error));
  }

  /**
   * Takes no more jobs, and finishes those in hand.
   * @returns {Promise<boolean>} whether Redis has all their results
   */
  async stop() {
    const closed = this.#worker.close().catch(() => {});
    // A job may be on its way from Redis.
    do {
      await Promise.allSettled(this.#inHand);
      const hasNothingToWaitFor = this.#unrecorded.size === 0 && this.#parts.redis.status !== 'ready';
      if (!hasNothingToWaitFor) await Promise.race([closed, sleep(LAST_RESULTS_MS)]);
    } while (this.#inHand.size > 0);
    return this.#unrecorded.size === 0;
  }

  /** @param {Job} job */
  #checkRecorded(job) {
    // While the worker is stopping, its exit code is to say so.
    if (this.#worker.closing || !this.#unrecorded.delete(job)) return;
    this.#parts.say(`Redis did not take the outcome of job ${job.id}, so that may run again`);
  }

  /** @param {unknown} why */
  #break(why) {
    this.isBroken = true;
    this.#worker.close().catch(() => {});
    this.#tellBroken(messageOf(why));
  }

  /** @param {Job} job @param {string | undefined} token */
  async #process(job, token) {
    const { bullmq, pool } = this.#parts;
    const data = this.#once(() => {
      checkEncoded(job.data, "the job's data");
      return decode(job.data);
    });
    const running = pool.run(data);
    this.#inHand.add(running);
    const [outcome] = await Promise.allSettled([running]);
    this.#inHand.delete(running);
    this.#unrecorded.add(job);
    if (outcome.status === 'fulfilled')
      return outcome.value === undefined
        ? undefined
        : this.#once(() => encodeAs(outcome.value, "the job's result"));
    const { reason } = outcome;
    if (!(reason instanceof StartError)) throw failureOf(reason);
    // The job is not at fault, so it keeps its attempts. Otherwise one broken machine would fail the whole queue.
    this.#break(reason);
    await job.moveToWait(token);
    this.#unrecorded.delete(job);
    throw new bullmq.WaitingError();
  }

  /**
   * A step that would fail in the same way at every attempt.
   * @param {() => unknown} step
   */
  #once(step) {
    try {
      return step();
    } catch (error) {
      throw new this.#parts.bullmq.UnrecoverableError(messageOf(error));
    }
  }

  /** @param {NodeJS.ErrnoException} error */
  #report({ message, code }) {
    // The connection tells of its own troubles.
    if (this.#parts.redis.status !== 'ready' || code === 'ECONNREFUSED' || code === 'ECONNRESET') return;
    if (this.#told.has(message)) return;
    this.#told.add(message);
    setTimeout(() => this.#told.delete(message), REPEAT_MS).unref();
    this.#parts.say(message);
  }
}

exports.Consumer = Consumer;
