'use strict';
// A place for one process on one adapter: when it is filled again, and when that is given up.

const { clearTimeout, setTimeout } = require('node:timers');
const { fileURLToPath } = require('node:url');
const { printable } = require('../base/words.js');
const { StartError } = require('./errors.js');
const { messageOf } = require('./values/thrown.js');

/** @import { JobProcess } from './job-process.js' */

/** The waits before each further try. A driver can take seconds to reset a GPU, and to free its memory. */
const RETRY_MS = [0, 250, 1000, 3000, 6000];
/** After those, how long no job gets another try. */
const REST_MS = 30_000;
/** A process that ends sooner than this, and before its first job, counts as one that did not start. */
const PROVEN_MS = 60_000;

class Slot {
  /** @type {JobProcess | undefined} */
  process;
  restarts = 0;
  /** Why it was given up. @type {Error | undefined} */
  failure;
  #url;
  #launch;
  #failed;
  #tries = 0;
  #restsUntil = 0;
  #isOpen = false;
  /** @type {NodeJS.Timeout | undefined} */
  #timer;

  /**
   * @param {string} url the module's
   * @param {string} adapter its name
   * @param {() => JobProcess} launch
   * @param {() => void} failed is told when the slot is given up
   */
  constructor(url, adapter, launch, failed) {
    this.#url = url;
    this.adapter = adapter;
    this.#launch = launch;
    this.#failed = failed;
  }

  /** Starts the first process, which gets one try. */
  async open() {
    try {
      await new Promise((resolve, reject) => {
        this.#start()
          .once('ready', () => resolve(undefined))
          .once('end', reject);
      });
    } catch (why) {
      throw this.#startError(why);
    }
  }

  /** A slot that was given up gets one more try, if it has rested. */
  wake() {
    if (!this.failure || performance.now() < this.#restsUntil) return;
    this.failure = undefined;
    this.#restart();
  }

  close() {
    this.#isOpen = false;
    clearTimeout(this.#timer);
    this.process?.removeAllListeners('ready').stop();
  }

  /** @returns {Promise<import('../../jobs.js').ProcessStatistics>} */
  async statistics() {
    const { adapter, process } = this;
    const state = process && process.state !== 'ended' ? process.state : this.failure ? 'failed' : 'starting';
    return { adapter, state, pid: process?.pid ?? null, device: (await process?.statistics()) ?? null };
  }

  #start() {
    const process = this.#launch();
    this.process = process;
    let provenAt = Infinity;
    process.once('ready', () => {
      this.#isOpen = true;
      provenAt = performance.now() + PROVEN_MS;
    });
    process.once('started', () => {
      provenAt = 0;
    });
    process.once('end', (why, hadJob) => {
      this.process = undefined;
      // With no reason it was told to end, which is no sign of a fault if it was ready.
      if (performance.now() >= provenAt || (why === undefined && provenAt < Infinity)) this.#tries = 0;
      if (this.#isOpen) this.#replace(why, hadJob);
    });
    return process;
  }

  #restart() {
    this.restarts++;
    try {
      this.#start();
    } catch (error) {
      this.#replace(error, false);
    }
  }

  /** @param {unknown} why @param {boolean} hadJob which is told why */
  #replace(why, hadJob) {
    const wait = RETRY_MS[this.#tries++];
    if (wait === undefined) return this.#giveUp(why);
    if (why !== undefined && !hadJob)
      console.error('navigator-gpu: replacing a process on %s: %s', this.adapter, printable(messageOf(why)));
    // Even with no wait, a script that is about to end or to close the pool is spared the new process.
    this.#timer = setTimeout(() => this.#restart(), wait).unref();
  }

  /** @param {unknown} why */
  #giveUp(why) {
    this.failure = this.#startError(why);
    this.#restsUntil = performance.now() + REST_MS;
    console.error('navigator-gpu: giving up a process: %s', printable(this.failure.message));
    this.#failed();
  }

  /** @param {unknown} cause */
  #startError(cause = 'its process was told to end') {
    return new StartError(
      `${fileURLToPath(this.#url)} did not start on ${this.adapter}: ${messageOf(cause)}`,
      { cause },
    );
  }
}

exports.Slot = Slot;
