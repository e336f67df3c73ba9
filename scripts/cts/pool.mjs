// Feeds cases to long-lived child processes, and replaces a child that dies or hangs.
import { fork } from 'node:child_process';
import { splitName } from './query.mjs';
import { watch } from './watchdog.mjs';

/** @import { Form } from '../messages/forms.mjs' */
/** @import { Result } from './results.mjs' */

/**
 * @typedef {object} ChildOptions
 * @property {string} cts the suite's directory
 * @property {string} [provider] a module that sets `navigator.gpu`, to run in place of this package
 * @property {boolean} [browser] whether to run under `navigator-gpu/browser`
 * @property {boolean} verbose
 * @property {boolean} messages whether to send the forms of each case's error messages
 * @property {number} timeout seconds that a case may go without finishing a subcase
 *
 * @typedef {{ type: 'result', result: Result, forms: [string, Form][], last: boolean }} CaseEnded
 * @typedef {{ type: 'ready' | 'alive' | 'computing' } | CaseEnded} ChildMessage
 * @typedef {(result: Result, forms: [string, Form][]) => void} OnResult
 */

const MAX_BATCH = 1000;
const STARTUP_SECONDS = 60;
const KEPT_OUTPUT = 1500;

/**
 * Splits cases into batches that each need one spec file.
 * @param {string[]} names
 */
function toBatches(names) {
  /** @type {string[][]} */
  const batches = [];
  let lastFile;
  for (const name of names) {
    const { file } = splitName(name);
    const batch = batches.at(-1);
    if (batch && file === lastFile && batch.length < MAX_BATCH) batch.push(name);
    else batches.push([name]);
    lastFile = file;
  }
  return batches;
}

/**
 * Takes batches for one child until they run out or the child ends, and puts back what it did not reach.
 * @param {string[][]} batches
 * @param {ChildOptions} options
 * @param {OnResult} onResult
 * @returns {Promise<void>}
 */
function runChild(batches, options, onResult) {
  const child = fork(new URL('child.mjs', import.meta.url), [JSON.stringify(options)], {
    execArgv: ['--expose-gc', '--max-semi-space-size=32'],
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  /** @type {string[]} */
  let batch = [];
  let ready = false;
  let dismissed = false;
  let hang = '';
  let output = '';
  let caseStart = 0;
  let stopWatching = () => {};

  /** @param {number} seconds */
  function expectProgress(seconds) {
    stopWatching();
    stopWatching = watch(child.pid, seconds, (cause) => {
      hang = cause;
      child.kill('SIGKILL');
    });
  }

  /** @param {boolean} last whether the child asked to be replaced */
  function nextCase(last) {
    output = '';
    caseStart = performance.now();
    if (!last && batch.length === 0) {
      batch = batches.shift() ?? [];
      // A failed send means that the child is dead, which `close` reports.
      if (batch.length > 0) child.send(batch, () => {});
    }
    dismissed = last || batch.length === 0;
    if (dismissed) child.kill('SIGKILL');
  }

  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text) => {
      if (options.verbose) process.stderr.write(text);
      output = (output + text).slice(-KEPT_OUTPUT);
    });
  }

  expectProgress(STARTUP_SECONDS);
  child.on('message', (/** @type {ChildMessage} */ message) => {
    if (hang) return;
    expectProgress(message.type === 'computing' ? Infinity : options.timeout);
    if (message.type === 'ready') {
      ready = true;
      nextCase(false);
    } else if (message.type === 'result') {
      batch.shift();
      onResult(message.result, message.forms);
      nextCase(message.last);
    }
  });

  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) => {
      stopWatching();
      if (!ready) return reject(new Error(`the implementation or the suite did not load:\n${output}`));
      const name = dismissed ? undefined : batch.shift();
      if (name) {
        const cause = hang || signal || `exit code ${code}`;
        const ms = Math.round(performance.now() - caseStart);
        onResult({ name, ms, status: 'crash', message: `CRASH: ${cause}\n${output}`.trim() }, []);
      }
      if (batch.length > 0) batches.unshift(batch);
      resolve();
    });
  });
}

/**
 * @param {string[]} names
 * @param {number} jobs
 * @param {ChildOptions} options
 * @param {OnResult} onResult
 */
export async function runCases(names, jobs, options, onResult) {
  const batches = toBatches(names);
  const job = async () => {
    while (batches.length > 0) await runChild(batches, options, onResult);
  };
  await Promise.all(Array.from({ length: Math.min(jobs, batches.length) }, job));
}
