'use strict';
// https://html.spec.whatwg.org/multipage/webappapis.html#event-handler-attributes

/**
 * Gives an EventTarget, or a prototype of such, attributes like `onload`.
 * @param {object} target
 * @param {string} types The events' names, with spaces between.
 */
function defineHandlers(target, types) {
  for (const type of types.split(' ')) {
    /** @type {WeakMap<object, unknown>} */
    const handlers = new WeakMap();
    Object.defineProperty(target, `on${type}`, {
      configurable: true,
      get() {
        return handlers.get(this) ?? null;
      },
      set(value) {
        const call = (/** @type {Event} */ event) => {
          const handler = handlers.get(this);
          if (typeof handler === 'function' && handler.call(this, event) === false) event.preventDefault();
        };
        if (!handlers.has(this)) this.addEventListener(type, call);
        handlers.set(this, value);
      },
    });
  }
}

/**
 * The `onerror` of a global object takes the event in pieces, and cancels it by giving `true`.
 * @param {any} global
 */
function defineGlobalErrorHandler(global) {
  Object.defineProperty(global, 'onerror', { value: null, writable: true, configurable: true });
  global.addEventListener('error', (/** @type {ErrorEvent} */ event) => {
    const { message, filename, lineno, colno, error } = event;
    if (global.onerror?.(message, filename, lineno, colno, error) === true) event.preventDefault();
  });
}

/**
 * `addEventListener` and `removeEventListener` for a global object whose events are those of `target`.
 * @type {(global: object, target: EventTarget) => object}
 */
function listeningAs(global, target) {
  /** @type {WeakMap<Function, Function>} */
  const bound = new WeakMap();
  /** @param {Function} method */
  const binding = (method) =>
    /** @type {(type: string, listener: any, options?: unknown) => void} */ (
      (type, listener, options) => {
        if (typeof listener === 'function' && !bound.has(listener))
          bound.set(listener, listener.bind(global));
        method.call(target, type, bound.get(listener) ?? listener, options);
      }
    );
  return {
    addEventListener: binding(target.addEventListener),
    removeEventListener: binding(target.removeEventListener),
  };
}

module.exports = { listeningAs, defineGlobalErrorHandler, defineHandlers };
