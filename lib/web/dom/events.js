'use strict';
// Where happy-dom's events differ from a browser's in ways that pages meet.

const { callScript } = require('../../base/task.js');
const { listeningAs } = require('../scope/handlers.js');
const { acceptTwin, define } = require('../scope/realm.js');
const { around, hostOf, library, slots } = require('./library.js');

/**
 * The function of an attribute such as `onclick`, which is compiled when it is first called.
 * @type {(element: any, code: string, global: any) => Function}
 */
function inlineHandler(element, code, global) {
  /** @type {Function | undefined} */
  let compiled;
  const source = `with (document) with (this.form ?? {}) with (this) {${code}\n}`;
  return (/** @type {Event} */ event) => {
    compiled ??= /** @type {Function} */ (new global.Function('event', source));
    return compiled.call(element, event);
  };
}

function extendEvents() {
  around(library.Element.prototype, slots.onSetAttribute, (element, own, attribute, replaced) => {
    own(attribute, replaced);
    const { name, value } = attribute;
    const host = name.startsWith('on') && hostOf(element);
    if (host)
      element[slots.propertyEventListeners].set(name, inlineHandler(element, value, host.scope.global));
  });

  /** By target, the types whose handler was there before any listener. @type {WeakMap<object, Set<string>>} */
  const firsts = new WeakMap();
  around(library.EventTarget.prototype, 'addEventListener', (target, own, type, listener, options) => {
    // That is how pages find out which options there are.
    if (!listener) return void options?.passive;
    const isFirst =
      !target[slots.listeners].bubbling.has(type) && target[slots.propertyEventListeners]?.get(`on${type}`);
    if (isFirst) firsts.set(target, (firsts.get(target) ?? new Set()).add(type));
    return own(type, listener, options);
  });

  // happy-dom calls a handler last, and with no `this`. It comes through here for each target on an event's path.
  around(library.EventTarget.prototype, 'dispatchEvent', (target, own, event) => {
    const name = `on${event?.type}`.toLowerCase();
    const handlers = target[slots.propertyEventListeners];
    const handler = event?.currentTarget && handlers?.get(name);
    if (typeof handler !== 'function') return own(event);
    const bound = handler.bind(target[slots.proxy] ?? target);
    const isFirst = firsts.get(target)?.has(event.type) && event.eventPhase !== event.CAPTURING_PHASE;
    if (isFirst) callScript(() => bound(event));
    const standIn = isFirst ? () => {} : bound;
    if (handlers.get(name) === handler) handlers.set(name, standIn);
    try {
      return own(event);
    } finally {
      if (handlers.get(name) === standIn) handlers.set(name, handler);
    }
  });
}

/**
 * Has the events of happy-dom's window be those of the global object.
 * @type {(global: any, window: any) => void}
 */
function installEvents(global, window) {
  window[slots.proxy] = global;
  window[slots.dispatchError] = global.reportError;
  // GPUDevice, OffscreenCanvas and AbortSignal are of Node's class.
  acceptTwin(window.EventTarget, Object.getPrototypeOf(AbortSignal));
  // A page's own subclass has no handler attributes, though it may have a member called `onchange`.
  window.EventTarget.prototype[slots.propertyEventListeners] = { get: () => false };

  define(window, {
    ...listeningAs(global, window),
    /** @type {(message: unknown, origin?: any, transfer?: unknown[]) => void} */
    postMessage(message, origin, transfer = origin?.transfer) {
      const data = global.structuredClone(message, { transfer });
      const event = new window.MessageEvent('message');
      define(event, { data, origin: global.origin, source: global });
      window.setTimeout(() => window.dispatchEvent(event));
    },
  });
}

module.exports = { extendEvents, installEvents };
