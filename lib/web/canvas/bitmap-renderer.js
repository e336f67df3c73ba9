'use strict';
// https://html.spec.whatwg.org/multipage/canvas.html#the-imagebitmaprenderingcontext-interface

const webidl = require('../../base/webidl.js');
const { blankImage, keepFor } = require('../../image/image.js');
const { ImageBitmap } = require('../../image/image-bitmap.js');
const { snapshot } = require('../../image/sources.js');

class BitmapRenderer {
  /** @type {import('../../image/image.js').Image | null} */
  image = null;

  /** @param {import('./surface.js').Surface} surface */
  constructor(surface) {
    this.surface = surface;
    this.face = new ImageBitmapRenderingContext(webidl.INTERNAL, this);
  }

  snapshot() {
    return this.image?.share() ?? blankImage(this.surface.width, this.surface.height);
  }

  clear() {
    this.image?.close();
    this.image = null;
  }

  /** The bitmap keeps its own size. */
  resized() {}
}

class ImageBitmapRenderingContext {
  #renderer;

  /**
   * @param {symbol} key
   * @param {BitmapRenderer} renderer
   */
  constructor(key, renderer) {
    if (key !== webidl.INTERNAL) throw webidl.illegalConstructor('ImageBitmapRenderingContext');
    this.#renderer = renderer;
  }

  get canvas() {
    return this.#renderer.surface.canvas;
  }

  /** @param {ImageBitmap | null} bitmap */
  transferFromImageBitmap(bitmap) {
    if (bitmap !== null && !(bitmap instanceof ImageBitmap)) {
      throw new TypeError('transferFromImageBitmap takes an ImageBitmap or null.');
    }
    const image = bitmap && snapshot(bitmap, 'transferFromImageBitmap');
    bitmap?.close();
    if (image) keepFor(image, this.#renderer);
    this.#renderer.clear();
    this.#renderer.image = image;
    this.#renderer.surface.hasImage = Boolean(image);
  }
}
webidl.defineInterface(ImageBitmapRenderingContext, 'ImageBitmapRenderingContext');

exports.BitmapRenderer = BitmapRenderer;
exports.ImageBitmapRenderingContext = ImageBitmapRenderingContext;
