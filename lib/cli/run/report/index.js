'use strict';
// The report of --report: one HTML file that needs no other.

const fs = require('node:fs');
const path = require('node:path');
const { UsageError } = require('../../exit-codes.js');
const { STATUSES } = require('../tally.js');
const { Images } = require('./images.js');
const { START, documentOf, sectionOf } = require('./markup.js');

/** @import { Result } from '../test-page.js' */

/**
 * The real path of an earlier report, if there is one. Any other index.html is somebody's work.
 * @param {string} file
 */
function earlierReport(file) {
  const start = Buffer.alloc(START.length);
  let length;
  try {
    const descriptor = fs.openSync(file, 'r');
    length = fs.readSync(descriptor, start);
    fs.closeSync(descriptor);
  } catch (error) {
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
    if (code === 'ENOENT') return undefined;
    throw new UsageError(`cannot write the report ${file}: ${message}`);
  }
  if (length === 0 || start.toString() === START) return fs.realpathSync.native(file);
  throw new UsageError(`--report would write over ${file}, which is not a report: choose another folder`);
}

class Report {
  #file;
  #earlier;
  #images = new Images();
  /** @type {(Pick<Result, 'name' | 'status'> & { markup: string })[]} */
  #sections = [];

  /** @param {string} folder */
  constructor(folder) {
    this.#file = path.join(folder, 'index.html');
    this.#earlier = earlierReport(this.#file);
  }

  /** @param {string} file */
  isAt(file) {
    return this.#earlier !== undefined && fs.realpathSync.native(file) === this.#earlier;
  }

  /**
   * Keeps only what the report shows of a page, so that memory does not grow with the pictures of all.
   * @param {Result} result
   */
  async add(result) {
    const figures = [];
    for (const shot of result.shots) figures.push(await this.#images.figuresOf(shot, result.status));
    this.#sections.push({ name: result.name, status: result.status, markup: sectionOf(result, figures) });
  }

  /**
   * @param {number} total The pages that were to run.
   * @returns {Promise<string>} The file.
   */
  async write(total) {
    const { compare } = new Intl.Collator('en', { numeric: true });
    this.#sections.sort(
      (a, b) => STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status) || compare(a.name, b.name),
    );
    await fs.promises.writeFile(this.#file, documentOf(this.#sections, total));
    return this.#file;
  }
}

module.exports = { Report };
