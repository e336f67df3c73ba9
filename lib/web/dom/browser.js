'use strict';
// The host in Node's own realm, on the real clock.

const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { install } = require('../host.js');
const { defineHandlers } = require('../scope/handlers.js');
const { Resources } = require('../scope/resources.js');
const { define } = require('../scope/realm.js');

const VIEWPORT = { width: 800, height: 600, explicit: false };

/**
 * A script has no moment at which it has loaded, so whatever waits for that is called as soon as the script yields.
 * @param {any} target
 * @param {string[]} types
 */
function callLoadListeners(target, types) {
  const { addEventListener } = target;
  define(target, {
    /** @type {(type: string, listener: any, options?: unknown) => void} */
    addEventListener(type, listener, options) {
      if (!types.includes(type)) return addEventListener.call(target, type, listener, options);
      setImmediate(() =>
        (listener?.handleEvent ?? listener)?.call(listener.handleEvent ? listener : target, new Event(type)),
      );
    },
  });
}

function installBrowser() {
  if ('document' in globalThis) {
    throw new Error(
      "navigator-gpu/browser: there is a document already. With another DOM, use 'navigator-gpu/register'.",
    );
  }
  const { Host } = require('./window.js');
  install();
  const folders = [...(process.argv[1] ? [path.dirname(process.argv[1])] : []), process.cwd()];
  const base = pathToFileURL(process.cwd() + path.sep).href;
  const host = new Host(globalThis, new Resources(base), { folders, viewport: VIEWPORT });
  define(host.document, { compatMode: 'CSS1Compat' });
  host.enter('complete');
  callLoadListeners(host.document, ['DOMContentLoaded']);
  callLoadListeners(globalThis, ['DOMContentLoaded', 'load']);
  Reflect.deleteProperty(globalThis, 'onload');
  defineHandlers(globalThis, 'load');

  // A script gives an engine an OffscreenCanvas, and the engine, seeing a window, styles it like an element.
  Object.defineProperty(OffscreenCanvas.prototype, 'style', {
    configurable: true,
    get() {
      define(this, { style: host.document.createElement('canvas').style });
      return this.style;
    },
    set(style) {
      define(this, { style });
    },
  });
}

module.exports = { installBrowser };
