'use strict';
// Comparing an image with a golden PNG file.

const { AssertionError } = require('node:assert');
const path = require('node:path');
const { fileURLToPath } = require('node:url');
const { consume, decodeGolden } = require('../image/image.js');
const { ImageData } = require('../image/image-data.js');
const { snapshot } = require('../image/sources.js');
const webidl = require('../base/webidl.js');
const files = require('./golden-files.js');
const { readImage, toImageData } = require('./read.js');

/** @param {ImageData} pixels */
const encodePng = (pixels) => consume(snapshot(pixels, 'assertImage'), (image) => image.encode());

/** @param {Uint8Array} png */
const decodePng = async (png) => toImageData(await decodeGolden(png));

/**
 * The diff image has the different pixels in red, over a pale copy of the expected image.
 * @param {ImageData} actual
 * @param {ImageData} expected
 * @param {number} tolerance
 */
function compare({ data: actual, width, height }, { data: expected }, tolerance) {
  const diff = new ImageData(width, height);
  const { data: marks } = diff;
  let count = 0;
  let worst = 0;
  let worstAt = 0;
  for (let at = 0; at < actual.length; at += 4) {
    let distance = Math.abs(actual[at + 3] - expected[at + 3]);
    // The colour of a pixel that is invisible in both images does not count.
    for (let channel = 0; channel < 3 && (actual[at + 3] || expected[at + 3]); channel++) {
      distance = Math.max(distance, Math.abs(actual[at + channel] - expected[at + channel]));
    }
    if (distance > worst) [worst, worstAt] = [distance, at];
    const different = distance > tolerance;
    if (different) count++;
    const pale = 191 + (expected[at] + expected[at + 1] + expected[at + 2]) / 12;
    marks[at] = different ? 255 : pale;
    marks[at + 1] = marks[at + 2] = different ? 0 : pale;
    marks[at + 3] = 255;
  }
  const [got, wanted] = [actual, expected].map((data) => data.subarray(worstAt, worstAt + 4).join(', '));
  const place = `(${(worstAt / 4) % width}, ${Math.floor(worstAt / 4 / width)})`;
  return { count, diff, worst: `at ${place}: [${got}], expected [${wanted}]` };
}

/**
 * @param {ImageData} actual
 * @param {Uint8Array} golden
 * @param {number} tolerance
 * @param {number} allowed
 * @returns {Promise<{ reason: string, diff?: ImageData, isCorrupt?: boolean } | null>}
 */
async function findMismatch(actual, golden, tolerance, allowed) {
  let expected;
  try {
    expected = await decodePng(golden);
  } catch (error) {
    const isPointer = Buffer.from(golden.subarray(0, 64)).includes('git-lfs');
    const reason = isPointer
      ? 'it is a pointer of Git LFS, not an image'
      : /** @type {Error} */ (error).message;
    return { reason, isCorrupt: true };
  }
  const [size, expectedSize] = [actual, expected].map(({ width, height }) => `${width} × ${height}`);
  if (size !== expectedSize) return { reason: `the image is ${size}, expected ${expectedSize}` };
  const { count, diff, worst } = compare(actual, expected, tolerance);
  if (count <= allowed) return null;
  const pixels = `${count} of ${actual.width * actual.height} pixels`;
  return {
    reason: `${pixels} differ by more than ${tolerance} (${allowed} may). The worst is ${worst}`,
    diff,
  };
}

/**
 * @param {unknown} source
 * @param {string | { href: string }} golden
 * @param {{ tolerance?: number, maxDifferentPixels?: number, update?: boolean }} options
 */
async function assertImage(
  source,
  golden,
  {
    tolerance = files.TOLERANCE,
    maxDifferentPixels = files.MAX_DIFFERENT_PIXELS,
    update = files.updateIsSet(),
  } = {},
) {
  const name = typeof golden === 'string' ? golden : golden?.href;
  if (!name) throw new TypeError('assertImage: the second argument is not a path or a file URL.');
  const file = name.startsWith('file:') ? fileURLToPath(name) : path.resolve(name);
  webidl.u32EnforceRange(tolerance, 'assertImage: tolerance');
  webidl.u32EnforceRange(maxDifferentPixels, 'assertImage: maxDifferentPixels');

  const actual = await readImage(source, 'assertImage');
  const bytes = await files.readGolden(file);
  const mismatch = bytes
    ? await findMismatch(actual, bytes, tolerance, maxDifferentPixels)
    : { reason: files.MISSING_IN_CI };
  await files.removeEvidence(file);
  if (!mismatch) return;
  if (files.mayWrite(bytes, update)) {
    await files.writePng(file, await encodePng(actual));
    console.warn(`navigator-gpu: wrote the golden image ${file}`);
    return;
  }

  const diff = mismatch.diff && (await encodePng(mismatch.diff));
  const lines = [
    `The image does not match ${file}: ${mismatch.reason}.`,
    ...(await files.writeEvidence(file, await encodePng(actual), diff)),
    `If the actual image is right, run again with ${files.UPDATE}=1.`,
  ];
  throw new AssertionError({ message: lines.join('\n') });
}

module.exports = { assertImage, decodePng, encodePng, findMismatch };
