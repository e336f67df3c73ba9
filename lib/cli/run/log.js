'use strict';
// What a run of many pages prints. Only what pages write to standard output goes there.

const { count, printable } = require('../../base/words.js');
const { LiveLine } = require('./live-line.js');
const { isFailure, tally } = require('./tally.js');

/** @import { Page } from './file-names.js' */
/** @import { Result } from './test-page.js' */

/** @param {string} name */
const oneLine = (name) => printable(name).replaceAll('\n', '\\n');

/** @param {string} message */
const indented = (message) => printable(message).replace(/^/gm, '    ');

class Log {
  #start = performance.now();
  #live = new LiveLine();
  #timer = setInterval(() => this.#redraw(), 250).unref();
  #total;
  /**
   * The pages in hand, each with its frame.
   * @type {Map<Page, number>}
   */
  #running = new Map();
  /** @type {(Pick<Result, 'name' | 'status'> & { differs: boolean, hasProblems: boolean })[]} */
  #finished = [];

  /**
   * @param {number} total
   * @param {number} jobs
   */
  constructor(total, jobs) {
    this.#total = total;
    console.error(`navigator-gpu: running ${count(total, 'page')}${jobs > 1 ? `, ${jobs} at a time` : ''}`);
  }

  #redraw() {
    const failures = this.#finished.filter(({ status }) => isFailure(status)).length;
    const pages = [...this.#running].map(
      ([{ name }, frame]) => `${oneLine(name)}${frame > 1 ? ` (frame ${frame})` : ''}`,
    );
    const done = `${this.#finished.length} of ${this.#total} done${failures > 0 ? `, ${failures} failed` : ''}`;
    this.#live.show(pages.length > 0 ? `${done}; running ${pages.join(', ')}` : done);
  }

  /**
   * @param {Page} page
   * @param {number} frame
   */
  running(page, frame) {
    this.#running.set(page, frame);
  }

  /**
   * @param {Page} page
   * @param {Result} result
   */
  finished(page, { name, status, seconds, output, problems, notes, errors, shots }) {
    this.#running.delete(page);
    const differs = shots.some(({ state }) => state === 'different');
    this.#finished.push({ name, status, differs, hasProblems: problems.length > 0 });
    this.#live.erase();
    const place = `${this.#finished.length}`.padStart(`${this.#total}`.length);
    const word = isFailure(status) ? status.toUpperCase() : status;
    console.error(`[${place}/${this.#total}] ${word.padEnd(9)} ${oneLine(name)} (${seconds.toFixed(1)} s)`);
    for (const { stream, text } of output) process[stream].write(text);
    const last = output.findLast(({ text }) => text);
    if (last && !last.text.endsWith('\n')) process[last.stream].write('\n');
    const verdicts = shots.flatMap(({ message }) => message ?? []);
    for (const message of [...problems, ...notes, ...errors, ...verdicts]) console.error(indented(message));
  }

  summarize() {
    clearInterval(this.#timer);
    this.#live.erase();
    const counts = tally(this.#finished, this.#total).map(({ status, pages }) => `${pages} ${status}`);
    const seconds = ((performance.now() - this.#start) / 1000).toFixed(1);
    console.error(`\nnavigator-gpu: ${counts.join(', ')}, in ${seconds} s`);
    for (const { name, status } of this.#finished) {
      if (isFailure(status)) console.error(`    ${status}: ${oneLine(name)}`);
    }
    const doubtful = this.#finished.filter(({ status, hasProblems }) => hasProblems && !isFailure(status));
    if (doubtful.length > 0) {
      console.error(`navigator-gpu: ${count(doubtful.length, 'page')} had problems that --strict would fail`);
    }
    if (this.#finished.some(({ differs }) => differs)) {
      console.error('navigator-gpu: if the actual images are right, run again with --update');
    }
  }
}

module.exports = { Log };
