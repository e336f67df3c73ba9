'use strict';
// Opens a page: reads it, builds its window, runs its scripts and fires its load events.

const { isUtf8 } = require('node:buffer');
const { readFile } = require('node:fs/promises');
const { pathToFileURL } = require('node:url');
const { CONTEXTS } = require('../canvas/offscreen-canvas.js');
const { chooseContext2D } = require('./context-2d.js');
const { installForms } = require('./forms.js');
const { installLayout } = require('./layout.js');
const { installMedia } = require('./media.js');
const { PageError, Resources, decodeText, pageEncoding } = require('./resources.js');
const { Scripts, isModule } = require('./scripts.js');
const { createWindow } = require('./window.js');

/**
 * The markup of `file`. A script gets a page around it, with one canvas that fills the window.
 * @param {string} file
 * @param {import('./layout.js').Viewport} viewport
 */
async function readPage(file, { width, height }) {
  const bytes = await readFile(file);
  const encoding = pageEncoding(bytes);
  const text = decodeText(bytes, encoding);
  if (text.trim() === '') throw new PageError(`${file} is empty`);
  if (encoding === 'UTF-8' && !isUtf8(bytes)) {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    console.error(`navigator-gpu: ${file} says that it is UTF-8, but line ${line} is not, and is misread`);
  }
  if (text.slice(0, 1024).includes('\0')) {
    throw new PageError(`${file} is not text, or is UTF-16 with no byte-order mark: save it as UTF-8`);
  }
  if (/\.html?$/i.test(file) || text.trimStart().startsWith('<')) return { html: text, encoding };
  const type = isModule(file, text) ? 'module' : '';
  const src = pathToFileURL(file).href.replaceAll('&', '&amp;');
  const canvas = `<canvas width="${width}" height="${height}"></canvas>`;
  return { html: `${canvas}<script type="${type}" src="${src}"></script>`, encoding };
}

/**
 * Makes handlers of the markup's attributes such as `onload`. That of <body> is the window's.
 * @param {any} window
 */
function installHandlers(window) {
  for (const element of window.document.querySelectorAll('*')) {
    for (const name of ['onload', 'onerror'].filter((name) => element.hasAttribute(name))) {
      const target = element === window.document.body ? window : element;
      target[name] = new window.Function('event', element.getAttribute(name)).bind(target);
    }
  }
}

/**
 * @param {string} file
 * @param {import('./layout.js').Viewport} viewport
 * @param {import('./clock.js').Clock} clock
 */
async function loadPage(file, viewport, clock) {
  const { html, encoding } = await readPage(file, viewport);
  const url = pathToFileURL(file).href;
  const resources = new Resources(url);
  const window = createWindow(html, url, resources);
  const { document } = window;
  clock.install(window);
  installLayout(window, viewport);
  installForms(window);
  CONTEXTS['2d'] = chooseContext2D(file);
  let releaseImages = () => {};
  const images = installMedia(
    window,
    resources,
    new Promise((resolve) => {
      releaseImages = resolve;
    }),
  );

  const scripts = new Scripts(window, resources, html, encoding);
  new window.MutationObserver((/** @type {MutationRecord[]} */ records) => {
    for (const node of records.flatMap((record) => [...record.addedNodes])) {
      if (node instanceof window.HTMLScriptElement) scripts.run(/** @type {HTMLScriptElement} */ (node));
    }
  }).observe(document.documentElement, { childList: true, subtree: true });
  installHandlers(window);

  /** @param {DocumentReadyState} state */
  const enter = (state) => {
    document.readyState = state;
    const event = new window.Event('readystatechange');
    document.dispatchEvent(event);
    document.onreadystatechange?.(event);
  };
  await scripts.runAll(() => enter('interactive'));
  releaseImages();
  document.dispatchEvent(new window.Event('DOMContentLoaded', { bubbles: true }));
  await images;
  enter('complete');
  window.dispatchEvent(new window.Event('load'));
}

module.exports = { loadPage };
