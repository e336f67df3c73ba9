'use strict';
// The host's 2D contexts: those of @napi-rs/canvas where the project has that package, and else our own.

const { Context2D, OffscreenCanvasRenderingContext2D } = require('../canvas/context-2d.js');
const { CONTEXTS } = require('../canvas/offscreen-canvas.js');
const { blankPixels, checkSize, copyImage, rgba8, takePixels } = require('../../image/image.js');
const { ImageData } = require('../../image/image-data.js');
const { isLoading, isRendered, snapshot } = require('../../image/sources.js');
const { sharpen } = require('../../image/svg/vector.js');
const { report } = require('./problems.js');
const { define, defineLazily } = require('./realm.js');

/** @import { ContextClass, Surface } from '../canvas/surface.js' */

/** @param {string} what */
function needsLibrary(what) {
  const message = `${what} is not supported without the full 2D context: npm install @napi-rs/canvas`;
  report('unsupported', message);
  return new DOMException(message, 'NotSupportedError');
}

/**
 * Pages draw frame counters and colour pickers on 2D canvases, which are not saved. So drawing that
 * cannot be done is an error only once the page reads the pixels that it would have changed.
 */
class LenientContext2D extends Context2D {
  /** @type {string | undefined} */
  #refused;

  unsupported = needsLibrary;

  /** @param {string} what */
  refuse(what) {
    this.#refused ??= what;
  }

  get result() {
    if (this.#refused) throw needsLibrary(this.#refused);
    return super.result;
  }

  clear() {
    super.clear();
    this.#refused = undefined;
  }
}

/**
 * The library takes only its own classes.
 * @type {(library: any, source: unknown, method: string) => ImageData}
 */
function toImageData(library, source, method) {
  const image = snapshot(source, method);
  return new library.ImageData(takePixels(image, { encoding: rgba8('srgb') }), image.width, image.height);
}

/** @type {(library: any, source: unknown, method: string) => unknown} */
function toCanvas(library, source, method) {
  const pixels = toImageData(library, source, method);
  const canvas = library.createCanvas(pixels.width, pixels.height);
  canvas.getContext('2d').putImageData(pixels, 0, 0);
  return canvas;
}

/**
 * @param {() => any} load Gives @napi-rs/canvas.
 * @param {import('./fonts.js').Fonts} fonts
 * @returns {ContextClass}
 */
const fullContext2D = (load, fonts) =>
  class {
    /** @param {Surface} surface @param {any} options */
    constructor(surface, options) {
      const library = load();
      this.surface = surface;
      this.backing = library.createCanvas(1, 1);
      const face = this.backing.getContext('2d', { alpha: Boolean(options?.alpha ?? true) });
      const adapters = { createPattern: toCanvas, drawImage: toCanvas, putImageData: toImageData };
      for (const [name, adapt] of Object.entries(adapters)) {
        const method = face[name].bind(face);
        /** @type {(source: unknown, ...rest: unknown[]) => unknown} */
        const adapted = (source, ...rest) => {
          if (isLoading(source)) return null;
          if (name === 'drawImage')
            [source, rest] = sharpen(source, rest.map(Number), () => face.getTransform());
          surface.hasImage ||= source !== surface.canvas && isRendered(source);
          return method(adapt(library, source, name), ...rest);
        };
        define(face, { [name]: adapted });
      }
      for (const name of ['fillText', 'measureText', 'strokeText']) {
        const method = face[name].bind(face);
        /** @type {(text: unknown, ...rest: unknown[]) => unknown} */
        const withFonts = (text, ...rest) => {
          fonts.use(face.font);
          return method(`${text}`, ...rest);
        };
        define(face, { [name]: withFonts });
      }
      const getImageData = face.getImageData.bind(face);
      const { face: plain } = new Context2D(surface, {});
      define(face, {
        canvas: surface.canvas,
        createImageData: plain.createImageData.bind(plain),
        /** @param {...number} rect */
        getImageData(...rect) {
          const { data, width, height } = getImageData(...rect.slice(0, 4));
          return new ImageData(data, width, height);
        },
      });
      this.face = face;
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

/**
 * @param {string[]} folders
 * @returns {(() => any) | undefined} Loads @napi-rs/canvas, which takes long enough to be put off.
 */
function findLibrary(folders) {
  try {
    const file = require.resolve('@napi-rs/canvas', { paths: folders });
    return () => require(file);
  } catch {
    return undefined;
  }
}

/** What `Path2D` is without the library: a path that can be built, though not drawn. */
function emptyPath() {
  class Path2D {}
  const methods =
    'addPath arc arcTo bezierCurveTo closePath ellipse lineTo moveTo quadraticCurveTo rect roundRect';
  for (const name of methods.split(' ')) define(Path2D.prototype, { [name]() {} });
  return Path2D;
}

/**
 * @param {any} global
 * @param {(() => any) | undefined} load
 * @param {import('./fonts.js').Fonts} fonts
 */
function installContext2D(global, load, fonts) {
  CONTEXTS['2d'] = load ? fullContext2D(load, fonts) : LenientContext2D;
  const sample = () => load?.().createCanvas(1, 1).getContext('2d');
  const Face = () => sample()?.constructor ?? OffscreenCanvasRenderingContext2D;
  defineLazily(global, 'CanvasRenderingContext2D', Face);
  defineLazily(global, 'OffscreenCanvasRenderingContext2D', Face);
  defineLazily(
    global,
    'CanvasGradient',
    () => sample()?.createLinearGradient(0, 0, 1, 1).constructor ?? class {},
  );
  defineLazily(
    global,
    'CanvasPattern',
    () => sample()?.createPattern(sample().canvas, 'repeat').constructor ?? class {},
  );
  defineLazily(global, 'Path2D', () => load?.().Path2D ?? emptyPath());
}

module.exports = { findLibrary, installContext2D };
