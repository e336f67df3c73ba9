'use strict';
// Keeps this thread's event loop alive for as long as a message is on its way or a worker is at work, and no longer.
// So a script ends though it leaves idle workers, and a page's clock waits for busy ones.

const { setImmediate } = require('node:timers/promises');
const { messages } = require('../scope/shared.js');

/**
 * The workers that this thread has started. `idle` resolves when one's event loop has run empty.
 * @type {Set<{ idle(): Promise<void>, terminate(): Promise<unknown> }>}
 */
const threads = new Set();

let watching = false;

/** Goes round the workers until a whole round has passed in which no thread sent anything. */
async function watchThreads() {
  if (watching) return;
  watching = true;
  let sent;
  do {
    sent = messages.get();
    await Promise.all([...threads].map((thread) => thread.idle()));
    // Ports do not keep the loop alive. Between two immediates it looks at each of them.
    await setImmediate();
    await setImmediate();
  } while (sent !== messages.get());
  watching = false;
}

/** To be called after each message that may make a script run. */
function noteSent() {
  messages.increment();
  watchThreads();
}

module.exports = { noteSent, threads, watchThreads };
