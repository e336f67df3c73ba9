'use strict';
// What stands behind a VideoFrame that is open: an image for each plane, and how to show them.

const dropped = require('../../addon/dropped.js');
const native = require('../../addon/native.js');
const { withFix } = require('../../base/words.js');
const { allocating, keepFor } = require('../image.js');
const { REC709 } = require('./color-space.js');
const { FORMATS, hasAlpha } = require('./formats.js');

/** @import { Image, Rect } from '../image.js' */
/** @import { Picture } from '../../addon/native-types.js' */

/**
 * @typedef {object} Slots all of a frame but its pixels, as plain data
 * @property {string} format
 * @property {number} codedWidth
 * @property {number} codedHeight
 * @property {Rect} rect the visible one
 * @property {number} quarterTurns
 * @property {boolean} flip
 * @property {number} displayWidth
 * @property {number} displayHeight
 * @property {number} timestamp
 * @property {number | null} duration
 * @property {import('./arguments.js').ColorSpaceInit} colorSpace
 * @property {boolean} isOfImage whether it was made from an image, whose encoding its plane then has
 */

class Frame {
  /** @type {(() => void)[]} */
  #whenClosed = [];

  /**
   * @param {Image[]} planes The frame becomes their owner.
   * @param {Slots} slots
   */
  constructor(planes, slots) {
    this.planes = planes;
    this.slots = slots;
    for (const plane of planes) keepFor(plane, this);
  }

  /**
   * Another frame with the same pixels, closed by itself.
   * @param {Slots} slots
   */
  share(slots = this.slots) {
    const planes = this.planes.slice(0, FORMATS[slots.format].planes.length);
    return new Frame(
      planes.map((plane) => plane.share()),
      slots,
    );
  }

  /** @param {() => void} callback */
  onClose(callback) {
    this.#whenClosed.push(callback);
  }

  close() {
    for (const plane of this.planes) {
      dropped.noteDestroyed(plane.size);
      plane.close();
    }
    for (const callback of this.#whenClosed) callback();
  }

  /** The one of an image's colour spaces that needs the least conversion. @returns {PredefinedColorSpace} */
  get nearestColorSpace() {
    return this.slots.colorSpace.primaries === 'smpte432' ? 'display-p3' : 'srgb';
  }

  /**
   * The frame as it is displayed. Like browsers, it takes the transfer function of ordinary video for sRGB's.
   * @param {PredefinedColorSpace} colorSpace
   * @param {string} method
   * @param {boolean} [isManaged] Otherwise its colours are taken to be sRGB's.
   * @returns {Picture}
   */
  picture(colorSpace, method, isManaged = true) {
    const { format, rect, quarterTurns, flip, displayWidth, displayHeight } = this.slots;
    const { fullRange, matrix } = this.slots.colorSpace;
    const { primaries, transfer } = isManaged ? this.slots.colorSpace : REC709;
    if (transfer === 'pq' || transfer === 'hlg') {
      const problem = `${method}: the frame's colorSpace.transfer is '${transfer}', and HDR is not converted`;
      const remedy =
        "tone-map it first, or give transfer: 'bt709' and primaries: 'bt709' to decode it in a shader";
      throw new DOMException(withFix(problem, remedy), 'NotSupportedError');
    }
    const { planes, bits } = FORMATS[format];
    return {
      rect,
      quarterTurns,
      flip,
      width: displayWidth,
      height: displayHeight,
      chromaWidth: planes[1]?.across ?? 1,
      chromaHeight: planes[1]?.down ?? 1,
      bits: this.planes[0].encoding.format === 'rgba16unorm' ? 16 : bits,
      hasAlpha: hasAlpha(format) && this.planes[0].encoding.alpha !== 'opaque',
      matrix: matrix ?? 'bt709',
      fullRange: fullRange ?? false,
      primaries: primaries ?? 'bt709',
      isLinear: transfer === 'linear',
      colorSpace,
    };
  }

  /** @param {Picture} picture */
  convert(picture) {
    return native.convertFrame(this.planes, picture);
  }

  /** @param {Picture} picture */
  convertNow(picture) {
    return allocating(() => native.convertFrameSync(this.planes, picture));
  }
}

exports.Frame = Frame;
