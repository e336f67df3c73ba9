'use strict';
// https://w3c.github.io/webcodecs/#videoframe-interface

const { isAnyArrayBuffer } = require('node:util').types;
const webidl = require('../../base/webidl.js');
const { withFix } = require('../../base/words.js');
const { isImageData } = require('../image-data.js');
const { sources, unusable } = require('../sources.js');
const { argument, bufferInit, copyToOptions, frameInit } = require('./arguments.js');
const { VideoColorSpace } = require('./color-space.js');
const { fromBuffer, fromFrame, fromImage } = require('./construct.js');
const { copyTo, plan } = require('./copy-to.js');

/** @import { Rect } from '../image.js' */
/** @import { Frame } from './frame.js' */

/** Node has no such class, and this is as much of it as a rectangle that is given out needs. */
class DOMRectReadOnly {
  /** @param {Rect} rect */
  constructor({ x, y, width, height }) {
    Object.freeze(
      Object.assign(this, { x, y, width, height, top: y, right: x + width, bottom: y + height, left: x }),
    );
  }

  toJSON() {
    return { ...this };
  }
}

/** @type {(source: any, init: unknown) => Frame} */
function construct(source, init) {
  const method = 'VideoFrame';
  if (ArrayBuffer.isView(source) || isAnyArrayBuffer(source))
    return fromBuffer(source, argument(method, bufferInit, init, 'init'));
  if (isImageData(source)) {
    const remedy = "pass its data, with format: 'RGBA', codedWidth and codedHeight";
    throw new TypeError(
      withFix(`${method}: the source is an ImageData, and must be a canvas, a bitmap or bytes`, remedy),
    );
  }
  const converted = argument(method, frameInit, init, 'init');
  const other = sources.get(source)?.frame?.(method);
  return other ? fromFrame(other, converted) : fromImage(source, converted);
}

class VideoFrame {
  /** @type {Frame | null} */
  #frame;
  #timestamp;
  #duration;
  #colorSpace;

  /**
   * @param {unknown} source An image, a frame or bytes.
   * @param {any} [init]
   */
  constructor(source, init = undefined) {
    /** @type {Frame} */
    const frame = source === webidl.INTERNAL ? init : construct(source, init);
    this.#frame = frame;
    this.#timestamp = frame.slots.timestamp;
    this.#duration = frame.slots.duration;
    this.#colorSpace = new VideoColorSpace(frame.slots.colorSpace);
    /** @param {string} method */
    const shown = (method, isManaged = true) =>
      this.#open(method).picture(isManaged ? frame.nearestColorSpace : 'srgb', method, isManaged);
    sources.set(this, {
      frame: (method) => this.#open(method),
      snapshot: (method) => frame.convertNow(shown(method)),
      snapshotLater: (method, isManaged) => frame.convert(shown(method, isManaged)),
    });
  }

  /** @param {string} method */
  #open(method) {
    if (this.#frame) return this.#frame;
    throw unusable(
      method,
      withFix('the VideoFrame is closed', 'close() it after its last use, or clone() it first'),
    );
  }

  get format() {
    return this.#frame?.slots.format ?? null;
  }

  get codedWidth() {
    return this.#frame?.slots.codedWidth ?? 0;
  }

  get codedHeight() {
    return this.#frame?.slots.codedHeight ?? 0;
  }

  get codedRect() {
    if (!this.#frame) return null;
    const { codedWidth: width, codedHeight: height } = this.#frame.slots;
    return new DOMRectReadOnly({ x: 0, y: 0, width, height });
  }

  get visibleRect() {
    return this.#frame && new DOMRectReadOnly(this.#frame.slots.rect);
  }

  get rotation() {
    return 90 * (this.#frame?.slots.quarterTurns ?? 0);
  }

  get flip() {
    return this.#frame?.slots.flip ?? false;
  }

  get displayWidth() {
    return this.#frame?.slots.displayWidth ?? 0;
  }

  get displayHeight() {
    return this.#frame?.slots.displayHeight ?? 0;
  }

  get duration() {
    return this.#duration;
  }

  get timestamp() {
    return this.#timestamp;
  }

  get colorSpace() {
    return this.#colorSpace;
  }

  /** Its members come from cameras and networks, so a frame that a script made has none. */
  metadata() {
    this.#open('VideoFrame.metadata');
    return {};
  }

  /** @param {unknown} [options] */
  allocationSize(options = undefined) {
    const method = 'VideoFrame.allocationSize';
    const converted = argument(method, copyToOptions, options, 'options');
    return plan(this.#open(method), converted, method).layout.size;
  }

  /**
   * @param {unknown} destination
   * @param {unknown} [options]
   */
  async copyTo(destination, options = undefined) {
    const method = 'VideoFrame.copyTo';
    const into = argument(method, webidl.bufferSource, destination, 'destination');
    const converted = argument(method, copyToOptions, options, 'options');
    return copyTo(this.#open(method), into, converted);
  }

  clone() {
    return new VideoFrame(webidl.INTERNAL, this.#open('VideoFrame.clone').share());
  }

  close() {
    this.#frame?.close();
    this.#frame = null;
    this.#colorSpace = new VideoColorSpace();
  }
}
webidl.defineInterface(VideoFrame, 'VideoFrame');

exports.VideoFrame = VideoFrame;
