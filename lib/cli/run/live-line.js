'use strict';
// A line of progress that is written over, on a terminal only.

/** A run shorter than this shows no progress. */
const QUIET_MS = 1000;
const REDRAW_MS = 100;

class LiveLine {
  #isShown = false;
  #next = performance.now() + QUIET_MS;

  /** @param {string} text */
  show(text) {
    if (!process.stderr.isTTY || performance.now() < this.#next) return;
    this.#next = performance.now() + REDRAW_MS;
    this.#isShown = true;
    // The cursor goes back to the start, so that what is printed next replaces the line. So it must not wrap.
    process.stderr.write(`${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K\r`);
  }

  erase() {
    if (this.#isShown) process.stderr.write('\x1b[K');
    this.#isShown = false;
  }
}

module.exports = { LiveLine };
