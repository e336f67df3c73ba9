'use strict';
// Saving a page's pictures as they are, for --out.

const { writePng } = require('../../testing/golden-files.js');

/**
 * @param {import('./protocol.js').Picture[]} pictures
 * @param {(canvas: string) => string} fileOf
 * @param {(line: string) => void} tell
 * @returns {Promise<string | undefined>} The cause of a failure.
 */
async function savePictures(pictures, fileOf, tell) {
  for (const { name, width, height, png } of pictures) {
    const file = fileOf(name);
    try {
      await writePng(file, png);
    } catch (error) {
      return `cannot save the picture: ${/** @type {Error} */ (error).message}`;
    }
    tell(`wrote ${file} (${width} × ${height})`);
  }
  return undefined;
}

module.exports = { savePictures };
