'use strict';
// An image as plain data, in which form it can go to another thread.

const { consume, copyImage } = require('../../image/image.js');

/** @import { Encoding, Image } from '../../image/image.js' */
/** @typedef {{ width: number, height: number, encoding: Encoding, bytes: Uint8Array<ArrayBuffer> }} Pixels */

/**
 * Closes `image`. Blocks if the GPU is still drawing it.
 * @param {Image} image
 * @returns {Pixels}
 */
const toPixels = (image) =>
  consume(image, ({ width, height, encoding }) => {
    const bytes = new Uint8Array(image.size);
    image.readRows({ x: 0, y: 0, width, height }, { offset: 0, stride: bytes.length / height }, bytes);
    return { width, height, encoding, bytes };
  });

/** @param {Pixels} pixels */
const fromPixels = ({ width, height, encoding, bytes }) => copyImage(bytes, width, height, encoding);

module.exports = { fromPixels, toPixels };
