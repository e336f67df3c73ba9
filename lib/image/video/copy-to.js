'use strict';
// https://w3c.github.io/webcodecs/#dom-videoframe-copyto

const { withFix } = require('../../base/words.js');
const { consume, editOf } = require('../image.js');
const { bytesOf } = require('./arguments.js');
const { FORMATS, hasAlpha, isRgb } = require('./formats.js');
const { checkLength, checkRect, layOut } = require('./layout.js');

/** @import { CopyToOptions } from './arguments.js' */
/** @import { Frame } from './frame.js' */

/**
 * @param {Frame} frame
 * @param {CopyToOptions} options
 * @param {string} method
 */
function plan({ slots }, { format = slots.format, rect = slots.rect, layout }, method) {
  checkRect(rect, slots, `${method}: options.rect`);
  if (format !== slots.format && !isRgb(format)) {
    const problem = `${method}: options.format is '${format}', and '${slots.format}' cannot be converted to that`;
    throw new DOMException(withFix(problem, "use 'RGBA', 'RGBX', 'BGRA' or 'BGRX'"), 'NotSupportedError');
  }
  return { format, rect, layout: layOut(format, rect, layout, `${method}: options.layout`) };
}

/**
 * The frame may be closed as soon as this returns.
 * @param {Frame} frame
 * @param {ArrayBufferLike | ArrayBufferView} destination
 * @param {CopyToOptions} options
 */
async function copyTo(frame, destination, options) {
  const method = 'VideoFrame.copyTo';
  const { format, rect, layout } = plan(frame, options, method);
  const into = () => {
    const bytes = bytesOf(destination);
    checkLength(bytes, layout, format, `${method}: destination`, 'make it as large as allocationSize() says');
    return bytes;
  };
  const bytes = into();
  const layouts = layout.planes.map(({ offset, stride }) => ({ offset, stride }));

  if (!frame.slots.isOfImage && !(options.format && isRgb(format))) {
    for (const [index, plane] of frame.planes.entries())
      plane.readRows(layout.planes[index].rect, layouts[index], bytes);
    return layouts;
  }
  const colorSpace = options.format ? options.colorSpace : frame.nearestColorSpace;
  const shown = frame.picture(colorSpace, method);
  const { width, height } = rect;
  const picture = {
    ...shown,
    rect,
    width,
    height,
    quarterTurns: 0,
    flip: false,
    hasAlpha: shown.hasAlpha && hasAlpha(format),
  };
  const encoding = /** @type {const} */ ({
    format: FORMATS[format].planes[0].format,
    alpha: 'straight',
    colorSpace,
  });
  const stored = await consume(await frame.convert(picture), (image) =>
    image.edit(editOf(image, { encoding })),
  );
  consume(stored, () => stored.readRows({ x: 0, y: 0, width, height }, layouts[0], into()));
  return layouts;
}

module.exports = { copyTo, plan };
