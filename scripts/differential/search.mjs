// Runs a range of seeds on several pairs of processes.
import { PEER_VERSIONS } from '../../bench/peers.mjs';
import { Cache } from './cache.mjs';
import { explanationsFor } from './explained.mjs';
import { Findings, UNREPEATABLE } from './findings.mjs';
import { Pair } from './pair.mjs';
import { PROFILES } from './profiles.mjs';
import { generate } from './programs/index.mjs';

/** @import { Explanation } from './explained.mjs' */
/** @import { Step } from './programs/draft.mjs' */
/** @import { Finding } from './findings.mjs' */
/** @typedef {{ driver: string, checkout: string, seed: number, count: number, seconds: number, shrink: number, jobs: number }} Options */

export class Search {
  programs = 0;
  valid = 0;
  kernels = 0;
  cached = 0;
  /** The seeds that each reason explained. @type {Map<string, number[]>} */
  explained = new Map();
  /** Programs that were meant to be valid and that both sides refused, so that little was compared. @type {{ seed: number, message: string }[]} */
  misfires = [];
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
    const { seedsPerPalette } = PROFILES[this.#options.driver];
    const end = this.#options.seed + this.#options.count;
    while (this.#next < end) {
      const first = this.#next;
      const stop = Math.min(end, (Math.floor(first / seedsPerPalette) + 1) * seedsPerPalette);
      this.#next = stop;
      for (let seed = first; seed < stop; seed++) {
        if (performance.now() > deadline) return;
        yield seed;
      }
    }
  }

  /**
   * Credits a program's difference to known faults, if it goes when they are avoided.
   * @type {(seed: number, known: Explanation[], agrees: (avoided: Explanation[]) => Promise<boolean>) => Promise<boolean>}
   */
  async #explain(seed, known, agrees) {
    if (known.length === 0 || !(await agrees(known))) return false;
    let needed = known;
    for (const explanation of known) {
      const others = needed.filter((other) => other !== explanation);
      if (others.length > 0 && (await agrees(others))) needed = others;
    }
    for (const { reason } of needed)
      this.explained.set(reason, [...(this.explained.get(reason) ?? []), seed]);
    return true;
  }

  /** @type {(seed: number, pair: Pair, cache: Cache) => Promise<Finding | undefined>} */
  async #try(seed, pair, cache) {
    const { driver } = this.#options;
    const { steps, kind, mistake } = generate(seed, PROFILES[driver]);
    const first = await pair.check(steps, [], cache);
    this.programs++;
    this.valid += Number(!first.failure);
    this.cached += Number(first.cached);
    this.kernels += Number(kind === 'kernel');
    if (first.agreed && first.failure && !mistake)
      this.misfires.push({ seed, message: first.failure.message });
    if (first.agreed) return undefined;

    // A crash of ours is never excused, whoever caused it.
    const known = first.crashed ? [] : explanationsFor(steps, driver);
    if (await this.#explain(seed, known, async (avoided) => (await pair.check(steps, avoided, cache)).agreed))
      return undefined;
    const differ = (/** @type {Step[]} */ candidate) => pair.differ(candidate, known);
    const difference = (known.length === 0 && first.difference) || (await differ(steps));
    return this.findings.add(seed, steps, difference ?? UNREPEATABLE, differ);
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
