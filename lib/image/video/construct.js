'use strict';
// https://w3c.github.io/webcodecs/#videoframe-constructors

const native = require('../../addon/native.js');
const { withFix } = require('../../base/words.js');
const { allocating, consume } = require('../image.js');
const { snapshot } = require('../sources.js');
const { bytesOf } = require('./arguments.js');
const { REC709, ofRgb } = require('./color-space.js');
const { FORMATS, isRgb } = require('./formats.js');
const { Frame } = require('./frame.js');
const { checkLength, checkRect, layOut } = require('./layout.js');

/** @import { BufferInit, FrameInit } from './arguments.js' */
/** @import { Slots } from './frame.js' */

const METHOD = 'VideoFrame';

/** @type {(width: number, height: number, what: string) => void} */
function checkSize(width, height, what) {
  try {
    native.checkImageSize(width, height);
  } catch (error) {
    throw new TypeError(`${METHOD}: a ${what} size of ${/** @type {Error} */ (error).message}`);
  }
}

/** @type {(format: string, width: number, height: number, colorSpace: Slots['colorSpace']) => Slots} */
const plainSlots = (format, width, height, colorSpace) => ({
  format,
  codedWidth: width,
  codedHeight: height,
  rect: { x: 0, y: 0, width, height },
  quarterTurns: 0,
  flip: false,
  displayWidth: width,
  displayHeight: height,
  timestamp: 0,
  duration: null,
  colorSpace,
  isOfImage: false,
});

/**
 * What `init` makes of a frame. A new visible rectangle keeps the shape of its pixels.
 * @param {Slots} base
 * @param {Omit<FrameInit, 'alpha'> & Partial<FrameInit>} init
 * @returns {Slots}
 */
function derive(base, init) {
  const format = init.alpha === 'discard' ? FORMATS[base.format].opaque : base.format;
  const rect = init.visibleRect ?? base.rect;
  checkRect(rect, base, `${METHOD}: init.visibleRect`);
  if ((init.displayWidth === undefined) !== (init.displayHeight === undefined))
    throw new TypeError(
      `${METHOD}: init has one of displayWidth and displayHeight, and needs both or neither`,
    );

  /** @type {(quarterTurns: number, size: number[]) => number[]} */
  const turned = (quarterTurns, size) => (quarterTurns % 2 ? size.toReversed() : size);
  const quarterTurns = (base.quarterTurns + (base.flip ? 4 - init.rotation : init.rotation)) % 4;
  const [baseWidth, baseHeight] = turned(base.quarterTurns, [base.displayWidth, base.displayHeight]);
  const scaled = [(rect.width * baseWidth) / base.rect.width, (rect.height * baseHeight) / base.rect.height];
  const [width, height] = turned(quarterTurns, scaled.map(Math.round));
  const {
    displayWidth = width,
    displayHeight = height,
    timestamp = base.timestamp,
    duration = base.duration,
  } = init;
  if (!displayWidth || !displayHeight) {
    const problem = `${METHOD}: init.visibleRect would be displayed as ${width}x${height} pixels`;
    throw new TypeError(withFix(problem, 'give a displayWidth and a displayHeight'));
  }
  checkSize(displayWidth, displayHeight, 'display');
  const flip = base.flip !== init.flip;
  return { ...base, format, rect, quarterTurns, flip, displayWidth, displayHeight, timestamp, duration };
}

/**
 * As in browsers, the layout is that of the whole coded size, whatever part of it is visible.
 * @param {ArrayBufferLike | ArrayBufferView} data
 * @param {BufferInit} init
 */
function fromBuffer(data, init) {
  const { format, codedWidth, codedHeight, transfer } = init;
  checkSize(codedWidth, codedHeight, 'coded');
  const whole = plainSlots(
    format,
    codedWidth,
    codedHeight,
    init.colorSpace ?? (isRgb(format) ? ofRgb('srgb') : REC709),
  );
  const slots = derive(whole, init);
  const layout = layOut(format, whole.rect, init.layout, `${METHOD}: init.layout`);
  const bytes = bytesOf(data);
  const remedy = init.layout
    ? ''
    : "check the format and the coded size; a stream's chunks are not whole frames";
  checkLength(bytes, layout, format, `${METHOD}: data`, remedy);

  const planes = layout.planes.map(({ rect, offset, stride }, index) => {
    const encoding = /** @type {const} */ ({
      format: FORMATS[format].planes[index].format,
      alpha: 'straight',
      colorSpace: 'srgb',
    });
    return allocating(() =>
      native.Image.fromRows(rect.width, rect.height, encoding, { offset, stride }, bytes),
    );
  });
  const frame = new Frame(planes, slots);
  if (transfer.length > 0) detach(transfer);
  return frame;
}

/** @param {ArrayBuffer[]} buffers */
function detach(buffers) {
  try {
    // Node 20 would transfer a detached buffer, but makes no view of one.
    for (const buffer of buffers) new Uint8Array(buffer);
    structuredClone(null, { transfer: buffers });
  } catch {
    const problem = 'init.transfer has a buffer twice, or one that is detached or cannot be transferred';
    throw new DOMException(`${METHOD}: ${problem}`, 'DataCloneError');
  }
}

/** @type {(source: unknown, init: FrameInit) => Frame} */
const fromImage = (source, init) =>
  consume(snapshot(source, METHOD), (image) => {
    if (init.timestamp === undefined)
      throw new TypeError(
        withFix(`${METHOD}: init.timestamp is required`, 'give the time in microseconds, or 0'),
      );
    const whole = plainSlots('RGBA', image.width, image.height, ofRgb(image.encoding.colorSpace));
    const slots = derive({ ...whole, isOfImage: true }, init);
    return new Frame([image.share()], slots);
  });

/** @type {(other: Frame, init: FrameInit) => Frame} */
const fromFrame = (other, init) => other.share(derive(other.slots, init));

module.exports = { fromBuffer, fromFrame, fromImage };
