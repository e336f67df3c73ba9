'use strict';
// The <script> element.

const { isUtf8 } = require('node:buffer');
const { microtasksDone, throwLater } = require('../../base/task.js');
const { PageError, report } = require('../scope/problems.js');
const { decodeText } = require('../scope/resources.js');
const { fire, isHeard, library, reflectUrl, slots, takeOver } = require('./library.js');

/** @typedef {import('./window.js').Host} Host */

const CLASSIC = /^$|^(text|application)\/(x-)?(java|ecma)script$/;

/** @type {WeakSet<object>} */
const started = new WeakSet();

/** @param {HTMLScriptElement} element */
const typeOf = (element) => (element.getAttribute('type') ?? '').trim().toLowerCase();

/** @param {HTMLScriptElement} element */
const isDeferred = (element) =>
  typeOf(element) === 'module' || (element.hasAttribute('src') && element.defer);

/** @type {(element: HTMLScriptElement, host: Host) => Promise<string>} */
async function fetchClassic(element, host) {
  const { scope, encoding } = host;
  const loading = scope.resources.load(element.src);
  // They run in the order in which they were added, as `async = false` asks, and so alike in every run.
  host.fetched = Promise.allSettled([host.fetched, loading]).then(() => {});
  await host.fetched;
  const { bytes } = await loading;
  // Text in a legacy encoding is hardly ever valid UTF-8, so a script that is can be taken as such.
  const legacy = /^utf-/i.test(encoding) ? 'windows-1252' : encoding;
  return decodeText(bytes, isUtf8(bytes) ? 'utf-8' : (element.getAttribute('charset') ?? legacy));
}

/**
 * An inline classic script has run when this returns.
 * @param {HTMLScriptElement} element
 * @param {Host} host
 * @param {number} [lineOffset] Where its text begins in the page.
 */
async function runScript(element, host, lineOffset = 0) {
  started.add(element);
  const { document, scope } = host;
  const { modules, resources } = scope;
  const { src, textContent: text } = element;
  const type = typeOf(element);

  if (type === 'importmap') {
    modules.addImportMap(text);
  } else if (type === 'module') {
    const inline = src ? undefined : { text, base: resources.base, lineOffset };
    const evaluate = await modules.prepare(src || document.URL, inline);
    // A top-level await holds up nothing else. A failure ends the run as an unhandled rejection.
    const evaluated = evaluate();
    if (scope.global === globalThis) await evaluated;
  } else if (CLASSIC.test(type) && !element.hasAttribute('nomodule')) {
    const source = src ? await fetchClassic(element, host) : text;
    const outer = document[slots.currentScript];
    document[slots.currentScript] = element;
    try {
      modules.runClassic(source, src || document.URL, src || resources.base, src ? 0 : lineOffset);
    } finally {
      document[slots.currentScript] = outer;
    }
  } else {
    return;
  }
  if (src) fire(element, 'load');
}

/**
 * A script that a script has added. One that does not load ends the run, unless the page listens for that.
 * @type {(element: any, host: Host) => void}
 */
function runAdded(element, host) {
  const isEmpty = !element.src && !element.textContent;
  if (host.isParsing || !element.isConnected || isEmpty || started.has(element)) return;
  // As in a browser, one that came by innerHTML does not run.
  if (element[slots.disableEvaluation]) return;
  const running = runScript(element, host).catch((error) => {
    if (!(error instanceof PageError && isHeard(element, 'error'))) return throwLater(error);
    report('missing', error.message);
    fire(element, 'error');
  });
  host.delayLoadEvent(running);
}

/**
 * Runs the scripts of the markup in a browser's order.
 * @param {Map<HTMLScriptElement, number>} scripts With the line on which each begins.
 * @param {Host} host
 * @param {() => void} parsed Is called before the deferred ones.
 */
async function runMarkupScripts(scripts, host, parsed) {
  for (const element of scripts.keys()) started.add(element);
  /** @type {(element: HTMLScriptElement, line: number) => Promise<void>} */
  const run = (element, line) => runScript(element, host, line).then(microtasksDone);
  for (const [element, line] of scripts) if (!isDeferred(element)) await run(element, line);
  parsed();
  for (const [element, line] of scripts) if (isDeferred(element)) await run(element, line);
}

function extendScripts() {
  reflectUrl(library.HTMLScriptElement, 'src');
  takeOver(library.HTMLScriptElement, ['src'], runAdded);
}

module.exports = { extendScripts, runMarkupScripts };
