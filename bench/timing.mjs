// How a row is timed. The rule is the same for every implementation.
import { performance } from 'node:perf_hooks';
import process from 'node:process';

/** @import { Measurement, Metric, Wait, Work } from './rows.mjs' */

// A phase lasts until it has had both its runs and its time.
const WARM_UP = { runs: 1, ms: 500 };
const TIMED = { runs: 2, ms: 500 };

export const METHOD =
  `A trial is a fresh process. After one run it warms up for ${WARM_UP.ms} ms, then ` +
  `reports the median of at least ${TIMED.runs} runs and ${TIMED.ms} ms. Every run's result is checked, where the driver executes. ` +
  'The JS thread counts as held while the row or its microtasks run, and not while the row awaits the GPU. ' +
  'A whole program is timed from spawn to exit, with no warm-up and five times the trials. ' +
  "Mesa's shader cache is off.";

/** @param {number[]} values */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * The least value that `percent` of the values do not exceed.
 * @param {Float64Array} values
 * @param {number} percent
 */
export const percentile = (values, percent) =>
  values.toSorted()[Math.ceil((values.length * percent) / 100) - 1];

/**
 * @param {Work} work
 * @param {number} run
 * @returns {Promise<Measurement>}
 */
async function timeRun(work, run) {
  let waited = 0;
  /** @type {Wait} */
  const wait = async (promise) => {
    // Work that an implementation has put off to a microtask still holds the thread.
    await undefined;
    const yielded = performance.now();
    const value = await promise;
    waited += performance.now() - yielded;
    return value;
  };
  const cpuBefore = process.cpuUsage();
  const before = performance.eventLoopUtilization();
  const start = performance.now();
  await work.run(wait, run);
  const done = performance.now() - start;
  const { active, idle } = performance.eventLoopUtilization(before);
  const { user, system } = process.cpuUsage(cpuBefore);
  const extras = work.extras?.({ done, cpu: (user + system) / 1000 });
  // Deno counts neither, which makes this NaN and, in JSON, null.
  return { done, held: done - waited, utilization: (100 * active) / (active + idle), ...extras };
}

/**
 * @param {Work} work
 * @param {boolean} checked false on a driver that executes nothing
 * @returns {Promise<Measurement>}
 */
export async function measure(work, checked) {
  let run = 0;
  /** @param {typeof TIMED} least */
  async function phase(least) {
    const samples = [];
    const end = performance.now() + least.ms;
    while (samples.length < least.runs || performance.now() < end) {
      samples.push(await timeRun(work, ++run));
      if (checked) await work.check(run);
      await work.reset?.();
    }
    return samples;
  }
  // The first run is mostly the driver compiling shaders, and would use up the time for warming up.
  await phase({ runs: 1, ms: 0 });
  await phase(WARM_UP);
  const samples = await phase(TIMED);
  const metrics = /** @type {Metric[]} */ (Object.keys(samples[0]));
  return Object.fromEntries(
    metrics.map((name) => [name, median(samples.map((sample) => sample[name] ?? NaN))]),
  );
}
