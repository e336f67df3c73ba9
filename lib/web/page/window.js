'use strict';
// The page's global object: a realm of its own, with a document and the web's globals but none of Node's.
// Libraries that see `process` take paths that a page does not expect.

const vm = require('node:vm');
const linkedom = require('linkedom');
const parse5 = require('parse5');
const { globals, gpu } = require('../../api/navigator.js');
const imageGlobals = require('../canvas/globals.js');
const { xmlHttpRequest } = require('./xml-http-request.js');

/** Taken from Node where it has them. Binary data must be of one realm, whoever makes it. */
const SHARED = `AbortController AbortSignal ArrayBuffer BigInt64Array BigUint64Array Blob CompressionStream
  DOMException DataView DecompressionStream File Float16Array Float32Array Float64Array FormData Headers
  Int16Array Int32Array Int8Array ReadableStream Response SharedArrayBuffer TextDecoder TextDecoderStream
  TextEncoder TextEncoderStream TransformStream URL URLSearchParams Uint16Array Uint32Array Uint8Array
  Uint8ClampedArray WebAssembly WritableStream atob btoa console crypto queueMicrotask structuredClone`;

/** The page has these of its own, and gets instances of Node's from the API. */
const TWO_REALMS = /** @type {const} */ ([
  'Array',
  'Error',
  'Function',
  'Object',
  'Promise',
  'RangeError',
  'TypeError',
]);

const EVENTS = 'ErrorEvent FocusEvent KeyboardEvent MouseEvent PointerEvent ProgressEvent UIEvent WheelEvent';

function createRealm() {
  const window = /** @type {any} */ (vm.createContext(/** @type {any} */ (vm.constants).DONT_CONTEXTIFY));
  for (const name of SHARED.split(/\s+/)) {
    if (name in globalThis) window[name] = Reflect.get(globalThis, name);
  }
  const isInstance = Function.prototype[Symbol.hasInstance];
  for (const name of TWO_REALMS) {
    const own = window[name];
    Object.defineProperty(own, Symbol.hasInstance, {
      /** @param {unknown} value */
      value(value) {
        return isInstance.call(this, value) || (this === own && value instanceof globalThis[name]);
      },
    });
  }
  return Object.assign(window, { window, self: window, top: window, parent: window });
}

function createStorage() {
  /** @type {Map<string, string>} */
  const items = new Map();
  return {
    getItem: (/** @type {unknown} */ key) => items.get(`${key}`) ?? null,
    setItem: (/** @type {unknown} */ key, /** @type {unknown} */ value) =>
      void items.set(`${key}`, `${value}`),
    removeItem: (/** @type {unknown} */ key) => void items.delete(`${key}`),
    clear: () => items.clear(),
  };
}

/**
 * @param {any} window
 * @param {string} html
 * @param {string} url
 */
function installDocument(window, html, url) {
  // linkedom takes markup as it stands, so parse5 first adds what HTML implies: <body>, end tags, lower case.
  const view = /** @type {any} */ (linkedom.parseHTML(parse5.serialize(parse5.parse(html))));
  const { document } = view;
  for (const name of Object.keys(linkedom).filter((name) => /^[A-Z]/.test(name))) {
    window[name] = Reflect.get(linkedom, name);
  }
  for (const name of [
    'Image',
    'MutationObserver',
    'customElements',
    'addEventListener',
    'removeEventListener',
  ]) {
    window[name] = view[name];
  }
  for (const name of EVENTS.split(' ')) {
    window[name] = class extends view.Event {
      /** @param {string} type @param {object} [init] */
      constructor(type, init) {
        super(type, init);
        Object.assign(this, init);
      }
    };
  }
  /** @param {Event} event */
  window.dispatchEvent = (event) => {
    const result = view.dispatchEvent(event);
    window[`on${event.type}`]?.(event);
    return result;
  };

  const location = new URL(url);
  const state = { URL: url, location, defaultView: window, readyState: 'loading', currentScript: null };
  for (const [name, value] of Object.entries({ ...state, hidden: false, visibilityState: 'visible' })) {
    Object.defineProperty(document, name, { value, writable: true });
  }
  Object.assign(window, { document, location });
}

/**
 * @param {string} html
 * @param {string} url
 * @param {import('./resources.js').Resources} resources
 */
function createWindow(html, url, resources) {
  const window = createRealm();
  installDocument(window, html, url);
  const base = window.document.querySelector('base[href]');
  if (base) resources.base = resources.resolve(base.getAttribute('href'));

  Object.assign(window, globals, imageGlobals, {
    navigator: {
      gpu,
      userAgent: 'navigator-gpu',
      platform: process.platform,
      language: 'en-US',
      languages: ['en-US'],
      hardwareConcurrency: 1,
      maxTouchPoints: 0,
    },
    isSecureContext: true,
    localStorage: createStorage(),
    sessionStorage: createStorage(),
    history: { state: null, pushState() {}, replaceState() {} },
    alert: (/** @type {unknown} */ message) => console.error(`alert: ${message}`),
    fetch: resources.fetch.bind(resources),
    Request: new Proxy(Request, {
      construct: (_, [input, init], target) =>
        Reflect.construct(
          Request,
          [input instanceof Request ? input : resources.resolve(input), init],
          target,
        ),
    }),
    XMLHttpRequest: xmlHttpRequest(window),
  });

  for (const element of window.document.querySelectorAll('[id]')) {
    if (!(element.id in window)) window[element.id] = element;
  }
  return window;
}

module.exports = { createWindow };
