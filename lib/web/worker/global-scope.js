'use strict';
// https://html.spec.whatwg.org/multipage/workers.html#the-workerglobalscope-common-interface

const { afterTask } = require('../../base/task.js');
const { ProgressEvent } = require('../progress-event.js');
const { createConsole } = require('../scope/console.js');
const { defineGlobalErrorHandler, defineHandlers, listeningAs } = require('../scope/handlers.js');
const { ORIGIN, navigatorMembers } = require('../scope/identity.js');
const { define } = require('../scope/realm.js');
const { decodeText } = require('../scope/resources.js');
const { tell } = require('./owner.js');
const { present } = require('./placeholder.js');
const { post } = require('./ports.js');
const { installWorkers } = require('./worker.js');

/** @param {string[]} members */
const eventWith = (...members) =>
  class extends Event {
    /** @param {string} type @param {any} [init] */
    constructor(type, init) {
      super(type, init);
      for (const name of members) define(this, { [name]: init?.[name] });
    }
  };

const EVENTS = {
  EventTarget,
  ProgressEvent,
  ErrorEvent: eventWith('message', 'filename', 'lineno', 'colno', 'error'),
  PromiseRejectionEvent: eventWith('promise', 'reason'),
  MessageEvent: eventWith('data', 'ports'),
};

/**
 * @param {import('../scope/scope.js').Scope} scope
 * @param {import('./thread.js').Setup} setup
 */
function installGlobalScope(scope, { url, name, type, isFixed }) {
  const { global, modules, resources } = scope;
  const target = new EventTarget();
  // Libraries tell that they are in a worker by these.
  const [WorkerGlobalScope, DedicatedWorkerGlobalScope] = [class {}, class {}].map((Class) =>
    Object.defineProperty(Class, Symbol.hasInstance, {
      value: (/** @type {unknown} */ value) => value === global,
    }),
  );
  const location = new URL(url);
  if (location.origin === 'null') define(location, { origin: ORIGIN });

  define(global, {
    WorkerGlobalScope,
    DedicatedWorkerGlobalScope,
    ...EVENTS,
    name,
    location,
    fonts: scope.fontSet,
    origin: location.origin,
    navigator: navigatorMembers(isFixed),
    console: createConsole((level, text) => tell({ type: 'console', level, text })),
    ...listeningAs(global, target),
    /** @param {Event} event */
    dispatchEvent(event) {
      define(event, { target: global, currentTarget: global });
      return target.dispatchEvent(event);
    },
    /** @type {(data: unknown, options?: unknown) => void} */
    postMessage: (data, options) =>
      post(data, options, (message, transfer) => tell({ type: 'message', message }, transfer)),
    /** @param {...unknown} urls */
    importScripts(...urls) {
      if (type === 'module') throw new TypeError('importScripts: a module worker must use import.');
      for (const url of urls.map((url) => resources.resolve(url))) {
        modules.runClassic(decodeText(resources.loadNow(url), 'utf-8'), url);
      }
    },
    close() {
      afterTask(() => {
        present();
        process.exit();
      });
    },
  });
  defineHandlers(global, 'message messageerror unhandledrejection');
  defineGlobalErrorHandler(global);
  installWorkers(scope);
}

module.exports = { EVENTS, installGlobalScope };
