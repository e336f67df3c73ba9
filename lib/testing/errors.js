'use strict';
// Failing a test on the errors that no error scope has caught.

const { AssertionError } = require('node:assert');
const { activity, drain } = require('../base/activity.js');

/** A loop can raise one error thousands of times. */
const MAX_SHOWN = 5;

function watchErrors() {
  /** @type {string[]} */
  let shown = [];
  let count = 0;
  /** @param {import('../base/activity.js').ErrorEvent} event */
  const collect = (event) => {
    // The failure shows the message, so it need not be printed too.
    event.preventDefault();
    if (++count <= MAX_SHOWN) shown.push(`${event.error.constructor.name}: ${event.error.message}`);
  };
  activity.on('uncapturedError', collect);
  return {
    async check() {
      await drain();
      if (count === 0) return;
      const message = `${count} uncaptured GPU error${count === 1 ? '' : 's'}:\n${shown.join('\n')}`;
      [shown, count] = [[], 0];
      throw new AssertionError({ message });
    },
    stop: () => void activity.off('uncapturedError', collect),
  };
}

/** @param {(...args: unknown[]) => unknown} test */
function failOnErrors(test) {
  /** @type {(this: unknown, ...args: unknown[]) => Promise<unknown>} */
  return async function (...args) {
    if (args.length < test.length) {
      throw new TypeError('failOnErrors: the test cannot take a `done` callback. Return a promise instead.');
    }
    // What an earlier test has left under way is not this one's fault.
    await drain();
    const watch = watchErrors();
    try {
      const [outcome] = await Promise.allSettled([(async () => test.apply(this, args))()]);
      // A GPU error is most often why an assertion failed, so it goes first.
      await watch.check().catch((error) => {
        throw outcome.status === 'rejected' ? Object.assign(error, { cause: outcome.reason }) : error;
      });
      if (outcome.status === 'rejected') throw outcome.reason;
      return outcome.value;
    } finally {
      watch.stop();
    }
  };
}

module.exports = { failOnErrors, watchErrors };
