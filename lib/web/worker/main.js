'use strict';
// The thread of a worker. thread.js is the other end.

const { types } = require('node:util');
const { workerData } = require('node:worker_threads');
const { activity, drain } = require('../../base/activity.js');
const { microtasksDone } = require('../../base/task.js');
const { watchArrivals } = require('../scope/arrivals.js');
const { traceOf, watchDevices } = require('../scope/failures.js');
const { createRealm } = require('../scope/realm.js');
const { Resources, decodeText } = require('../scope/resources.js');
const { Scope } = require('../scope/scope.js');
const { WORKER } = require('../scope/shared.js');
const { EVENTS, installGlobalScope } = require('./global-scope.js');
const { OwnersClock, askOwner, port, tell } = require('./owner.js');
const { present, touch } = require('./placeholder.js');
const { watchThreads } = require('./traffic.js');
const { installWait } = require('./waiting.js');
const { messageEvent } = require('./worker.js');

/** @type {import('./thread.js').Setup} */
const setup = workerData[WORKER];
const { url, type, blob, folders, isFixed, seed } = setup;

// The module of a Node script imports packages as that script does, so it stays in Node's realm.
const isNodes = !isFixed && type === 'module' && url.startsWith('file:');
const global = isNodes ? globalThis : createRealm();
const clock = isFixed ? new OwnersClock() : undefined;
// Nothing is relative to a Blob's URL, so the owner's serves.
const resources = new Resources(/^(blob|data):/.test(url) ? setup.base : url, askOwner);
const scope = new Scope(global, resources, { folders, clock, seed }, EVENTS);
installGlobalScope(scope, setup);
installWait(global, setup.blocked, present, (wait) => tell({ type: 'blocked', wait }));

/** Messages wait for the script, as far as its first await. @type {unknown[] | undefined} */
let early = [];

/** @param {unknown} message */
const deliver = (message) => global.dispatchEvent(messageEvent(EVENTS, message));

async function start() {
  if (type === 'module') {
    const inline = blob && { text: await blob.text(), base: resources.base, lineOffset: 0 };
    const evaluated = (await scope.modules.prepare(url, inline))();
    // Node's loader does not say when it has got as far as the first await.
    if (isNodes) await Promise.race([evaluated, listening()]);
  } else {
    const text = blob ? await blob.text() : decodeText((await resources.load(url)).bytes, 'utf-8');
    scope.modules.runClassic(text, url, resources.base);
  }
}

/** @returns {Promise<void>} Resolves when the script listens for messages. */
const listening = () =>
  new Promise((resolve) => {
    const { addEventListener } = global;
    /** @type {(type: string, ...rest: unknown[]) => void} */
    global.addEventListener = (type, ...rest) => {
      addEventListener(type, ...rest);
      if (type === 'message') setImmediate(resolve);
    };
  });

/** Whether the script is hearing of an exception, so that one in its listener goes straight to the owner. */
let isRaising = false;

/** @param {any} error */
function raise(error) {
  const [, filename, lineno, colno] = /^\s+at (?:.*? \()?(.+):(\d+):(\d+)\)?$/m.exec(traceOf(error)) ?? [];
  const message = `Uncaught ${types.isNativeError(error) ? error : traceOf(error)}`;
  const init = { message, filename, lineno: Number(lineno ?? 0), colno: Number(colno ?? 0) };
  if (!isRaising) {
    isRaising = true;
    setImmediate(() => {
      isRaising = false;
    });
    if (!global.dispatchEvent(new EVENTS.ErrorEvent('error', { ...init, error, cancelable: true }))) return;
  }
  tell({ type: 'error', ...init, trace: traceOf(error) });
}

/** @type {(reason: unknown, promise: Promise<unknown>) => void} */
function rejected(reason, promise) {
  const event = new EVENTS.PromiseRejectionEvent('unhandledrejection', { reason, promise, cancelable: true });
  if (!global.dispatchEvent(event)) return;
  if (isFixed) tell({ type: 'failure', message: `uncaught exception in a worker: ${traceOf(reason)}` });
  else tell({ type: 'console', level: 'error', text: `Uncaught (in promise) ${traceOf(reason)}` });
}

/** The owner's latest, until it is answered. */
let question = 0;

/**
 * Answers the owner when this thread's event loop has run empty. Until then the port does not keep it alive.
 * @param {number} id
 */
function tellWhenIdle(id) {
  const isAsked = question > 0;
  question = id;
  if (isAsked) return;
  port.unref();
  watchThreads();
  if (isFixed) drain();
  process.once('beforeExit', () => {
    port.ref();
    touch();
    present();
    tell({ type: 'idle', id: question });
    question = 0;
  });
}

process.on('uncaughtException', raise).on('unhandledRejection', rejected);
activity.on('problem', (problem) => tell({ type: 'problem', ...problem })).on('frameEnd', () => touch());
if (isFixed) {
  watchArrivals();
  watchDevices((message) => tell({ type: 'failure', message }));
}

port.on('message', (note) => {
  if (note.type === 'idle') tellWhenIdle(note.id);
  else if (note.type === 'timer') clock?.runTimer(note.id);
  else if (note.type === 'frame') clock?.runFrame();
  else if (early) early.push(note.message);
  else deliver(note.message);
});

start()
  .catch(raise)
  .then(async () => {
    // Each is a task of its own, and later ones join the queue.
    for (const message of early ?? []) {
      deliver(message);
      await microtasksDone();
    }
    early = undefined;
  });
