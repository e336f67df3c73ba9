'use strict';
// Where happy-dom's events differ from a browser's in ways that pages meet.

const { hostOf, library, slots } = require('./library.js');

/**
 * The function of an attribute such as `onclick`, from a script or from the markup.
 * @type {(target: any, name: string) => unknown}
 */
function handlerOf(target, name) {
  const handlers = target[slots.propertyEventListeners];
  const code = handlers?.has(name) ? undefined : target.getAttribute?.(name);
  const host = code && hostOf(target);
  if (host) handlers.set(name, new host.scope.global.Function('event', code));
  return handlers?.get(name);
}

function extendEvents() {
  const { prototype } = library.EventTarget;
  const { dispatchEvent } = prototype;
  /**
   * happy-dom calls a handler with no `this`. It comes through here for each target on an event's path.
   * @type {(this: any, event: any) => boolean}
   */
  prototype.dispatchEvent = function (event) {
    const name = `on${event?.type}`.toLowerCase();
    const handler = event?.currentTarget && handlerOf(this, name);
    if (typeof handler !== 'function') return dispatchEvent.call(this, event);
    const handlers = this[slots.propertyEventListeners];
    const bound = handler.bind(event.currentTarget[slots.proxy] ?? event.currentTarget);
    handlers.set(name, bound);
    try {
      return dispatchEvent.call(this, event);
    } finally {
      if (handlers.get(name) === bound) handlers.set(name, handler);
    }
  };
}

module.exports = { extendEvents };
