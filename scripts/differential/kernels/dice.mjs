// The choices that the generator makes, from one stream of random numbers.

export class Dice {
  #random;
  #names = 0;

  /** @param {() => number} random in [0, 1) */
  constructor(random) {
    this.#random = random;
  }

  /**
   * An integer, which may be either bound.
   * @param {number} low
   * @param {number} high
   */
  between(low, high) {
    return low + Math.floor(this.#random() * (high - low + 1));
  }

  /** @param {number} probability */
  chance(probability) {
    return this.#random() < probability;
  }

  /**
   * @template T
   * @param {readonly T[]} options
   */
  pick(options) {
    return options[this.between(0, options.length - 1)];
  }

  /**
   * Favors the end of the list, which has what was declared last.
   * @template T
   * @param {readonly T[]} options
   */
  pickLate(options) {
    return this.pick(this.chance(0.5) ? options.slice(-2) : options);
  }

  /**
   * @template T
   * @param {number} low
   * @param {number} high
   * @param {(index: number) => T} make
   */
  several(low, high, make) {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  /**
   * @template T
   * @param {readonly T[]} items
   */
  shuffled(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0]);
  }

  /**
   * Tries makers, each as likely as its weight, until one gives something.
   * @template T
   * @param {[weight: number, make: () => T | undefined][]} options
   * @returns {T}
   */
  attempt(options) {
    const rest = options.filter(([weight]) => weight > 0);
    while (rest.length > 0) {
      let left = this.#random() * rest.reduce((sum, [weight]) => sum + weight, 0);
      let at = 0;
      for (; at < rest.length - 1 && left >= rest[at][0]; at++) left -= rest[at][0];
      const made = rest.splice(at, 1)[0][1]();
      if (made !== undefined) return made;
    }
    throw new Error('none of the options applies');
  }

  /**
   * A name that nothing else in the kernel has.
   * @param {string} stem
   */
  name(stem) {
    return `${stem}${this.#names++}`;
  }
}
