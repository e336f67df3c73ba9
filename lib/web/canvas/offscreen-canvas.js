'use strict';
// https://html.spec.whatwg.org/multipage/canvas.html#the-offscreencanvas-interface

const { choice } = require('../../image/arguments.js');
const webidl = require('../../base/webidl.js');
const { ImageBitmap } = require('../../image/image-bitmap.js');
const { unusable } = require('../../image/sources.js');
const { BitmapRenderer } = require('./bitmap-renderer.js');
const { CanvasContext } = require('../../api/canvas-context.js');
const { Context2D } = require('./context-2d.js');
const { Surface } = require('./surface.js');

/** @type {Record<string, import('./surface.js').ContextClass | null>} */
const CONTEXTS = {
  '2d': Context2D,
  bitmaprenderer: BitmapRenderer,
  webgl: null,
  webgl2: null,
  webgpu: CanvasContext,
};

class OffscreenCanvas extends EventTarget {
  #surface;

  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    super();
    this.#surface = new Surface(this, side(width, 'width'), side(height, 'height'));
  }

  get width() {
    return this.#surface.width;
  }

  set width(value) {
    this.#surface.resize(side(value, 'width'), this.#surface.height);
  }

  get height() {
    return this.#surface.height;
  }

  set height(value) {
    this.#surface.resize(this.#surface.width, side(value, 'height'));
  }

  /**
   * @param {string} contextId
   * @param {unknown} [options]
   */
  getContext(contextId, options = undefined) {
    const id = choice(`${contextId}`, Object.keys(CONTEXTS), 'getContext: contextId');
    return this.#surface.getContext(CONTEXTS[id], options);
  }

  transferToImageBitmap() {
    const { context } = this.#surface;
    if (!context) throw unusable('transferToImageBitmap', 'the canvas has no context');
    const bitmap = new ImageBitmap(webidl.INTERNAL, this.#surface.snapshot('transferToImageBitmap'));
    context.clear();
    return bitmap;
  }

  /** @param {ImageEncodeOptions} [options] */
  async convertToBlob(options = undefined) {
    const { quality, type } = webidl.dictionary(options, 'convertToBlob: options');
    const { width, height } = this.#surface;
    if (!width || !height) {
      throw new DOMException(`convertToBlob: the canvas is ${width} × ${height} pixels.`, 'IndexSizeError');
    }
    return this.#surface.toBlob('convertToBlob', type, quality === undefined ? undefined : Number(quality));
  }
}
webidl.defineInterface(OffscreenCanvas, 'OffscreenCanvas');

/** @type {(value: unknown, name: string) => number} */
const side = (value, name) => webidl.u32EnforceRange(value, `OffscreenCanvas: ${name}`);

exports.CONTEXTS = CONTEXTS;
exports.OffscreenCanvas = OffscreenCanvas;
