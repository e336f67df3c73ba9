'use strict';
// https://html.spec.whatwg.org/multipage/imagebitmap-and-animations.html#images-2

const { choice, rectangle } = require('./arguments.js');
const webidl = require('../base/webidl.js');
const { consume, decodeImage, editOf, keepFor } = require('./image.js');
const { snapshot, sources, unusable } = require('./sources.js');
const { vectors } = require('./svg/vector.js');

/** @typedef {import('./image.js').Image} Image */

class ImageBitmap {
  /** @type {Image | null} */
  #image;

  /**
   * @param {symbol} key
   * @param {Image} image The bitmap becomes its owner.
   */
  constructor(key, image) {
    if (key !== webidl.INTERNAL) throw webidl.illegalConstructor('ImageBitmap');
    keepFor(image, this);
    this.#image = image;
    sources.set(this, {
      snapshot: (method) => {
        if (!this.#image) throw unusable(method, 'the ImageBitmap is closed');
        return this.#image.share();
      },
    });
  }

  get width() {
    return this.#image?.width ?? 0;
  }

  get height() {
    return this.#image?.height ?? 0;
  }

  close() {
    this.#image?.close();
    this.#image = null;
  }
}
webidl.defineInterface(ImageBitmap, 'ImageBitmap');

const METHOD = 'createImageBitmap';

/** @param {unknown} value */
function convertOptions(value) {
  const options = webidl.dictionary(value, `${METHOD}: options`);
  /** @type {<const T extends string>(name: string, allowed: T[]) => T} */
  const option = (name, allowed) => choice(options[name], allowed, `${METHOD}: ${name}`);
  /** @param {string} name */
  const size = (name) =>
    options[name] === undefined ? undefined : webidl.u32EnforceRange(options[name], `${METHOD}: ${name}`);
  return {
    useProfile: option('colorSpaceConversion', ['default', 'none']) === 'default',
    // Browsers take 'none' as the earlier name of 'from-image'.
    flipY: option('imageOrientation', ['from-image', 'flipY', 'none']) === 'flipY',
    premultiplyAlpha: option('premultiplyAlpha', ['default', 'premultiply', 'none']),
    height: size('resizeHeight'),
    quality: option('resizeQuality', ['low', 'pixelated', 'medium', 'high']),
    width: size('resizeWidth'),
  };
}

/**
 * The size that the options ask for. A side that they leave out keeps the proportions.
 * @param {{ width: number, height: number }} from
 * @param {{ width?: number, height?: number }} options
 */
function resized(from, { width, height }) {
  if (height) width ??= Math.min(Math.ceil((from.width * height) / from.height), 2 ** 32 - 1);
  if (width) height ??= Math.min(Math.ceil((from.height * width) / from.width), 2 ** 32 - 1);
  return { width, height };
}

/**
 * @param {Image} image
 * @param {import('./image.js').Rect | undefined} crop
 * @param {ReturnType<typeof convertOptions>} options
 * @returns {Image | Promise<Image>}
 */
function format(image, crop, { width, height, flipY, quality, premultiplyAlpha }) {
  const { encoding } = image;
  const asked = premultiplyAlpha === 'premultiply' ? 'premultiplied' : 'straight';
  const alpha = premultiplyAlpha === 'default' || encoding.alpha === 'opaque' ? encoding.alpha : asked;
  if (!crop && !width && !height && !flipY && alpha === encoding.alpha) return image.share();

  const size = resized(crop ?? image, { width, height });
  const edit = editOf(image, { rect: crop, ...size, flipY, quality, encoding: { ...encoding, alpha } });
  return image.edit(edit).catch(refuse);
}

/** Closes `image`. @type {(...given: Parameters<typeof format>) => Promise<ImageBitmap>} */
const bitmapOf = async (image, crop, options) =>
  new ImageBitmap(webidl.INTERNAL, await consume(image, () => format(image, crop, options)));

/**
 * @param {Error} cause
 * @returns {never}
 */
function refuse(cause) {
  throw unusable(METHOD, cause.message.replace(/\.?\s*$/, ''));
}

/**
 * @param {any} source
 * @param {...unknown} rest `(options?)` or `(x, y, width, height, options?)`
 */
async function createImageBitmap(source, ...rest) {
  if (rest.length === 2 || rest.length === 3) throw new TypeError(`${METHOD} takes 1, 2, 5 or 6 arguments.`);
  const crop = rest.length >= 4 ? rectangle(rest, METHOD) : undefined;
  const options = convertOptions(rest[crop ? 4 : 0]);
  if (crop && !(crop.width && crop.height)) throw new RangeError(`${METHOD}: the crop rectangle is empty.`);
  if (options.width === 0 || options.height === 0) throw unusable(METHOD, 'resizeWidth or resizeHeight is 0');

  const vector = crop ? undefined : vectors.get(source);
  const { width, height } = vector?.width && vector.height ? resized(vector, options) : {};
  if (vector && width && height)
    return bitmapOf(await vector.draw(width, height).catch(refuse), crop, options);

  const isBlob = typeof source?.arrayBuffer === 'function' && typeof source.size === 'number';
  const later = isBlob
    ? decodeImage(new Uint8Array(await source.arrayBuffer()), options.useProfile)
    : sources.get(source)?.snapshotLater?.(METHOD, options.useProfile);
  const image = later ? await later.catch(refuse) : snapshot(source, METHOD);
  return bitmapOf(image, crop, options);
}

exports.ImageBitmap = ImageBitmap;
exports.createImageBitmap = createImageBitmap;
