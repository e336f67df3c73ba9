'use strict';
// The report's images as URLs, at sizes that leave a report of hundreds of pages small enough to open.

/** @import { Shot } from '../goldens.js' */

/** @typedef {{ label: string, url?: string, width?: number, height?: number, isReduced?: boolean }} Figure */

const THUMBNAIL_SIDE = 240;
/** The bytes of the images that a report has at full size, for pages that failed and for those that were updated. */
const FULL_SIZE_BYTES = { failed: 48 * 2 ** 20, updated: 16 * 2 ** 20, 'timed out': 0, passed: 0 };

/** @param {Uint8Array} png */
const urlOf = (png) => `data:image/png;base64,${Buffer.from(png).toString('base64')}`;

/**
 * @param {string} label
 * @param {Uint8Array | undefined} png
 * @param {boolean} isFullSize
 * @returns {Promise<Figure>}
 */
async function figureOf(label, png, isFullSize) {
  if (!png) return { label };
  const { consume, decodeGolden, editOf } = require('../../../image/image.js');
  // A golden file with no canvas has not been decoded before, and may be corrupt.
  const image = await decodeGolden(png).catch(() => undefined);
  if (!image) return { label };
  const { width, height } = image;
  const scale = THUMBNAIL_SIDE / Math.max(width, height);
  if (isFullSize || scale >= 1) return consume(image, () => ({ label, width, height, url: urlOf(png) }));
  const [across, down] = [width, height].map((side) => Math.ceil(side * scale));
  const small = await consume(image, () =>
    image.edit(editOf(image, { width: across, height: down, quality: 'medium' })),
  );
  return { label, width, height, isReduced: true, url: urlOf(await consume(small, () => small.encode())) };
}

class Images {
  #room = { ...FULL_SIZE_BYTES };

  /**
   * @param {Shot} shot
   * @param {import('../test-page.js').Status} status of its page
   * @returns {Promise<Figure[]>}
   */
  figuresOf({ state, expected, actual, diff }, status) {
    const isAlone = state === 'same' || state === 'drawn' || (state === 'written' && !expected);
    const images = Object.entries(
      isAlone ? { Actual: actual } : { Expected: expected, Actual: actual, Difference: diff },
    );
    const bytes = images.reduce((sum, [, png]) => sum + (png?.length ?? 0), 0);
    const isFullSize = state !== 'same' && bytes <= this.#room[status];
    if (isFullSize) this.#room[status] -= bytes;
    return Promise.all(images.map(([label, png]) => figureOf(label, png, isFullSize)));
  }
}

module.exports = { Images };
