// Both implementations, running the same programs.
import { keyOf } from './cache.mjs';
import { compare, digest } from './compare.mjs';
import { Side } from './side.mjs';

/** @import { Cache } from './cache.mjs' */
/** @import { Step } from './programs/draft.mjs' */

export class Pair {
  constructor(/** @type {string} */ driver, /** @type {string} */ checkout) {
    this.ours = new Side(driver, checkout);
    this.dawn = new Side(driver);
  }

  /** @param {Step[]} steps */
  async differ(steps) {
    const [ours, dawn] = await Promise.all([this.ours.run(steps), this.dawn.run(steps)]);
    return compare(steps, ours, dawn);
  }

  /**
   * As `differ`, but without Dawn where it is known to have given what we give.
   * @param {Step[]} steps
   * @param {Cache} cache
   */
  async check(steps, cache) {
    const key = keyOf(steps);
    const known = cache.get(key);
    const [ours, early] = await Promise.all([this.ours.run(steps), known ? undefined : this.dawn.run(steps)]);
    const valid = ours.failures.length === 0;
    if (known && known === digest(ours)) return { valid, cached: true };
    const dawn = early ?? (await this.dawn.run(steps));
    if (!dawn.crash) cache.set(key, digest(dawn));
    return { valid: dawn.failures.length === 0, cached: false, difference: compare(steps, ours, dawn) };
  }

  stop() {
    this.ours.stop();
    this.dawn.stop();
  }
}
