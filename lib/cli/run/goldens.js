'use strict';
// Compares a page's canvases with its golden files, and keeps those up to date, by the rules of `assertImage`.

const fs = require('node:fs/promises');
const files = require('../../testing/golden-files.js');
const { pictureFile, storedCanvases } = require('./file-names.js');

/** @import { Page } from './file-names.js' */
/** @import { Picture } from './protocol.js' */

/**
 * What became of a canvas.
 * @typedef {object} Shot
 * @property {string} name
 * @property {'same' | 'different' | 'written' | 'removed' | 'drawn'} state It is 'drawn' if it was not compared.
 * @property {string} [reason] How it differs, or did.
 * @property {string} [message] For the log.
 * @property {Uint8Array} [expected]
 * @property {Uint8Array} [actual]
 * @property {Uint8Array} [diff]
 */

/**
 * @typedef {Shot & { file: string, replacement?: Uint8Array, mayChange?: boolean }} Comparison
 * @typedef {import('../main.js').RunOptions & { golden: string }} Options
 */

/**
 * @param {Picture} picture
 * @param {string} file
 * @param {Options} options
 * @returns {Promise<Comparison>}
 */
async function compare({ name, png: actual }, file, options) {
  const { tolerance = files.TOLERANCE, maxDifferentPixels = files.MAX_DIFFERENT_PIXELS } = options;
  const golden = await files.readGolden(file);
  if (golden?.equals(actual)) return { name, file, actual, state: 'same' };

  // Loaded late, since a run in which every file is the same needs no addon in this process.
  const { decodePng, encodePng, findMismatch } = require('../../testing/golden.js');
  const pixels = await decodePng(actual);
  const mayChange = files.mayWrite(golden, options.update ?? files.updateIsSet());
  const mismatch = golden
    ? await findMismatch(pixels, golden, tolerance, maxDifferentPixels)
    : { reason: mayChange ? 'there was no such file' : files.MISSING_IN_CI };
  if (!mismatch) return { name, file, actual, state: 'same' };
  return {
    name,
    file,
    actual,
    state: 'different',
    reason: mismatch.isCorrupt ? `the golden file cannot be read: ${mismatch.reason}` : mismatch.reason,
    expected: golden && !mismatch.isCorrupt ? golden : undefined,
    diff: mismatch.diff && (await encodePng(mismatch.diff)),
    // In sRGB, as `assertImage` writes it, whatever the canvas has.
    replacement: await encodePng(pixels),
    mayChange,
  };
}

/**
 * The golden files for which the page has no picture.
 * @param {Page} page
 * @param {import('./child.js').Outcome} outcome
 * @param {Options} options
 * @returns {Promise<Comparison[]>}
 */
async function findOrphans(page, { pictures, blank }, { golden, update = files.updateIsSet() }) {
  const drawn = new Set(pictures.map(({ name }) => name.normalize()));
  const names = (await storedCanvases(golden, page)).filter((name) => !drawn.has(name));
  return Promise.all(
    names.map(async (name) => {
      const file = pictureFile(golden, page, name);
      const reason = blank.includes(name) ? 'nothing was drawn on it' : 'the page has no such canvas';
      return { name, file, state: 'different', reason, expected: await fs.readFile(file), mayChange: update };
    }),
  );
}

/**
 * Leaves on the disk what a comparison calls for.
 * @param {Comparison} comparison
 * @param {boolean} pagePasses
 * @returns {Promise<Shot>}
 */
async function settle({ file, replacement, mayChange, ...shot }, pagePasses) {
  await files.removeEvidence(file);
  if (shot.state === 'same') return shot;
  if (!pagePasses) {
    const reason = mayChange ? `${shot.reason}, and a page that fails changes no golden file` : shot.reason;
    const evidence = replacement ? await files.writeEvidence(file, replacement, shot.diff) : [];
    return {
      ...shot,
      reason,
      message: [`${shot.name} does not match ${file}: ${reason}`, ...evidence].join('\n'),
    };
  }
  if (replacement) {
    await files.writePng(file, replacement);
    return { ...shot, state: 'written', message: `wrote the golden image ${file}` };
  }
  await fs.rm(file);
  return { ...shot, state: 'removed', message: `removed the golden image ${file}: ${shot.reason}` };
}

/**
 * @param {Page} page
 * @param {import('./child.js').Outcome} outcome
 * @param {boolean} hasFailed
 * @param {Options} options
 * @returns {Promise<Shot[]>}
 */
async function checkGoldens(page, outcome, hasFailed, options) {
  // Orphans go first: where case does not count, one may be the very file that a renamed canvas is to have.
  const comparisons = await findOrphans(page, outcome, options);
  for (const picture of outcome.pictures) {
    comparisons.push(await compare(picture, pictureFile(options.golden, page, picture.name), options));
  }
  const passes = !hasFailed && comparisons.every(({ state, mayChange }) => state === 'same' || mayChange);
  const shots = [];
  for (const comparison of comparisons) shots.push(await settle(comparison, passes));
  return shots;
}

module.exports = { checkGoldens };
