'use strict';
// What went wrong on a page without stopping it.

const { printable } = require('../../base/words.js');

/** @import { Problem, ProblemKind } from './protocol.js' */

/** It is by kind, so that an error in every frame cannot hide a missing file. */
const MOST_OF_A_KIND = 20;
const LONGEST = 2000;

/** @type {Record<ProblemKind, string>} */
const KINDS = {
  missing: 'a missing file',
  console: 'a console.error',
  unsupported: 'a feature that is not supported',
  unsettled: 'work that had not finished',
};

class Problems {
  /** @type {Map<ProblemKind, Set<string>>} */
  #seen = new Map();
  /** @type {string[]} */
  lines = [];

  /**
   * @param {Problem} problem
   * @returns {string | undefined} The line to report, unless it has been reported, or too many have.
   */
  add({ kind, message }) {
    const seen = this.#seen.get(kind) ?? new Set();
    this.#seen.set(kind, seen);
    const text = message.length > LONGEST ? `${message.slice(0, LONGEST).toWellFormed()}…` : message;
    if (seen.has(text) || seen.size > MOST_OF_A_KIND) return undefined;
    seen.add(text);
    const label = kind === 'console' ? 'console.error: ' : '';
    const line =
      seen.size > MOST_OF_A_KIND
        ? `further reports of ${KINDS[kind]} are left out`
        : `${label}${printable(text.trimEnd())}`;
    this.lines.push(line);
    return line;
  }

  /** Why the page fails under --strict, if it does. */
  get strictFailure() {
    const kinds = [...this.#seen.keys()].map((kind) => KINDS[kind]);
    return kinds.length > 0 ? `--strict fails the page for ${kinds.join(', and ')}` : undefined;
  }
}

exports.Problems = Problems;
