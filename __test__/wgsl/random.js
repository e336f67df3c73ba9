'use strict';
// Seeded choices, for the generators of programs.

class Random {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1);
  }

  below(limit) {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  pick(...choices) {
    return choices[this.below(choices.length)];
  }
}

module.exports = { Random };
