'use strict';
// What a window and a worker both have: WebGPU, canvases, files and time.

const { globals } = require('../../api/navigator.js');
const { throwLater } = require('../../base/task.js');
const imageGlobals = require('../canvas/globals.js');
const { installClock } = require('./clock.js');
const { findLibrary, installContext2D } = require('./context-2d.js');
const { installFloat16 } = require('./float16.js');
const { Fonts } = require('./fonts.js');
const { Modules } = require('./modules.js');
const { define, defineLazily } = require('./realm.js');
const { xmlHttpRequest } = require('./xml-http-request.js');
const { cancelAnimationFrame, requestAnimationFrame } = require('../host.js');

/**
 * @typedef {object} Settings
 * @property {string[]} folders Where the package of the full 2D context is looked for.
 * @property {import('./clock.js').Clock} [clock] The fixed clock, if the scope is on one.
 * @property {number} [seed] With that, where `Math.random()` starts.
 */

/**
 * The classes of its events, which a script may well hide with its own. A window's are those of its DOM.
 * @typedef {Pick<typeof globalThis, 'EventTarget'> & Record<'ErrorEvent' | 'MessageEvent' | 'ProgressEvent', any>} Events
 */

class Scope {
  /**
   * @param {any} global
   * @param {import('./resources.js').Resources} resources
   * @param {Settings} settings
   * @param {Events} events
   */
  constructor(global, resources, settings, events) {
    this.global = global;
    this.resources = resources;
    this.settings = settings;
    this.events = events;
    this.modules = new Modules(global, resources);

    define(global, {
      ...globals,
      ...imageGlobals,
      self: global,
      isSecureContext: true,
      crossOriginIsolated: false,
      reportError: throwLater,
      fetch: global === globalThis ? resources.fetch.bind(resources) : this.#fetchInRealm,
    });
    if (settings.clock) installClock(global, settings.clock, settings.seed ?? 0);
    else define(global, { cancelAnimationFrame, requestAnimationFrame });
    this.#installRequest();
    defineLazily(global, 'XMLHttpRequest', () => xmlHttpRequest(this));
    installFloat16(global);
    const library = findLibrary(settings.folders);
    this.fonts = new Fonts(resources, library);
    const { FontFace, fonts } = this.fonts.interfaces();
    this.fontSet = fonts;
    define(global, { FontFace });
    installContext2D(global, library, this.fonts);
  }

  /**
   * JSON is to have the realm's own `Object` and `Array`.
   * @type {import('./resources.js').Resources['fetch']}
   */
  #fetchInRealm = async (input, init) => {
    const response = await this.resources.fetch(input, init);
    define(response, { json: async () => this.global.JSON.parse(await response.text()) });
    return response;
  };

  #installRequest() {
    const { global, resources } = this;
    /** @param {typeof Request} Real */
    const resolving = (Real) =>
      new Proxy(Real, {
        construct: (_, [input, init], target) =>
          Reflect.construct(Real, [input instanceof Real ? input : resources.resolve(input), init], target),
      });
    if (global === globalThis) define(global, { Request: resolving(Request) });
    else defineLazily(global, 'Request', () => resolving(Request));
  }
}

exports.Scope = Scope;
