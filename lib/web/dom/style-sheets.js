'use strict';
// Loads the style sheets of <link> elements, and those that a sheet imports.

const { report } = require('../scope/problems.js');
const { decodeText } = require('../scope/resources.js');
const { around, fire, hostOf, isHeard, library, reflectUrl, slots, takeOver } = require('./library.js');

/** @typedef {import('./window.js').Host} Host */

/** A comment, so that it is passed over, or a rule: its URL in one of three forms, and its conditions. */
const IMPORT =
  /\/\*.*?\*\/|@import\s*(?:(?:url\(\s*)?(?:"([^"]*)"|'([^']*)')\s*\)?|url\(([^)]*)\))([^;{}]*)(?:;|$)/gis;

/**
 * `text`, with the sheets that it imports in place of the rules that do so.
 * @param {string} text
 * @param {string[]} chain The URLs of this sheet and of those that led to it.
 * @param {Host} host
 * @returns {Promise<string>}
 */
async function inlineImports(text, chain, host) {
  host.scope.fonts.declare(text, chain[0]);
  const sheets = await Promise.all(
    [...text.matchAll(IMPORT)].map(async ([, double, single, bare, conditions]) => {
      const href = double ?? single ?? bare?.trim();
      const url = href && URL.canParse(href, chain[0]) && new URL(href, chain[0]).href;
      if (!url || chain.includes(url)) return '';
      const [, layer, name = '', media] = /^\s*(layer(?:\(([^)]*)\))?)?\s*(.*)$/s.exec(conditions) ?? [];
      const sheet = (await loadSheet([url, ...chain], host)) ?? '';
      const layered = layer ? `@layer ${name} {${sheet}}` : sheet;
      return media ? `@media ${media} {${layered}}` : layered;
    }),
  );
  return text.replace(IMPORT, () => sheets.shift() ?? '');
}

/** @type {(chain: string[], host: Host) => Promise<string | undefined>} */
async function loadSheet([url, ...importers], host) {
  try {
    const loaded = await host.scope.resources.load(url);
    return await inlineImports(decodeText(loaded.bytes, 'utf-8'), [loaded.url, url, ...importers], host);
  } catch (error) {
    report('missing', /** @type {Error} */ (error).message);
    return undefined;
  }
}

/** @type {(element: any, text: string, host: Host) => void} */
function setSheet(element, text, host) {
  element[slots.sheet] = new host.window.CSSStyleSheet();
  element[slots.sheet].replaceSync(text);
  host.document[slots.clearComputedStyleCache]();
}

/** What each <link> has last been asked to load. @type {WeakMap<object, string>} */
const requests = new WeakMap();

/** @type {(link: any, host: Host) => Promise<void>} */
async function loadLink(link, host) {
  const { href, rel } = link;
  const request = `${rel} ${href}`;
  if (!link.isConnected || !href || requests.get(link) === request) return;
  requests.set(link, request);
  const kinds = rel.toLowerCase().split(/\s+/);
  if (kinds.includes('stylesheet') && !kinds.includes('alternate')) {
    const text = await loadSheet([href], host);
    if (requests.get(link) !== request) return;
    if (text !== undefined) setSheet(link, text, host);
    fire(link, text === undefined ? 'error' : 'load');
  } else if (/\b(preload|modulepreload|prefetch)\b/i.test(rel)) {
    // These only make a later load faster.
    setImmediate(fire, link, 'load');
  }
}

/** @type {(style: any, host: Host) => Promise<void>} */
async function loadImports(style, host) {
  const { textContent } = style;
  if (!style.isConnected) return;
  const text = await inlineImports(textContent, [host.scope.resources.base], host);
  if (!style.isConnected || style.textContent !== textContent) return;
  if (/@import/i.test(textContent)) setSheet(style, text, host);
  if (isHeard(style, 'load')) fire(style, 'load');
}

/** @type {(load: (element: any, host: Host) => Promise<void>) => (element: any, host: Host) => void} */
const blockingScripts = (load) => (element, host) => {
  const loading = load(element, host);
  if (host.isParsing) host.sheets.push(loading);
  else host.delayLoadEvent(loading);
};

function extendStyleSheets() {
  const { HTMLLinkElement, HTMLStyleElement } = library;
  reflectUrl(HTMLLinkElement, 'href');
  takeOver(HTMLLinkElement, ['href', 'rel'], blockingScripts(loadLink));
  around(HTMLLinkElement.prototype, slots.disconnectedFromDocument, (link, own) => {
    own();
    requests.delete(link);
  });
  for (const hook of [slots.connectedToDocument, slots.updateSheet]) {
    around(HTMLStyleElement.prototype, hook, (style, own) => {
      own();
      const host = hostOf(style);
      if (host) blockingScripts(loadImports)(style, host);
    });
  }
}

module.exports = { extendStyleSheets };
