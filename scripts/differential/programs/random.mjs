/** A seeded source of choices. */
export class Random {
  #state;

  /** @param {number} seed */
  constructor(seed) {
    this.#state = seed >>> 0;
    // Neighbouring seeds would otherwise walk the same sequence, a few steps apart.
    this.#state = this.next() * 2 ** 32;
  }

  /** In [0, 1). */
  next() {
    this.#state = (this.#state + 0x9e3779b9) >>> 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** @param {number} probability */
  chance(probability) {
    return this.next() < probability;
  }

  /**
   * A multiple of `step`, with both ends included.
   * @param {number} least
   * @param {number} most
   */
  int(least, most, step = 1) {
    return least + step * Math.floor(this.next() * (Math.floor((most - least) / step) + 1));
  }

  /**
   * As `int`, but often one of the ends, where faults gather.
   * @param {number} least
   * @param {number} most
   */
  edgy(least, most, step = 1) {
    const last = most - ((most - least) % step);
    return this.chance(0.5) ? this.pick([least, last]) : this.int(least, most, step);
  }

  /**
   * @template const T
   * @param {readonly T[]} choices
   */
  pick(choices) {
    return choices[this.int(0, choices.length - 1)];
  }

  /**
   * @template const T
   * @param {readonly (readonly [number, T])[]} choices each behind its weight
   */
  weighted(choices) {
    let rest = this.next() * choices.reduce((sum, [weight]) => sum + weight, 0);
    for (const [weight, choice] of choices) {
      rest -= weight;
      if (rest < 0) return choice;
    }
    return choices[0][1];
  }

  /**
   * @template const T
   * @param {number} probability
   * @param {T} value
   */
  maybe(probability, value) {
    return this.chance(probability) ? value : undefined;
  }

  /**
   * @template T
   * @param {number} least
   * @param {number} most
   * @param {(index: number) => T} make
   */
  several(least, most, make) {
    return Array.from({ length: this.int(least, most) }, (_, index) => make(index));
  }

  /**
   * @template T
   * @param {readonly T[]} items
   */
  shuffled(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.int(0, rest.length - 1), 1)[0]);
  }
}
