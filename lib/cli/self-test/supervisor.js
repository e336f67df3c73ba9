'use strict';
// Runs checks in a child process, and starts another when one crashes, hangs or loses a device.

const { fork } = require('node:child_process');

/** @import { Outcome } from './check-process.js' */

/** How much of what a dying process printed goes into the report. */
const LAST_WORDS = 1000;

class Supervisor {
  /** @type {import('node:child_process').ChildProcess | undefined} */
  #child;
  #seconds;

  /** @param {number} seconds The longest that a check may take. */
  constructor(seconds) {
    this.#seconds = seconds;
  }

  /** @param {string} name @returns {Promise<Outcome>} */
  async run(name) {
    this.#child ??= fork(require.resolve('./check-process.js'), {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    const child = this.#child;
    let printed = '';
    let timer;
    /** @type {Outcome} */
    const outcome = await new Promise((resolve) => {
      const fail = (/** @type {string} */ what) =>
        resolve({ ok: false, detail: `${what}\n${printed}`.trim(), spoiled: true });
      timer = setTimeout(() => fail(`no answer within ${this.#seconds} s`), this.#seconds * 1000);
      child.stderr?.on('data', (text) => {
        printed = (printed + text).slice(-LAST_WORDS);
      });
      child.on('message', (answer) => resolve(/** @type {Outcome} */ (answer)));
      child.on('close', (code, signal) => fail(`the process crashed, with ${signal ?? `exit code ${code}`}`));
      child.on('error', (error) => fail(`the process could not be run: ${error.message}`));
      // Sending fails only if the process has ended, which 'close' says better.
      child.send?.(name, () => {});
    });
    clearTimeout(timer);
    child.removeAllListeners('message').removeAllListeners('close').removeAllListeners('error');
    child.stderr?.removeAllListeners('data');
    if (outcome.spoiled) this.stop();
    return outcome;
  }

  /** Does not wait, since a process that is stuck in the kernel's driver may never end. */
  stop() {
    this.#child?.on('error', () => {}).kill('SIGKILL');
    this.#child = undefined;
  }
}

module.exports = { Supervisor };
