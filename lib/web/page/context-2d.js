'use strict';
// A page's 2D contexts: those of @napi-rs/canvas where its project has that package, and else our own.

const { createRequire } = require('node:module');
const path = require('node:path');
const { Context2D } = require('../canvas/context-2d.js');
const { blankPixels, checkSize, copyImage, rgba8, takePixels } = require('../../image/image.js');
const { snapshot } = require('../../image/sources.js');

/** @import { ContextClass, Surface } from '../canvas/surface.js' */

/**
 * Pages draw frame counters and colour pickers on 2D canvases, which are not saved. So drawing that
 * cannot be done is an error only once the page reads the pixels that it would have changed.
 */
class LenientContext2D extends Context2D {
  /** @type {DOMException | undefined} */
  #refused;

  /** @param {DOMException} error */
  refuse(error) {
    this.#refused ??= error;
  }

  get result() {
    if (this.#refused) throw this.#refused;
    return super.result;
  }

  clear() {
    super.clear();
    this.#refused = undefined;
  }
}

/**
 * @param {any} library @napi-rs/canvas
 * @returns {ContextClass}
 */
function fullContext2D({ ImageData, createCanvas }) {
  /** The library takes only its own classes. @param {unknown} source @param {string} method */
  function toImageData(source, method) {
    const image = snapshot(source, method);
    return new ImageData(takePixels(image, { encoding: rgba8('srgb') }), image.width, image.height);
  }

  /** @param {unknown} source @param {string} method */
  function toCanvas(source, method) {
    const pixels = toImageData(source, method);
    const canvas = createCanvas(pixels.width, pixels.height);
    canvas.getContext('2d').putImageData(pixels, 0, 0);
    return canvas;
  }

  return class {
    /** @param {Surface} surface */
    constructor(surface) {
      this.surface = surface;
      this.backing = createCanvas(1, 1);
      const face = this.backing.getContext('2d');
      const adapters = { createPattern: toCanvas, drawImage: toCanvas, putImageData: toImageData };
      for (const [name, adapt] of Object.entries(adapters)) {
        const method = face[name].bind(face);
        /** @type {(source: unknown, ...rest: unknown[]) => unknown} */
        const value = (source, ...rest) => method(adapt(source, name), ...rest);
        Object.defineProperty(face, name, { value });
      }
      this.face = Object.defineProperty(face, 'canvas', { value: surface.canvas });
      this.resized();
    }

    snapshot() {
      const { width, height } = this.surface;
      return copyImage(this.face.getImageData(0, 0, width, height).data, width, height, rgba8('srgb'));
    }

    clear() {
      const { width, height } = this.surface;
      this.face.putImageData({ data: blankPixels(width, height), width, height }, 0, 0);
    }

    resized() {
      const { width, height } = this.surface;
      checkSize(width, height);
      Object.assign(this.backing, { width: width || 1, height: height || 1 });
    }
  };
}

/**
 * @param {string} file The page.
 * @returns {ContextClass}
 */
function chooseContext2D(file) {
  let library;
  try {
    library = createRequire(file).resolve('@napi-rs/canvas', { paths: [path.dirname(file), process.cwd()] });
  } catch {
    return LenientContext2D;
  }
  return fullContext2D(require(library));
}

exports.chooseContext2D = chooseContext2D;
