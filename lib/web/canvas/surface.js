'use strict';
// What an OffscreenCanvas and a <canvas> element share: a size, one context, and the way to their pixels.

const { Blob } = require('node:buffer');
const { blankImage, consume } = require('../../image/image.js');
const { checkCanvasSize, sources, unlessFaulted } = require('../../image/sources.js');

/**
 * @typedef {import('../../image/image.js').Image} Image
 *
 * @typedef {object} Context
 * @property {object} face What `getContext()` returns.
 * @property {() => Image} snapshot
 * @property {() => void} clear Replaces the pixels with transparent black.
 * @property {() => void} resized
 *
 * @typedef {new (surface: Surface, options: unknown) => Context} ContextClass
 */

class Surface {
  /** @type {Context | null} */
  context = null;
  /** Whether a bitmap or another canvas has been put on it. */
  hasImage = false;

  /**
   * @param {object} canvas The script's object.
   * @param {number} width
   * @param {number} height
   */
  constructor(canvas, width, height) {
    this.canvas = canvas;
    this.width = width;
    this.height = height;
    sources.set(canvas, this);
  }

  /**
   * A canvas keeps the kind of context that it was first asked for.
   * @param {ContextClass | null | undefined} Context
   * @param {unknown} options
   */
  getContext(Context, options) {
    if (!Context) return null;
    this.context ??= new Context(this, options);
    return this.context instanceof Context ? this.context.face : null;
  }

  /**
   * Clears the canvas, even if the size is the same.
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    this.width = width;
    this.height = height;
    this.context?.resized();
  }

  /** @param {string} method */
  snapshot(method) {
    checkCanvasSize(this, method);
    return this.context?.snapshot() ?? blankImage(this.width, this.height);
  }

  /**
   * @param {string} method
   * @param {unknown} type
   * @param {unknown} quality
   */
  async toBlob(method, type, quality) {
    const file = fileType(type, quality);
    const encoding = consume(this.snapshot(method), (image) => image.encode(file.jpegQuality));
    const bytes = await unlessFaulted(this.canvas, encoding).catch((error) => {
      throw new DOMException(`${method}: ${error.message}.`, 'EncodingError');
    });
    return new Blob([bytes], { type: file.type });
  }

  /**
   * @param {unknown} type
   * @param {unknown} quality
   */
  toDataURL(type, quality) {
    if (!this.width || !this.height) return 'data:,';
    const file = fileType(type, quality);
    const bytes = consume(this.snapshot('toDataURL'), (image) => image.encodeSync(file.jpegQuality));
    return `data:${file.type};base64,${bytes.toString('base64')}`;
  }
}

/**
 * As in a browser, a type that is not supported gives a PNG and a quality out of range gives the default.
 * @param {unknown} type
 * @param {unknown} quality
 */
function fileType(type, quality) {
  if (`${type}`.toLowerCase() !== 'image/jpeg') return { type: 'image/png' };
  const fraction = typeof quality === 'number' && quality >= 0 && quality <= 1 ? quality : 0.92;
  return { type: 'image/jpeg', jpegQuality: Math.max(1, Math.round(fraction * 100)) };
}

exports.Surface = Surface;
