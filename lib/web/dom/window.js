'use strict';
// Makes a global object a browser's window: that of a page's realm, or Node's own.

const { installLayout } = require('../layout/index.js');
const { defineGlobalErrorHandler } = require('../scope/handlers.js');
const { ORIGIN, navigatorMembers } = require('../scope/identity.js');
const { report } = require('../scope/problems.js');
const { define } = require('../scope/realm.js');
const { Scope } = require('../scope/scope.js');
const { installWorkers } = require('../worker/worker.js');
const { extendWithAdditions, installAdditions } = require('./additions.js');
const { extendCanvasElement } = require('./canvas.js');
const { correctWindow, extendWithCorrections } = require('./corrections.js');
const { extendCustomElements } = require('./custom-elements.js');
const { extendEvents, installEvents } = require('./events.js');
const { fileReader } = require('./file-reader.js');
const { extendForms } = require('./forms.js');
const { extendImages } = require('./images.js');
const { extendLacking, installLacking } = require('./lacking.js');
const { hosts, library, slots } = require('./library.js');
const { extendScripts } = require('./scripts.js');
const { extendStyleSheets } = require('./style-sheets.js');

/** @typedef {{ width: number, height: number, explicit: boolean }} Viewport */

/** Node has these too, but the DOM takes only its own. */
const OF_THE_DOM = [
  'CustomEvent',
  'ErrorEvent',
  'Event',
  'EventTarget',
  'MessageEvent',
  'ProgressEvent',
  'Storage',
  'localStorage',
  'sessionStorage',
];

/** What happy-dom's window has and a browser's has not, or that works only with its own `fetch`. */
const LEFT_OUT = ['Buffer', 'WebSocket', 'attachEvent', 'detachEvent', 'global', 'happyDOM'];

/** happy-dom uses these of its window, and is to use the host's. */
const OF_THE_HOST = [
  'DOMException',
  'cancelAnimationFrame',
  'clearInterval',
  'clearTimeout',
  'fetch',
  'queueMicrotask',
  'requestAnimationFrame',
  'setInterval',
  'setTimeout',
];

extendCanvasElement();
extendCustomElements();
extendEvents();
extendForms();
extendImages();
extendLacking();
extendScripts();
extendStyleSheets();
extendWithAdditions();
extendWithCorrections();

/**
 * Gives `global` a member of happy-dom's window. As in a browser, a script may replace most of those that it cannot set.
 * @type {(global: object, window: any, name: string) => void}
 */
function forward(global, window, name) {
  const { get, set, value } = /** @type {PropertyDescriptor} */ (
    Object.getOwnPropertyDescriptor(window, name)
  );
  if (!get) return define(global, { [name]: value });
  Object.defineProperty(global, name, {
    configurable: true,
    get: () => window[name],
    set: (value) => (set ? Reflect.set(window, name, value) : define(global, { [name]: value })),
  });
}

class Host {
  /** The page's, which its classic scripts inherit. */
  encoding = 'UTF-8';
  /** Whether the markup is being made into elements. The sheets that those load join `sheets`. */
  isParsing = false;
  /** @type {Promise<void>[]} */
  sheets = [];
  /** What the load event waits for. @type {Promise<unknown>[]} */
  loads = [];
  /** Settles when the scripts of the markup have run. @type {Promise<void> | undefined} */
  scripted;
  /** @type {import('../worker/placeholder.js').Placeholder[]} */
  placeholders = [];
  /** Those that have been asked for a WebGL context. @type {Set<HTMLCanvasElement>} */
  webGlCanvases = new Set();
  /** Settles when the classic scripts so far have arrived. @type {Promise<unknown> | undefined} */
  fetched;
  /** @type {unknown} */
  #delivery;

  /**
   * @param {any} global
   * @param {import('../scope/resources.js').Resources} resources Its base is the window's URL.
   * @param {import('../scope/scope.js').Settings & { viewport: Viewport }} settings
   */
  constructor(global, resources, settings) {
    const { width, height } = settings.viewport;
    const window = new library.GlobalWindow({
      url: resources.base,
      console: global.console,
      settings: {
        viewport: { width, height, devicePixelRatio: 1 },
        navigation: {
          disableMainFrameNavigation: true,
          disableChildFrameNavigation: true,
          disableChildPageNavigation: true,
          disableFallbackToSetURL: true,
        },
      },
    });
    // happy-dom would fire the load event by itself, once it has no tasks.
    window[slots.readyStateManager].startTask();
    hosts.set(window, this);
    this.window = window;
    this.document = window.document;
    this.scope = new Scope(global, resources, settings, window);
    installWorkers(this.scope);

    for (const name of OF_THE_HOST) define(window, { [name]: global[name] });
    define(window, { reportError: global.reportError });
    installEvents(global, window);
    this.document[slots.defaultView] = global;
    this.layout = installLayout(window, settings.viewport, {
      requestFrame: () => this.#deliverSoon(),
      unsupported: (what) => report('unsupported', what),
    });
    correctWindow(window);

    for (const name of Object.getOwnPropertyNames(window)) {
      if (OF_THE_DOM.includes(name) || !(name in global || LEFT_OUT.includes(name)))
        forward(global, window, name);
    }
    define(global, {
      window: global,
      top: global,
      parent: global,
      frames: global,
      origin: ORIGIN,
      Window: Object.defineProperty(class Window {}, Symbol.hasInstance, {
        value: (/** @type {unknown} */ value) => value === global,
      }),
      FileReader: fileReader(window.FileReader),
    });
    this.#installNavigator();
    defineGlobalErrorHandler(global);
    installAdditions(global);
    installLacking(global);
    define(this.document, { fonts: this.scope.fontSet });
  }

  /** Observers hear of a size before the next frame is drawn at it. */
  #deliverSoon() {
    // An interval, since a page's clock takes a timeout as a sign that the page waits for something.
    this.#delivery ??= this.window.setInterval(() => {
      this.window.clearInterval(this.#delivery);
      this.#delivery = undefined;
      this.layout.deliver();
    }, 1);
  }

  /** Node's own, where there is one, keeps what it has. */
  #installNavigator() {
    const { global, settings } = this.scope;
    const members = navigatorMembers(Boolean(settings.clock));
    const { navigator } = global;
    const ofTheDom = this.window.navigator;
    if (navigator === ofTheDom) return define(navigator, members);
    for (const name of [
      ...Object.keys(members),
      ...Object.getOwnPropertyNames(Object.getPrototypeOf(ofTheDom)),
    ]) {
      const value = Reflect.get(members, name) ?? ofTheDom[name];
      if (!(name in navigator))
        define(navigator, { [name]: typeof value === 'function' ? value.bind(ofTheDom) : value });
    }
  }

  /** @param {Promise<unknown>} loading */
  delayLoadEvent(loading) {
    if (this.document.readyState !== 'complete') this.loads.push(loading);
  }

  /** @param {DocumentReadyState} state */
  enter(state) {
    this.document[slots.readyState] = state;
    if (state !== 'loading') this.document.dispatchEvent(new library.Event('readystatechange'));
  }
}

exports.Host = Host;
