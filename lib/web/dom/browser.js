'use strict';
// The host in Node's own realm, on the real clock.

const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { install } = require('../host.js');
const { Resources } = require('../scope/resources.js');
const { define } = require('../scope/realm.js');

const VIEWPORT = { width: 800, height: 600, explicit: false };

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
