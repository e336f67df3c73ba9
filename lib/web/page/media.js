'use strict';
// The <canvas>, <img> and <video> elements of a page.

const { OffscreenCanvasRenderingContext2D } = require('../canvas/context-2d.js');
const { extendCanvas } = require('../canvas/element.js');
const { CONTEXTS } = require('../canvas/offscreen-canvas.js');
const { decodeImage } = require('../../image/image.js');
const { noVideo, sources, unusable } = require('../../image/sources.js');
const { PageError, describe } = require('./resources.js');

/**
 * Reflects a `width` or `height` attribute.
 * @param {object} prototype
 * @param {string} side
 * @param {(element: any) => number} fallback
 */
function reflectSide(prototype, side, fallback) {
  Object.defineProperty(prototype, side, {
    configurable: true,
    get() {
      const value = Number.parseInt(this.getAttribute(side), 10);
      return value >= 0 && value < 2 ** 31 ? value : fallback(this);
    },
    set(value) {
      this.setAttribute(side, `${value >>> 0}`);
    },
  });
}

/** @param {any} window */
function installCanvas(window) {
  const { prototype } = window.HTMLCanvasElement;
  reflectSide(prototype, 'width', () => 300);
  reflectSide(prototype, 'height', () => 150);
  /** @param {any} canvas */
  const blank = ({ width, height }) =>
    Object.assign(window.document.createElement('canvas'), { width, height });
  prototype.getContext = () => null;
  for (const name of ['toDataURL', 'toBlob']) {
    /** @type {(this: any, ...args: unknown[]) => unknown} */
    prototype[name] = function (...args) {
      // Reached only while the canvas has no context, which it must stay free to get.
      const { canvas } = blank(this).getContext('2d');
      return canvas[name](...args);
    };
  }
  prototype.transferControlToOffscreen = function () {
    return new window.OffscreenCanvas(this.width, this.height);
  };
  extendCanvas(prototype, CONTEXTS);
  window.CanvasRenderingContext2D = OffscreenCanvasRenderingContext2D;
}

/**
 * @param {any} window
 * @param {import('./resources.js').Resources} resources
 * @param {Promise<void>} scripted The images of the markup arrive after it, however fast they load.
 * @returns {Promise<unknown>} Settles when those have loaded or failed.
 */
function installImages(window, resources, scripted) {
  /** @typedef {{ done: Promise<void>, complete: boolean, image?: import('../../image/image.js').Image, error?: string }} Load */
  /** @type {WeakMap<object, Load>} */
  const loads = new WeakMap();

  /**
   * @param {any} element
   * @param {Promise<void>} [earliest]
   */
  function load(element, earliest) {
    const url = element.src;
    /** @type {Load} */
    const state = { complete: false, done: fetchImage() };
    async function fetchImage() {
      try {
        await earliest;
        const image = await decodeImage((await resources.load(url)).bytes, true);
        image.retain();
        state.image = image;
      } catch (/** @type {any} */ error) {
        state.error = error instanceof PageError ? error.message : `${describe(url)}: ${error.message}`;
        console.error(`navigator-gpu: ${state.error}`);
      }
      state.complete = true;
      if (loads.get(element) === state)
        element.dispatchEvent(new window.Event(state.image ? 'load' : 'error'));
    }
    loads.set(element, state);
    sources.set(element, {
      snapshot(method) {
        if (!state.image) throw unusable(method, state.error ?? `${describe(url)} has not loaded yet`);
        return state.image.share();
      },
    });
    return state.done;
  }

  const { prototype } = window.HTMLImageElement;
  const { setAttribute } = prototype;
  /** @type {(this: any, name: string, value: unknown) => void} */
  prototype.setAttribute = function (name, value) {
    setAttribute.call(this, name, `${value}`);
    if (name === 'src' && value) load(this);
  };
  prototype.decode = async function () {
    const state = loads.get(this);
    await state?.done;
    if (!state?.image) throw new DOMException(state?.error ?? 'The image has no src.', 'EncodingError');
  };
  /** @type {(name: string, get: (state: Load | undefined) => unknown) => void} */
  const getter = (name, get) =>
    Object.defineProperty(prototype, name, {
      get() {
        return get(loads.get(this));
      },
    });
  getter('complete', (state) => state?.complete ?? true);
  getter('naturalWidth', (state) => state?.image?.width ?? 0);
  getter('naturalHeight', (state) => state?.image?.height ?? 0);
  reflectSide(prototype, 'width', (element) => element.naturalWidth);
  reflectSide(prototype, 'height', (element) => element.naturalHeight);
  return Promise.all(
    [...window.document.querySelectorAll('img[src]')].map((element) => load(element, scripted)),
  );
}

/**
 * @param {any} window
 * @param {import('./resources.js').Resources} resources
 * @param {Promise<void>} scripted Settles when the scripts of the markup have run.
 */
function installMedia(window, resources, scripted) {
  for (const { prototype } of [window.HTMLImageElement, window.HTMLScriptElement]) {
    Object.defineProperty(prototype, 'src', {
      get() {
        return this.hasAttribute('src') ? resources.resolve(this.getAttribute('src')) : '';
      },
      set(value) {
        this.setAttribute('src', `${value}`);
      },
    });
  }
  // The DOM library makes a <video> a plain HTMLElement.
  const play = () => Promise.reject(noVideo('play'));
  Object.defineProperty(window.HTMLElement.prototype, 'play', {
    get() {
      return this.localName === 'video' ? play : undefined;
    },
    set(value) {
      Object.defineProperty(this, 'play', { value, writable: true, enumerable: true, configurable: true });
    },
  });
  installCanvas(window);
  return installImages(window, resources, scripted);
}

exports.installMedia = installMedia;
