'use strict';
// The addon's `Image` (src/image/mod.rs): pixels that never change, outside the JS heap.

const dropped = require('../addon/dropped.js');
const native = require('../addon/native.js');

/**
 * @typedef {import('../addon/native-types.js').Edit} Edit
 * @typedef {import('../addon/native-types.js').Encoding} Encoding
 * @typedef {import('../addon/native-types.js').Image} Image
 * @typedef {import('../addon/native-types.js').Rect} Rect
 */

/**
 * The encoding of `ImageData`.
 * @param {PredefinedColorSpace} colorSpace
 * @returns {Encoding}
 */
const rgba8 = (colorSpace) => ({ format: 'rgba8unorm', alpha: 'straight', colorSpace });

/**
 * The addon refuses with a plain `Error`, where the web has a RangeError for an image that is too large.
 * @template T
 * @param {() => T} allocate
 * @returns {T}
 */
function allocating(allocate) {
  try {
    return allocate();
  } catch (error) {
    throw new RangeError(`Cannot make the image: ${/** @type {Error} */ (error).message}.`);
  }
}

/** @type {(width: number, height: number, encoding?: Encoding) => Image} */
const blankImage = (width, height, encoding = rgba8('srgb')) =>
  allocating(() => native.Image.blank(width, height, encoding));

/** @type {(width: number, height: number, encoding: Encoding) => Image} */
const pendingImage = (width, height, encoding) =>
  allocating(() => native.Image.pending(width, height, encoding));

/** @type {(data: ArrayBufferView, width: number, height: number, encoding: Encoding) => Image} */
function copyImage(data, width, height, encoding) {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return allocating(() => native.Image.fromBytes(width, height, encoding, bytes));
}

/** @type {(width: number, height: number) => void} */
const checkSize = (width, height) => allocating(() => native.checkImageSize(width, height));

/** @type {(width: number, height: number) => Uint8ClampedArray<ArrayBuffer>} */
function blankPixels(width, height) {
  checkSize(width, height);
  return new Uint8ClampedArray(width * height * 4);
}

/** @type {(file: Uint8Array, useProfile: boolean) => Promise<Image>} */
const decodeImage = (file, useProfile) => native.decodeImage(file, useProfile);

/** Unlike a browser, this heeds no colour chunk but an RGB matrix profile. @param {Uint8Array} file */
const decodeGolden = (file) => native.decodeGolden(file);

/**
 * An edit that leaves as it is whatever `changes` does not name.
 * @param {Image} image
 * @param {Partial<Edit>} changes
 * @returns {Edit}
 */
function editOf(image, changes) {
  const {
    rect = { x: 0, y: 0, width: image.width, height: image.height },
    width = rect.width,
    height = rect.height,
    flipY = false,
    quality = 'low',
    encoding = image.encoding,
  } = changes;
  return { rect, width, height, flipY, quality, encoding };
}

/** @param {Image} image */
const close = (image) => image.close();

/**
 * Leaves `image` to an owner that may be collected without closing it.
 * @param {Image} image
 * @param {object} owner
 */
function keepFor(image, owner) {
  dropped.noteTaken(image.retain());
  dropped.watch(owner, close, image);
}

/**
 * Closes `image` once `use` returns. Asynchronous work that `use` has started keeps its pixels.
 * @template T
 * @param {Image} image
 * @param {(image: Image) => T} use
 */
function consume(image, use) {
  try {
    return use(image);
  } finally {
    image.close();
  }
}

/**
 * Closes `image` and gives its pixels, in an encoding of four bytes. Blocks if the GPU is still drawing them.
 * @param {Image} image
 * @param {Partial<Edit>} changes
 */
function takePixels(image, changes) {
  return consume(image, () => {
    const edit = editOf(image, changes);
    const pixels = blankPixels(edit.width, edit.height);
    allocating(() => image.read(edit, new Uint8Array(pixels.buffer)));
    return pixels;
  });
}

/**
 * The data of an `ImageData`, in another colour space. If that is the same, it is not copied.
 * @param {Uint8ClampedArray} data
 * @param {number} width
 * @param {PredefinedColorSpace} from
 * @param {PredefinedColorSpace} to
 */
const inColorSpace = (data, width, from, to) =>
  from === to
    ? data
    : takePixels(copyImage(data, width, data.length / 4 / width, rgba8(from)), { encoding: rgba8(to) });

module.exports = {
  allocating,
  blankImage,
  blankPixels,
  checkSize,
  consume,
  copyImage,
  decodeGolden,
  decodeImage,
  editOf,
  inColorSpace,
  keepFor,
  pendingImage,
  rgba8,
  takePixels,
};
