'use strict';
// Everything that can be given where the web takes an image.

const { blankImage, copyImage, rgba8 } = require('./image.js');
const { isImageData } = require('./image-data.js');
const { withFix } = require('../base/words.js');

/** @typedef {import('./image.js').Image} Image */

/**
 * @typedef {object} Source
 * @property {(method: string) => Image} snapshot
 * @property {(method: string, isManaged: boolean) => Promise<Image>} [snapshotLater] the same, if the pool has colours to convert
 * @property {object | null} [context] of a canvas
 * @property {(method: string) => import('./video/frame.js').Frame} [frame] of a VideoFrame
 */

/**
 * Our own bitmaps, canvases, video frames and image elements, each with the way to its present pixels.
 * @type {WeakMap<object, Source>}
 */
const sources = new WeakMap();

/** On the prototype of the host's <canvas>, which is among `sources` only once it has a context. */
const OWN_CANVAS = Symbol('own canvas');

/** @param {any} source */
const lacksContext = (source) =>
  sources.has(source) ? sources.get(source)?.context === null : !!source?.[OWN_CANVAS];

/** @type {(method: string, reason: string) => DOMException} */
const unusable = (method, reason) => new DOMException(`${method}: ${reason}`, 'InvalidStateError');

/** @param {string} method */
const noVideo = (method) =>
  new DOMException(
    withFix(
      `${method}: a <video> is not supported, since no codec is`,
      'decode it elsewhere, as with ffmpeg, and make a VideoFrame of the bytes of each frame',
    ),
    'NotSupportedError',
  );

/**
 * Throws for video that is not ours.
 * @param {any} source
 * @param {string} method
 */
function refuseVideo(source, method) {
  if (source?.localName === 'video') throw noVideo(method);
  if (source?.constructor?.name !== 'VideoFrame') return;
  const remedy = "copyTo() a buffer, and make navigator-gpu's own VideoFrame of that";
  throw new DOMException(
    withFix(`${method}: the VideoFrame is another library's`, remedy),
    'NotSupportedError',
  );
}

/** @type {(canvas: { width: number, height: number }, method: string) => void} */
function checkCanvasSize({ width, height }, method) {
  if (!width || !height) throw unusable(method, `the canvas is ${width} × ${height} pixels`);
}

/**
 * Whether `source` is a canvas or a bitmap, and so may hold what the GPU has drawn.
 * @param {any} source
 */
const isRendered = (source) => sources.has(source) && source.localName !== 'img';

/**
 * Whether `source` is an <img> that has yet to load, of which a 2D context draws nothing.
 * @param {any} source
 */
const isLoading = (source) => source?.localName === 'img' && source.complete === false;

/**
 * What `source` shows now. The caller closes the image.
 * @param {any} source
 * @param {string} method
 * @returns {Image}
 */
function snapshot(source, method) {
  const own = sources.get(source);
  if (own) return own.snapshot(method);

  if (isImageData(source)) {
    const { data, width, height } = source;
    if (data.length === 0) throw unusable(method, "the ImageData's buffer is detached");
    return copyImage(data, width, height, rgba8(source.colorSpace === 'display-p3' ? 'display-p3' : 'srgb'));
  }

  // A canvas of @napi-rs/canvas, node-canvas or a DOM library.
  if (typeof source?.getContext === 'function') {
    checkCanvasSize(source, method);
    // One of ours must stay free to get any context.
    const context = lacksContext(source) ? null : source.getContext('2d');
    const pixels = context?.getImageData(0, 0, source.width, source.height);
    return pixels ? snapshot(pixels, method) : blankImage(source.width, source.height);
  }

  refuseVideo(source, method);
  const kind = source?.constructor?.name ?? String(source);
  throw new TypeError(
    withFix(
      `${method}: the source (${kind}) is not an ImageBitmap, an ImageData, a VideoFrame or a canvas`,
      'for a file, use createImageBitmap(new Blob([bytes])); for pixels, new ImageData(bytes, width)',
    ),
  );
}

/** The device that a WebGPU canvas has its picture from. @param {any} source */
const deviceOf = (source) => /** @type {any} */ (sources.get(source)?.context)?.holder;

/**
 * What `reading` gives, unless it is of a WebGPU canvas that a fault of its device has left blank.
 * @template T
 * @param {any} source
 * @param {Promise<T>} reading of a snapshot of `source` that has just been taken
 */
async function unlessFaulted(source, reading) {
  const device = deviceOf(source);
  const result = await reading;
  if (device?.wire.native.hasFaulted()) throw new Error("the canvas's picture was lost with its device");
  return result;
}

module.exports = {
  OWN_CANVAS,
  checkCanvasSize,
  deviceOf,
  isLoading,
  isRendered,
  lacksContext,
  noVideo,
  refuseVideo,
  snapshot,
  sources,
  unlessFaulted,
  unusable,
};
