// Runs a range of seeds on several pairs of processes.
import { PEER_VERSIONS } from '../../bench/peers.mjs';
import { Cache } from './cache.mjs';
import { EXPLANATIONS, explain } from './explained.mjs';
import { Findings } from './findings.mjs';
import { Pair } from './pair.mjs';
import { generate, SEEDS_PER_PALETTE } from './programs/index.mjs';
import { FEATURES } from './side.mjs';

/** @import { Finding } from './findings.mjs' */
/** @typedef {{ driver: string, checkout: string, seed: number, count: number, seconds: number, shrink: number, jobs: number }} Options */

export class Search {
  programs = 0;
  valid = 0;
  kernels = 0;
  cached = 0;
  /** The seeds that each reason explained. @type {Map<string, number[]>} */
  explained = new Map();
  #options;
  #next;

  /** @param {Options} options */
  constructor(options) {
    this.#options = options;
    this.#next = options.seed;
    this.findings = new Findings(options.shrink);
    this.pairs = Array.from({ length: options.jobs }, () => new Pair(options.driver, options.checkout));
  }

  /** A pair takes all the seeds of a palette, so that only one compiles its pipelines. @param {number} deadline */
  *#seeds(deadline) {
    const end = this.#options.seed + this.#options.count;
    while (this.#next < end) {
      const first = this.#next;
      const stop = Math.min(end, (Math.floor(first / SEEDS_PER_PALETTE) + 1) * SEEDS_PER_PALETTE);
      this.#next = stop;
      for (let seed = first; seed < stop; seed++) {
        if (performance.now() > deadline) return;
        yield seed;
      }
    }
  }

  /** @type {(seed: number, pair: Pair, cache: Cache) => Promise<Finding | undefined>} */
  async #try(seed, pair, cache) {
    const { driver } = this.#options;
    const { steps, kind } = generate(seed, FEATURES[driver]);
    const { valid, cached, difference } = await pair.check(steps, cache);
    this.programs++;
    this.valid += Number(valid);
    this.cached += Number(cached);
    this.kernels += Number(kind === 'kernel');
    if (!difference) return undefined;

    const differ = pair.differ.bind(pair);
    const explanations = EXPLANATIONS.filter((explanation) => (explanation.driver ?? driver) === driver);
    const result = await explain(steps, difference, explanations, differ);
    if ('steps' in result) return this.findings.add(seed, result.steps, result.difference, differ);
    for (const reason of result.reasons)
      this.explained.set(reason, [...(this.explained.get(reason) ?? []), seed]);
    return undefined;
  }

  /** @param {(finding: Finding) => void} onFinding */
  async run(onFinding) {
    const deadline = performance.now() + 1000 * this.#options.seconds;
    try {
      const cache = new Cache(`${PEER_VERSIONS.webgpu} ${await this.pairs[0].dawn.start()}`);
      const jobs = this.pairs.map(async (pair) => {
        for (const seed of this.#seeds(deadline)) {
          const finding = await this.#try(seed, pair, cache);
          if (finding) onFinding(finding);
        }
      });
      await Promise.all(jobs);
    } finally {
      for (const pair of this.pairs) pair.stop();
    }
  }
}
