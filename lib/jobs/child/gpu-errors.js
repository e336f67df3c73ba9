'use strict';
// Charges each uncaptured GPU error to the job that caused it, on whichever of the process's devices.

const { setImmediate: turn } = require('node:timers/promises');
const { activity, devices } = require('../../base/activity.js');
const { count } = require('../../base/words.js');
const { settleDevices } = require('./leftovers.js');

/** @typedef {{ message: string }} GpuError */

/**
 * A scope that is left open would take the errors of every later job.
 * @returns {Promise<GpuError | null>[]}
 */
const closeScopes = () =>
  [...devices].flatMap((device) => Array.from({ length: device.openScopes }, () => device.popErrorScope()));

/**
 * Runs `action`, and then waits for all that it has given to a GPU: its errors come later, and work that never ends is
 * to meet this job's time limit and not the next one's.
 * @template T
 * @param {() => Promise<T>} action
 */
async function withGpuErrors(action) {
  /** @type {GpuError | undefined} */
  let first;
  let more = 0;
  /** @param {GpuError | null} error */
  const note = (error) => {
    if (error && first) more++;
    else if (error) first = error;
  };
  /** @param {import('../../base/activity.js').ErrorEvent} event */
  const listener = (event) => {
    // The job's failure has the message, so it need not be printed too.
    event.preventDefault();
    note(event.error);
  };

  activity.on('uncapturedError', listener);
  const [outcome] = await Promise.allSettled([action()]);
  // Promises that it did not await go on meanwhile, and Node reports those that were rejected.
  await turn();
  const scopes = closeScopes();
  await settleDevices();
  for (const scope of scopes) note(await scope);
  activity.off('uncapturedError', listener);

  if (first) {
    // The GPU's error is most often why the job threw, so it goes first.
    const message = `${first.message}${more > 0 ? `\n  and then ${count(more, 'more error')}` : ''}`;
    const error = new Error(message, outcome.status === 'rejected' ? { cause: outcome.reason } : {});
    const { name } = first.constructor;
    throw Object.assign(error, { name, stack: `${name}: ${message}` });
  }
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}

module.exports = { withGpuErrors };
