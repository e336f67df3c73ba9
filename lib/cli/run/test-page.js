'use strict';
// One page of many: runs it, and saves or compares its pictures.

const { checkGoldens } = require('./goldens.js');
const { pictureFile } = require('./file-names.js');
const { Problems } = require('./problems.js');
const { savePictures } = require('./save.js');
const { Transcript } = require('./transcript.js');
const { failureOf, needsPicture } = require('./verdict.js');

/** @import { RunOptions } from '../main.js' */
/** @import { Shot } from './goldens.js' */
/** @import { Page } from './file-names.js' */

/** @typedef {'failed' | 'timed out' | 'updated' | 'passed'} Status */

/**
 * @typedef {object} Result
 * @property {string} name
 * @property {Status} status
 * @property {number} seconds
 * @property {string[]} errors Why it failed, other than a picture that differs.
 * @property {string[]} problems
 * @property {string[]} notes
 * @property {import('./protocol.js').Output[]} output
 * @property {Shot[]} shots
 */

/**
 * @param {Page} page
 * @param {import('./child.js').Outcome} outcome
 * @param {string | undefined} failure
 * @param {RunOptions} options
 */
async function usePictures(page, outcome, failure, options) {
  const { golden, report, out = golden || report ? undefined : '.' } = options;
  const notes = outcome.blank.map((name) => `nothing was drawn on ${name}`);
  if (failure === undefined && out !== undefined) {
    const fileOf = (/** @type {string} */ name) => pictureFile(out, page, name);
    failure = await savePictures(outcome.pictures, fileOf, (line) => notes.push(line));
  }
  const errors = failure === undefined ? [] : [failure];

  /** @type {Shot[]} */
  let shots = outcome.pictures.map(({ name, png }) => ({ name, state: 'drawn', actual: png }));
  try {
    if (golden && shots.length > 0) {
      shots = await checkGoldens(page, outcome, errors.length > 0, { ...options, golden });
    }
  } catch (error) {
    errors.push(`cannot check the golden images in ${golden}: ${/** @type {Error} */ (error).message}`);
  }
  return { errors, notes, shots };
}

/**
 * @param {string[]} errors
 * @param {Shot[]} shots
 * @returns {Status}
 */
function statusOf(errors, shots) {
  const states = shots.map(({ state }) => state);
  if (errors.length > 0 || states.includes('different')) return 'failed';
  return states.includes('written') || states.includes('removed') ? 'updated' : 'passed';
}

/**
 * @param {Page} page
 * @param {import('./child.js').Child} child
 * @param {RunOptions} options
 * @param {(frame: number) => void} onFrame
 * @returns {Promise<Result>}
 */
async function testPage(page, child, options, onFrame) {
  const start = performance.now();
  const problems = new Problems();
  const transcript = new Transcript();
  const { frames, viewport } = options;
  const outcome = await child.run(
    { file: page.file, frames, viewport, needsPicture: needsPicture(options) },
    (message) => {
      if (message.type === 'frame') onFrame(Math.min(message.frame, frames));
      else if (message.type === 'problem') problems.add(message);
      else if (message.type === 'output') transcript.add(message);
    },
  );
  const used = await usePictures(page, outcome, failureOf(outcome, problems, options), options);
  return {
    ...used,
    name: page.name,
    status: outcome.timedOut ? 'timed out' : statusOf(used.errors, used.shots),
    seconds: (performance.now() - start) / 1000,
    problems: problems.lines,
    output: transcript.pieces(),
  };
}

module.exports = { testPage };
