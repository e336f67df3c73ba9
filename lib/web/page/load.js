'use strict';
// Brings a page from its markup to its load event.

const { runMarkupScripts } = require('../dom/scripts.js');
const { parsePage } = require('./markup.js');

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

  for (const element of document.querySelectorAll('[id]')) {
    if (!(element.id in global)) global[element.id] = element;
  }
  // These attributes of <body> are the window's.
  for (const name of ['onload', 'onresize'].filter((name) => document.body?.hasAttribute(name))) {
    global[name] = new global.Function('event', document.body.getAttribute(name)).bind(global);
  }

  await Promise.all(host.sheets);
  await runMarkupScripts(scripts, host, () => host.enter('interactive'));
  scripted();
  document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
  await Promise.all(host.images);
  host.enter('complete');
  host.window.dispatchEvent(new Event('load'));
}

module.exports = { loadPage };
