'use strict';
// What a page prints, kept until it has finished.

/** @import { Output } from './protocol.js' */

/** Of more output than twice this many characters, only the start and the end are kept. */
const KEPT = 2 ** 19;

class Transcript {
  /** @type {Output[]} */
  #start = [];
  /** @type {Output[]} */
  #end = [];
  #length = 0;
  #endLength = 0;

  /** @param {Output} output */
  add(output) {
    const room = Math.max(KEPT - this.#length, 0);
    this.#length += output.text.length;
    if (room > 0) this.#start.push({ ...output, text: output.text.slice(0, room) });
    if (output.text.length <= room) return;
    this.#end.push({ ...output, text: output.text.slice(room) });
    this.#endLength += output.text.length - room;
    // Trimming at every line would take quadratic time.
    if (this.#endLength > 2 * KEPT) this.#trim();
  }

  #trim() {
    for (const piece of this.#end) {
      const excess = Math.min(this.#endLength - KEPT, piece.text.length);
      if (excess <= 0) break;
      piece.text = piece.text.slice(excess);
      this.#endLength -= excess;
    }
    this.#end = this.#end.filter(({ text }) => text);
  }

  /** @returns {Output[]} */
  pieces() {
    this.#trim();
    const lost = this.#length - KEPT - this.#endLength;
    if (lost <= 0) return [...this.#start, ...this.#end];
    const text = `\nnavigator-gpu: ${lost} characters of output are left out\n`;
    return [...this.#start, { type: 'output', stream: 'stderr', text }, ...this.#end];
  }
}

module.exports = { Transcript };
