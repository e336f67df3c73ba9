// Groups unexplained differences, so that a fault is shrunk and reported once.
import { shrink, without } from './shrink.mjs';

/** @import { Difference } from './compare.mjs' */
/** @import { Step } from './programs/draft.mjs' */

/**
 * @typedef {object} Finding
 * @property {number[]} seeds
 * @property {Step[]} steps the shrunk program of the first seed
 * @property {Difference} difference
 * @property {string[]} traits those of its steps
 * @typedef {(steps: Step[]) => Promise<Difference | undefined>} Differ
 */

/** @type {Difference} */
export const UNREPEATABLE = {
  kind: 'failure',
  summary: 'the outcomes differed, but not when run again',
  detail: "One side is not deterministic. If Dawn's outcome came from the cache, it may be Dawn.",
  shared: 0,
};

/** @param {Step[]} steps */
const traitsOf = (steps) => [...new Set(steps.flatMap(({ traits }) => traits))].sort();

export class Findings {
  /** @type {Finding[]} */
  groups = [];
  /** The seeds that fitted no group after the time for shrinking was spent. @type {number[]} */
  ungrouped = [];
  #secondsLeft;

  /** @param {number} seconds for all shrinking together */
  constructor(seconds) {
    this.#secondsLeft = seconds;
  }

  /**
   * A message tells faults apart. Bytes and signals do not, so a program is like a finding if it needs each of the
   * finding's traits to differ.
   * @type {(finding: Finding, steps: Step[], difference: Difference, differ: Differ) => Promise<boolean>}
   */
  async #isLike({ traits, difference: { summary } }, steps, difference, differ) {
    if (summary !== difference.summary) return false;
    if (difference.kind === 'failure' || summary.includes('lost the device')) return true;
    const present = traitsOf(steps);
    if (traits.length === 0 || traits.includes('kernel') || !traits.every((trait) => present.includes(trait)))
      return false;
    for (const trait of traits) {
      if ((await differ(without(steps, (step) => step.traits.includes(trait))))?.summary === summary)
        return false;
    }
    return true;
  }

  /**
   * Gives the finding, if it is a new one.
   * @type {(seed: number, steps: Step[], difference: Difference, differ: Differ) => Promise<Finding | undefined>}
   */
  async add(seed, steps, first, differ) {
    for (const group of this.groups.toSorted((a, b) => b.seeds.length - a.seeds.length)) {
      if (await this.#isLike(group, steps, first, differ)) return void group.seeds.push(seed);
    }
    if (this.#secondsLeft <= 0) return void this.ungrouped.push(seed);

    const start = performance.now();
    let difference = first;
    /** @param {Step[]} candidate */
    const stillDiffers = async (candidate) => {
      const found = await differ(candidate);
      if (found?.summary !== first.summary || found.shared > difference.shared) return false;
      difference = found;
      return true;
    };
    const smallest =
      first === UNREPEATABLE ? steps : await shrink(steps, stillDiffers, Math.min(this.#secondsLeft, 30));
    this.#secondsLeft -= (performance.now() - start) / 1000;

    const traits = traitsOf(smallest);
    const same = this.groups.find(
      (group) => group.difference.summary === first.summary && `${group.traits}` === `${traits}`,
    );
    if (same && !traits.includes('kernel')) return void same.seeds.push(seed);
    const finding = { seeds: [seed], steps: smallest, difference, traits };
    this.groups.push(finding);
    return finding;
  }
}
