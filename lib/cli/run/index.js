'use strict';
// `navigator-gpu run`. Pages run in child processes, so that an endless loop in a script or a shader can be ended
// from outside.

const fs = require('node:fs');
const { constants } = require('node:os');
const { wantsNull } = require('../../addon/settings.js');
const { UsageError } = require('../exit-codes.js');
const { findPages } = require('./find-pages.js');

/** @import { RunOptions } from '../main.js' */

/**
 * @param {string} flag
 * @param {string | undefined} folder
 */
function makeFolder(flag, folder) {
  try {
    if (folder !== undefined) fs.mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UsageError(`cannot make the ${flag} folder: ${/** @type {Error} */ (error).message}`);
  }
}

/** @param {RunOptions} options */
function makeFolders({ out, golden, report }) {
  makeFolder('--out', out);
  makeFolder('--golden', golden);
  if (out && golden && fs.realpathSync.native(out) === fs.realpathSync.native(golden)) {
    throw new UsageError('--out is the --golden folder. To write the golden images, use --update');
  }
  makeFolder('--report', report);
}

/** Its reason is the name of the signal that stopped the run. */
function interruption() {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => controller.abort(signal));
  return controller.signal;
}

/**
 * @param {RunOptions} options
 * @returns {Promise<number>} The exit code.
 */
async function run(options) {
  if (wantsNull({ backend: process.env.NAVIGATOR_GPU_BACKEND }))
    throw new UsageError("NAVIGATOR_GPU_BACKEND is 'null', on which every picture would be blank. Unset it");
  const { files, hasPattern } = findPages(options.pages);
  makeFolders(options);
  // A reader that has left, such as `head`, is no reason to drop the pictures.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  // It goes by the command line and not by how many pages match, so that no file's name depends on that.
  const isSingle = options.pages.length === 1 && !hasPattern && !options.golden && !options.report;
  const stopped = interruption();
  let code = isSingle
    ? await require('./single.js').runSingle(files[0], options, stopped)
    : await require('./suite.js').runSuite(files, options, stopped);
  if (stopped.aborted) {
    console.error(`navigator-gpu: stopped by ${stopped.reason}`);
    code = 128 + constants.signals[/** @type {NodeJS.Signals} */ (stopped.reason)];
  }
  await new Promise((resolve) => process.stderr.write('', resolve));
  return code;
}

module.exports = { run };
