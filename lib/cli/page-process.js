'use strict';
// The process in which `navigator-gpu run` runs a page, frame by frame, and hands back its canvases.

const path = require('node:path');
const { format, inspect } = require('node:util');
const { PageError } = require('../web/page/resources.js');

/** @import { Surface } from '../web/canvas/surface.js' */

/** @typedef {import('../api/canvas-context.js').CanvasContext & { surface: Surface }} CanvasContext */

/** How long the page may take to begin, and to draw after the last frame asked for: 10 s of its clock. */
const SPARE_FRAMES = 600;
const LIB = path.join(__dirname, '..');

let failed = false;

/** @param {object} result */
function finish(result) {
  const done = { type: 'done', hadContext: false, pictures: [], blank: [], reusable: false, ...result };
  process.send?.(done, () => process.stdout.write('', () => process.stderr.write('', () => process.exit())));
}

/**
 * Ends the run. Only the first failure is the cause.
 * @param {unknown} cause
 */
function fail(cause) {
  if (failed) return;
  failed = true;
  const isOurs = (/** @type {string} */ line) =>
    /^\s+at /.test(line) && (line.includes(LIB) || line.includes('node:'));
  const { stack } = Object(cause);
  const trace = typeof stack === 'string' ? stack : inspect(cause);
  const lines = trace.split('\n').filter((line) => !isOurs(line));
  const text = cause instanceof PageError ? cause.message : `uncaught exception: ${lines.join('\n')}`;
  finish({ failure: text });
}

/**
 * The page's timers are on its own clock, so Node's event loop runs empty exactly when no file, decoder or
 * GPU is left to hear from.
 * @returns {Promise<void>}
 */
const idle = () =>
  new Promise((resolve) => process.once('beforeExit', () => failed || setImmediate(resolve)));

/**
 * Each canvas is named after its id, as far as that is safe in a file name.
 * @param {CanvasContext[]} contexts
 */
async function photograph(contexts) {
  const pictures = [];
  const blank = [];
  const taken = new Set();
  for (const { surface, hasFrame } of contexts) {
    const id = `${Reflect.get(surface.canvas, 'id') ?? ''}`;
    const stem = id.replace(/[^\p{L}\p{N}_-]+/gu, '-').slice(0, 60) || 'canvas';
    let name = stem;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${stem}-${n}`;
    taken.add(name.toLowerCase());
    if (!hasFrame) {
      blank.push(name);
      continue;
    }
    const png = new Uint8Array(await (await surface.toBlob('run', 'image/png', undefined)).arrayBuffer());
    pictures.push({ name, width: surface.width, height: surface.height, png });
  }
  return { pictures, blank };
}

/** @param {any} request */
async function main({ file, frames, viewport, capture }) {
  const { error } = console;
  console.error = (...args) => {
    if (!capture) error(...args);
    process.send?.({ type: 'problem', kind: 'console', message: format(...args) });
  };
  for (const stream of capture ? ['stdout', 'stderr'] : []) {
    Reflect.get(process, stream).write = (/** @type {string} */ text, /** @type {any} */ then) =>
      process.send?.({ type: 'output', stream, text }, then);
  }
  // Loaded here, so that an addon that does not load is reported like any other failure.
  require('../addon/native.js').endWithParent();
  const { activity, drain } = require('../base/activity.js');
  const { Clock } = require('../web/page/clock.js');
  const { loadPage } = require('../web/page/load.js');

  /** @type {CanvasContext[]} */
  const contexts = [];
  activity.on('context', (context) => contexts.push(/** @type {CanvasContext} */ (context)));
  activity.on('uncapturedError', (event) => {
    event.preventDefault();
    fail(new PageError(`uncaptured ${event.error.constructor.name}: ${event.error.message}`));
  });
  activity.on('lost', ({ reason, message }) => {
    if (reason !== 'destroyed') fail(new PageError(`the device was lost: ${message}`));
  });

  const clock = new Clock();
  const settle = async () => {
    await drain();
    await idle();
  };
  await loadPage(file, viewport, clock);
  await settle();

  const drawn = () => contexts.some((context) => context.hasFrame);
  let done = 0;
  let spare = SPARE_FRAMES;
  while (clock.pending && spare > 0 && (done < frames || (contexts.length > 0 && !drawn()))) {
    process.send?.({ type: 'frame', frame: done + 1 });
    const requested = await clock.tick(settle);
    if (done < frames && (done > 0 || requested || drawn())) done++;
    else spare--;
  }

  const hadContext = contexts.length > 0;
  if (hadContext && !drawn())
    throw new PageError('there is no picture: the page drew nothing on its WebGPU canvas');
  finish({ hadContext, ...(await photograph(contexts)) });
}

process.on('uncaughtException', fail);
process.on('unhandledRejection', fail);
process.once('message', (request) => main(request).catch(fail));
