'use strict';
// What a window and a worker both have: WebGPU, canvases, files and time.

const { globals } = require('../../api/navigator.js');
const imageGlobals = require('../canvas/globals.js');
const { installClock } = require('./clock.js');
const { findLibrary, installContext2D } = require('./context-2d.js');
const { installFloat16 } = require('./float16.js');
const { Fonts } = require('./fonts.js');
const { Modules } = require('./modules.js');
const { throwLater } = require('./problems.js');
const { define, defineLazily } = require('./realm.js');
const { xmlHttpRequest } = require('./xml-http-request.js');
const { cancelAnimationFrame, requestAnimationFrame } = require('../host.js');

/**
 * @typedef {object} Settings
 * @property {string[]} folders Where the package of the full 2D context is looked for.
 * @property {import('./clock.js').Clock} [clock] The fixed clock, if the scope is on one.
 * @property {number} [seed] With that, where `Math.random()` starts.
 */

class Scope {
  /**
   * @param {any} global
   * @param {import('./resources.js').Resources} resources
   * @param {Settings} settings
   */
  constructor(global, resources, settings) {
    this.global = global;
    this.resources = resources;
    this.settings = settings;
    this.modules = new Modules(global, resources);

    define(global, {
      ...globals,
      ...imageGlobals,
      self: global,
      isSecureContext: true,
      crossOriginIsolated: false,
      reportError: throwLater,
      fetch: resources.fetch.bind(resources),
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

  /** A window's is that of its DOM. @returns {typeof globalThis.EventTarget} */
  get EventTarget() {
    return this.global.EventTarget;
  }

  #installRequest() {
    const { global, resources } = this;
    /** @param {typeof Request} Real */
    const resolving = (Real) =>
      new Proxy(Real, {
        construct: (_, [input, init], target) =>
          Reflect.construct(Real, [input instanceof Real ? input : resources.resolve(input), init], target),
      });
    const { get } = Object.getOwnPropertyDescriptor(global, 'Request') ?? {};
    if (global === globalThis || !get) define(global, { Request: resolving(global.Request) });
    else defineLazily(global, 'Request', () => resolving(get()));
  }
}

exports.Scope = Scope;
