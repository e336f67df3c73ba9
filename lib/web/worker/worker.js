'use strict';
// https://html.spec.whatwg.org/multipage/workers.html#dedicated-workers-and-the-worker-interface

const { choice } = require('../../image/arguments.js');
const { defineHandlers } = require('../scope/handlers.js');
const { define, defineLazily } = require('../scope/realm.js');
const { Pace } = require('./pace.js');
const { MessageChannel, post, receive, structuredClone } = require('./ports.js');
const { Thread } = require('./thread.js');
const { installNotify } = require('./waiting.js');

/** @param {import('../scope/scope.js').Scope} scope */
function workerClass(scope) {
  const { events, resources } = scope;
  const { ErrorEvent, EventTarget } = events;
  let started = 0;

  class Worker extends EventTarget {
    #thread;
    #hasErrorListener = false;
    #pace = new Pace(scope.settings.clock);

    /** @param {string | URL} url @param {WorkerOptions | null} [options] */
    constructor(url, options) {
      super();
      const start = {
        url: resources.locate(resources.resolve(url)),
        type: choice(options?.type, ['classic', 'module'], 'Worker: type'),
        name: `${options?.name ?? ''}`,
        // Workers that all drew the same random numbers would spoil a simulation.
        seed: Math.imul((scope.settings.seed ?? 0) + ++started, 0x2c1b3c6d),
      };
      this.#thread = new Thread(scope, start, {
        message: (message) => this.#pace.deliver(() => this.dispatchEvent(messageEvent(events, message))),
        error: (init) => {
          const event = new ErrorEvent('error', { ...init, cancelable: true });
          if (!this.dispatchEvent(event)) return 'handled';
          return this.#hasErrorListener ? 'heard' : 'unheard';
        },
      });
    }

    /** @type {(data: unknown, options?: unknown) => void} */
    postMessage(data, options) {
      this.#pace.noteReply();
      post(data, options, (message, transfer) => this.#thread.send({ type: 'message', message }, transfer));
    }

    terminate() {
      this.#pace.drop();
      this.#thread.terminate();
    }

    /** @type {EventTarget['addEventListener']} */
    addEventListener(type, listener, options) {
      this.#hasErrorListener ||= type === 'error';
      super.addEventListener(type, listener, options);
    }
  }
  defineHandlers(Worker.prototype, 'error message messageerror');
  return Worker;
}

/** @type {(events: import('../scope/scope.js').Events, message: unknown) => MessageEvent} */
function messageEvent({ MessageEvent }, message) {
  const event = new MessageEvent('message');
  define(event, receive(message));
  return event;
}

/** @param {import('../scope/scope.js').Scope} scope */
function installWorkers(scope) {
  define(scope.global, { MessageChannel, structuredClone });
  installNotify(scope.global);
  defineLazily(scope.global, 'Worker', () => workerClass(scope));
}

module.exports = { installWorkers, messageEvent };
