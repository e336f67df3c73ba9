'use strict';
// The 2D context of @napi-rs/canvas, on a canvas of ours.
//
// The library knows no colour spaces. So its pixels are taken to be in the context's, and all that goes in is converted.

const { Context2D, pixelOfColor } = require('../canvas/context-2d.js');
const { colorSpace } = require('../../image/arguments.js');
const {
  blankPixels,
  checkSize,
  copyImage,
  inColorSpace,
  rgba8,
  takePixels,
} = require('../../image/image.js');
const { ImageData } = require('../../image/image-data.js');
const { isLoading, isRendered, snapshot } = require('../../image/sources.js');
const { sharpen } = require('../../image/svg/vector.js');
const { define } = require('./realm.js');

/** @import { ContextClass, Surface } from '../canvas/surface.js' */
/** @typedef {(library: any, source: unknown, method: string, space: PredefinedColorSpace) => any} Adapter */

/**
 * The library takes only its own classes.
 * @type {Adapter}
 */
function toImageData(library, source, method, space) {
  const image = snapshot(source, method);
  return new library.ImageData(takePixels(image, { encoding: rgba8(space) }), image.width, image.height);
}

/** @type {Adapter} */
function toCanvas(library, source, method, space) {
  const pixels = toImageData(library, source, method, space);
  const canvas = library.createCanvas(pixels.width, pixels.height);
  canvas.getContext('2d').putImageData(pixels, 0, 0);
  return canvas;
}

/**
 * Has a context take CSS colours, which are sRGB's, into `space`.
 * @param {any} face
 * @param {PredefinedColorSpace} space
 */
function convertColors(face, space) {
  /** @type {(value: unknown, from: PredefinedColorSpace, to: PredefinedColorSpace) => unknown} */
  const convert = (value, from, to) => {
    const pixel = typeof value === 'string' && pixelOfColor(value, from, to);
    return pixel ? `rgba(${pixel.subarray(0, 3).join(', ')}, ${pixel[3] / 255})` : value;
  };
  const prototype = Object.getPrototypeOf(face);
  for (const name of ['fillStyle', 'shadowColor', 'strokeStyle']) {
    Object.defineProperty(face, name, {
      configurable: true,
      get: () => convert(Reflect.get(prototype, name, face), space, 'srgb'),
      set: (value) => Reflect.set(prototype, name, convert(value, 'srgb', space), face),
    });
  }
  for (const name of ['createConicGradient', 'createLinearGradient', 'createRadialGradient']) {
    /** @param {...number} place */
    const create = (...place) => {
      const gradient = prototype[name].apply(face, place);
      const add = gradient.addColorStop.bind(gradient);
      /** @type {(offset: number, color: string) => void} */
      const addColorStop = (offset, color) => add(offset, convert(color, 'srgb', space));
      define(gradient, { addColorStop });
      return gradient;
    };
    define(face, { [name]: create });
  }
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
      const space = colorSpace(options?.colorSpace, 'getContext: colorSpace');
      this.encoding = rgba8(space);
      if (space !== 'srgb') convertColors(face, space);
      const adapters = { createPattern: toCanvas, drawImage: toCanvas, putImageData: toImageData };
      for (const [name, adapt] of Object.entries(adapters)) {
        const method = face[name].bind(face);
        /** @type {(source: unknown, ...rest: unknown[]) => unknown} */
        const adapted = (source, ...rest) => {
          if (isLoading(source)) return null;
          if (name === 'drawImage')
            [source, rest] = sharpen(source, rest.map(Number), () => face.getTransform());
          surface.hasImage ||= source !== surface.canvas && isRendered(source);
          return method(adapt(library, source, name, space), ...rest);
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
      const { face: plain } = new Context2D(surface, { alpha: options?.alpha, colorSpace: space });
      define(face, {
        canvas: surface.canvas,
        createImageData: plain.createImageData.bind(plain),
        getContextAttributes: plain.getContextAttributes.bind(plain),
        /** @param {...any} args `(x, y, width, height, settings?)` */
        getImageData(...args) {
          const { data, width, height } = getImageData(...args.slice(0, 4));
          const asked = colorSpace(args[4]?.colorSpace ?? space, 'getImageData: colorSpace');
          return new ImageData(inColorSpace(data, width, space, asked), width, height, { colorSpace: asked });
        },
      });
      this.face = face;
      this.resized();
    }

    snapshot() {
      const { width, height } = this.surface;
      return copyImage(this.face.getImageData(0, 0, width, height).data, width, height, this.encoding);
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

module.exports = { fullContext2D };
