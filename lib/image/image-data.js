'use strict';
// https://html.spec.whatwg.org/multipage/imagebitmap-and-animations.html#imagedata

const { isUint8ClampedArray } = require('node:util').types;
const { choice, colorSpace } = require('./arguments.js');
const webidl = require('../base/webidl.js');
const { blankPixels } = require('./image.js');

/** @param {string} message */
const badSize = (message) => new DOMException(`ImageData: ${message}.`, 'IndexSizeError');

class ImageData {
  #data;
  #width;
  #height;
  #colorSpace;

  /** @param {...any} args `(width, height, settings?)` or `(data, width, height?, settings?)` */
  constructor(...args) {
    if (args.length < 2) throw new TypeError('ImageData takes a width and a height, or data and a width.');
    const data = ArrayBuffer.isView(args[0]) ? args.shift() : undefined;
    if (data && !isUint8ClampedArray(data))
      throw new TypeError('ImageData: data is not a Uint8ClampedArray.');
    const width = args[0] >>> 0;
    const settings = webidl.dictionary(args[2], 'ImageData: settings');
    this.#colorSpace = colorSpace(settings.colorSpace, 'ImageData: colorSpace');
    choice(settings.pixelFormat, ['rgba-unorm8'], 'ImageData: pixelFormat');

    if (data && (data.length === 0 || data.length % 4 !== 0)) {
      throw new DOMException(`ImageData: ${data.length} bytes are not whole pixels.`, 'InvalidStateError');
    }
    if (width === 0) throw badSize('the width is 0');
    const height = data && args[1] === undefined ? Math.ceil(data.length / 4 / width) : args[1] >>> 0;
    if (height === 0) throw badSize('the height is 0');
    if (data && data.length !== width * height * 4) {
      throw badSize(`${data.length} bytes are not ${width} × ${height} pixels`);
    }
    this.#data = /** @type {Uint8ClampedArray<ArrayBuffer>} */ (data ?? blankPixels(width, height));
    this.#width = width;
    this.#height = height;
  }

  get width() {
    return this.#width;
  }

  get height() {
    return this.#height;
  }

  get data() {
    return this.#data;
  }

  get colorSpace() {
    return this.#colorSpace;
  }

  get pixelFormat() {
    return 'rgba-unorm8';
  }
}
webidl.defineInterface(ImageData, 'ImageData');

/**
 * Other libraries and realms have an ImageData of their own, so the shape decides.
 * @param {any} value
 * @returns {value is ImageData}
 */
const isImageData = (value) =>
  isUint8ClampedArray(value?.data) && Number.isInteger(value.width) && Number.isInteger(value.height);

exports.ImageData = ImageData;
exports.isImageData = isImageData;
