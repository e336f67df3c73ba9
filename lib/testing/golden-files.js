'use strict';
// The rules for golden files, which `assertImage` and `navigator-gpu run --golden` share. It loads no addon.

const fs = require('node:fs/promises');
const path = require('node:path');

const UPDATE = 'NAVIGATOR_GPU_UPDATE_GOLDENS';
const TOLERANCE = 2;
const MAX_DIFFERENT_PIXELS = 0;
const MISSING_IN_CI = 'there is no such file, and in CI none is written';

/** @param {string} name */
const isSet = (name) => !['', '0', 'false'].includes((process.env[name] ?? '').toLowerCase());

const updateIsSet = () => isSet(UPDATE);

/**
 * Whether an image that does not match takes the place of the golden one.
 * @param {Uint8Array | null} golden
 * @param {boolean} update
 */
const mayWrite = (golden, update) => update || (!golden && !isSet('CI'));

/** @type {(file: string) => Promise<Buffer | null>} */
const readGolden = (file) =>
  fs.readFile(file).catch((error) => (error.code === 'ENOENT' ? null : Promise.reject(error)));

/**
 * @param {string} file
 * @param {Uint8Array} png
 */
async function writePng(file, png) {
  await fs.mkdir(path.dirname(file), { recursive: true });
  await fs.writeFile(file, png);
}

/** @param {string} golden */
const evidenceOf = (golden) =>
  ['actual', 'diff'].map((kind) => `${golden.replace(/\.png$/i, '')}.${kind}.png`);

/** @param {string} golden */
const removeEvidence = (golden) =>
  Promise.all(evidenceOf(golden).map((stale) => fs.rm(stale, { force: true })));

/**
 * Leaves the images of a mismatch beside the golden file.
 * @param {string} golden
 * @param {Uint8Array} actual
 * @param {Uint8Array} [diff]
 * @returns {Promise<string[]>} The lines of a message that name them.
 */
async function writeEvidence(golden, actual, diff) {
  const [actualFile, diffFile] = evidenceOf(golden);
  await writePng(actualFile, actual);
  if (diff) await writePng(diffFile, diff);
  return [`  actual: ${actualFile}`, ...(diff ? [`  diff:   ${diffFile}`] : [])];
}

module.exports = {
  MAX_DIFFERENT_PIXELS,
  MISSING_IN_CI,
  mayWrite,
  readGolden,
  removeEvidence,
  TOLERANCE,
  UPDATE,
  updateIsSet,
  writeEvidence,
  writePng,
};
