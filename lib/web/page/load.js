'use strict';
// Brings a page from its markup to its load event.

const { microtasksDone } = require('../../base/task.js');
const { runMarkupScripts } = require('../dom/scripts.js');
const { parsePage } = require('./markup.js');
const { extendWithNames } = require('./named-elements.js');

extendWithNames();

/**
 * @param {{ html: string, encoding: string }} page
 * @param {import('../dom/window.js').Host} host
 */
async function loadPage({ html, encoding }, host) {
  const { document, scope } = host;
  const { global } = scope;
  const { Event } = global;
  let scripted = () => {};
  host.scripted = new Promise((resolve) => {
    scripted = resolve;
  });
  host.encoding = encoding;
  host.enter('loading');
  const scripts = parsePage(html, host);

  // These handlers of <body> are the window's.
  for (const name of document.body ? ['onload', 'onresize'] : []) {
    const code = document.body.getAttribute(name);
    if (code) global[name] = new global.Function('event', code);
    Object.defineProperty(document.body, name, {
      get: () => global[name],
      set: (handler) => Reflect.set(global, name, handler),
    });
  }

  await Promise.all(host.sheets);
  await runMarkupScripts(scripts, host, () => host.enter('interactive'));
  scripted();
  document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
  await microtasksDone();
  while (host.loads.length > 0) await Promise.all(host.loads.splice(0));
  host.enter('complete');
  host.window.dispatchEvent(new Event('load'));
  host.window.dispatchEvent(new Event('pageshow'));
}

module.exports = { loadPage };
