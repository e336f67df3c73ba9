'use strict';
// The process in which `navigator-gpu run` runs pages. run/protocol.js says how it talks to its parent.

const { stripVTControlCharacters } = require('node:util');
const { activity } = require('../base/activity.js');
const { createConsole } = require('../web/scope/console.js');
const { traceOf, watchDevices } = require('../web/scope/failures.js');
const { PageError } = require('../web/scope/problems.js');

/** @import { Done, Message, Request } from './run/protocol.js' */

/** A process that has grown beyond these gives its memory back by ending. Node 20 never frees a realm with modules. */
const MAX_REUSED = { rss: 400 * 2 ** 20, heapUsed: 30 * 2 ** 20 };

/** Whether the process has sent its last outcome. */
let isEnding = false;
/** Whether a page is being cleared away. What it makes of losing its devices is no part of its run. */
let isClosing = false;
/** @type {import('../web/page/visit.js').Visit | undefined} */
let visit;

/** @type {(message: Message, sent?: () => void) => void} */
function send(message, sent = () => {}) {
  if (!isClosing) process.send?.(message, sent);
}

/** @param {Partial<Done>} outcome */
function finish(outcome) {
  if (isEnding || isClosing) return;
  isEnding = !outcome.reusable;
  const exit = () => process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  const done = { hadContext: false, pictures: [], blank: [], reusable: false, ...outcome };
  send({ ...done, type: 'done' }, isEnding ? exit : undefined);
}

/**
 * Only the first failure is the cause.
 * @param {unknown} cause
 */
function fail(cause) {
  if (cause instanceof PageError) return finish({ failure: cause.message });
  visit?.explainFailure();
  finish({ failure: `uncaught exception: ${traceOf(cause)}` });
}

/** @returns {Promise<void>} */
const idle = () =>
  new Promise((resolve) => process.once('beforeExit', () => isEnding || setImmediate(resolve)));

/** @param {boolean} capture */
function consoleFor(capture) {
  /** @type {(level: import('../web/scope/console.js').Level, text: string) => void} */
  const write = (level, text) => {
    const stream = level === 'log' ? 'stdout' : 'stderr';
    if (level === 'error')
      send({ type: 'problem', kind: 'console', message: stripVTControlCharacters(text) });
    if (!capture) process[stream].write(`${text}\n`);
    else if (level !== 'error') send({ type: 'output', stream, text: `${text}\n` });
  };
  return createConsole(write, !capture && process.stdout.isTTY === true && process.stdout.hasColors());
}

/** @param {Request} request */
async function serve(request) {
  // The channel must not keep the event loop from running empty.
  process.channel?.unref();
  // Loaded here, so that an addon that does not load is reported like any other failure.
  if (!visit) require('../addon/native.js').endWithParent();
  const { Isolation } = require('../web/page/isolation.js');
  const { Visit } = require('../web/page/visit.js');

  // A page whose output is not captured is the only one.
  const isolation = request.capture ? new Isolation() : undefined;
  visit = new Visit(request, consoleFor(request.capture), isolation);
  const outcome = await visit.run(idle, (frame) => send({ type: 'frame', frame }));
  const { heapUsed, rss } = process.memoryUsage();
  if (!isolation || heapUsed > MAX_REUSED.heapUsed || rss > MAX_REUSED.rss) return finish(outcome);

  isClosing = true;
  const isClosed = await visit.close(idle).catch(() => false);
  isClosing = false;
  process.channel?.ref();
  finish({ ...outcome, reusable: isClosed && isolation.isIntact });
}

process.on('uncaughtException', fail).on('unhandledRejection', fail);
watchDevices((failure) => finish({ failure }));
activity.on('problem', (problem) => send({ type: 'problem', ...problem }));
process.on('message', (/** @type {Request} */ request) => serve(request).catch(fail));
