'use strict';
// Reads a page, and makes its elements. The parser is parse5, since happy-dom's own does not follow the standard.

const { isUtf8 } = require('node:buffer');
const { readFile } = require('node:fs/promises');
const { pathToFileURL } = require('node:url');
const vm = require('node:vm');
const sniffEncoding = require('html-encoding-sniffer');
const parse5 = require('parse5');
const { PageError, report } = require('../scope/problems.js');
const { define } = require('../scope/realm.js');
const { decodeText } = require('../scope/resources.js');

/**
 * A script given by itself is a module if its name or its syntax says so.
 * @param {string} file
 * @param {string} text
 */
function isModule(file, text) {
  if (file.endsWith('.mjs')) return true;
  try {
    new vm.Script(text);
    return false;
  } catch (error) {
    if (/\b(import|export|await)\b/.test(`${error}`)) return true;
  }
  try {
    return Boolean(new vm.SourceTextModule(text));
  } catch {
    return false;
  }
}

/**
 * The markup of `file`. A script gets a page around it, with one canvas that fills the window.
 * @param {string} file
 * @param {import('../dom/window.js').Viewport} viewport
 */
async function readPage(file, { width, height }) {
  const bytes = await readFile(file);
  // Its byte-order mark, else what it declares, else a browser's guess for a file.
  const encoding = sniffEncoding(bytes, { defaultEncoding: isUtf8(bytes) ? 'UTF-8' : 'windows-1252' });
  const text = decodeText(bytes, encoding);
  if (text.trim() === '') throw new PageError(`${file} is empty`);
  if (encoding === 'UTF-8' && !isUtf8(bytes)) {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    report('unsupported', `${file} says that it is UTF-8, but line ${line} is not, and is misread`);
  }
  if (text.slice(0, 1024).includes('\0')) {
    throw new PageError(`${file} is not text, or is UTF-16 with no byte-order mark: save it as UTF-8`);
  }
  if (/\.html?$/i.test(file) || text.trimStart().startsWith('<'))
    return { html: text, encoding, isScript: false };
  const type = isModule(file, text) ? 'module' : '';
  const src = pathToFileURL(file).href.replaceAll('&', '&amp;');
  const style = '<style>html, body { height: 100%; margin: 0 } canvas { display: block }</style>';
  const canvas = `<canvas width="${width}" height="${height}"></canvas>`;
  const html = `<!doctype html>${style}${canvas}<script type="${type}" src="${src}"></script>`;
  return { html, encoding, isScript: true };
}

/** As in Chromium, deeper elements become siblings. */
const MAX_DEPTH = 512;

/**
 * Fills the host's document.
 * @param {string} html
 * @param {import('../dom/window.js').Host} host
 * @returns {Map<HTMLScriptElement, number>} Its scripts, with how many lines come before each one's text.
 */
function parsePage(html, host) {
  const { document, scope } = host;
  const tree = parse5.parse(html, { sourceCodeLocationInfo: true });
  const scripts = new Map();
  const root = document.createDocumentFragment();
  /** @type {[node: any, parent: any, depth: number, isInert: boolean][]} */
  const stack = tree.childNodes.toReversed().map((node) => [node, root, 0, false]);
  /** @type {[element: any, attributes: parse5.Token.Attribute[]][]} */
  const elements = [];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [node, parent, depth, isInert] = next;
    if (node.nodeName === '#text') parent.appendChild(document.createTextNode(node.value));
    if (node.nodeName === '#comment') parent.appendChild(document.createComment(node.data));
    if (!node.tagName) continue;
    const element = parent.appendChild(document.createElementNS(node.namespaceURI, node.tagName));
    elements.push([element, node.attrs]);
    const isScript = node.tagName === 'script' && !isInert;
    if (isScript) scripts.set(element, (node.sourceCodeLocation?.startTag?.endLine ?? 1) - 1);
    const inside = depth < MAX_DEPTH ? (node.content ? element.content : element) : parent;
    for (const child of (node.content ?? node).childNodes.toReversed()) {
      stack.push([child, inside, depth + 1, isInert || Boolean(node.content)]);
    }
  }

  const base = elements.flatMap(([{ localName }, attributes]) => (localName === 'base' ? attributes : []));
  const href = base.find(({ name }) => name === 'href')?.value;
  if (href && URL.canParse(href, scope.resources.base)) scope.resources.base = scope.resources.resolve(href);
  define(document, {
    baseURI: scope.resources.base,
    compatMode: tree.mode === 'quirks' ? 'BackCompat' : 'CSS1Compat',
  });

  host.isParsing = true;
  for (const [element, attributes] of elements) {
    for (const { prefix, name, value } of attributes)
      setAttribute(element, prefix ? `${prefix}:${name}` : name, value);
  }
  document.documentElement.remove();
  if (tree.mode !== 'quirks' && !document.doctype)
    document.appendChild(document.implementation.createDocumentType('html', '', ''));
  document.appendChild(root.firstElementChild);
  host.isParsing = false;
  return scripts;
}

/** @type {(element: Element, name: string, value: string) => void} */
function setAttribute(element, name, value) {
  try {
    element.setAttribute(name, value);
  } catch {
    // The parser takes names that the DOM does not, such as a stray quotation mark.
  }
}

module.exports = { parsePage, readPage };
