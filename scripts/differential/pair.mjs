// Both implementations, running the same programs.
import { keyOf } from './cache.mjs';
import { compare, digest } from './compare.mjs';
import { Side } from './side.mjs';

/** @import { Cache } from './cache.mjs' */
/** @import { Explanation } from './explained.mjs' */
/** @import { Step } from './programs/draft.mjs' */

/** The programs for us and for Dawn. @type {(steps: Step[], avoided: Explanation[]) => Step[][]} */
function rewritten(steps, avoided) {
  const forOurs = avoided.filter(({ wrong }) => wrong === 'driver');
  return [forOurs, avoided].map((list) => list.reduce((program, { avoid }) => avoid(program), steps));
}

export class Pair {
  /**
   * @param {string} driver
   * @param {string} checkout
   */
  constructor(driver, checkout) {
    this.ours = new Side(driver, checkout);
    this.dawn = new Side(driver);
  }

  /**
   * @param {Step[]} steps
   * @param {Explanation[]} avoided the known faults to keep clear of
   */
  async differ(steps, avoided) {
    const [forOurs, forDawn] = rewritten(steps, avoided);
    const [ours, dawn] = await Promise.all([this.ours.run(forOurs), this.dawn.run(forDawn)]);
    return compare(steps, ours, dawn);
  }

  /**
   * Whether the outcomes are the same. Dawn runs only if its own is not in the cache.
   * @param {Step[]} steps
   * @param {Explanation[]} avoided
   * @param {Cache} cache
   */
  async check(steps, avoided, cache) {
    const [forOurs, forDawn] = rewritten(steps, avoided);
    const key = keyOf(forDawn);
    const known = cache.get(key);
    const [ours, dawn] = await Promise.all([
      this.ours.run(forOurs),
      known ? undefined : this.dawn.run(forDawn),
    ]);
    const expected = dawn ? digest(dawn) : known;
    if (dawn && !dawn.crash) cache.set(key, digest(dawn));
    const difference =
      dawn || ours.crash ? compare(steps, ours, dawn ?? { failures: [], results: {} }) : undefined;
    return {
      agreed: !ours.crash && digest(ours) === expected,
      crashed: Boolean(ours.crash),
      failure: (dawn ?? ours).failures.at(0),
      cached: !dawn,
      difference,
    };
  }

  stop() {
    this.ours.stop();
    this.dawn.stop();
  }
}
