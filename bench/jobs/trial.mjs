// One trial of the pool's row. It prints the figures that row.mjs names.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { createPool, TimeoutError } from '../../jobs.js';
import { expectEach } from '../gpu.mjs';
import { median } from '../timing.mjs';
import job, { setup } from './job.mjs';

/** @typedef {(values: Uint32Array<ArrayBuffer>) => Promise<Uint32Array>} Runner */

const TIMEOUT_MS = 2000;

const adapter = await navigator.gpu.requestAdapter();
if (!adapter) throw new Error('there is no adapter');
const device = await adapter.requestDevice();
const context = { device, state: setup({ device }) };

const creation = performance.now();
/** @type {import('../../jobs.js').Pool<Uint32Array, Uint32Array>} */
const pool = await createPool(new URL('job.mjs', import.meta.url), { timeout: TIMEOUT_MS });
const start = performance.now() - creation;

/** @param {number} length */
const numbers = (length) => Uint32Array.from({ length }, (_, i) => i + 1);

/**
 * The times of some runs, one after the other.
 * @param {Runner} run
 * @param {Uint32Array<ArrayBuffer>} values
 * @param {number} count
 */
async function timesOf(run, values, count) {
  const times = [];
  while (times.length < count) {
    const before = performance.now();
    const doubled = await run(values);
    times.push(performance.now() - before);
    if (doubled.length !== values.length) throw new Error(`the result has ${doubled.length} numbers`);
    expectEach(doubled, (i) => 2 * values[i]);
  }
  return times;
}

/**
 * The medians in this process and in the pool, which take turns. The first two turns warm up.
 * @param {number} length
 * @param {number} count the runs of a turn
 */
async function compare(length, count) {
  const values = numbers(length);
  /** @type {number[][]} */
  const [alone, pooled] = [[], []];
  for (let turn = 0; turn < 6; turn++) {
    alone.push(...(await timesOf((each) => job(each, context), values, count)));
    pooled.push(...(await timesOf((each) => pool.run(each), values, count)));
  }
  return [alone, pooled].map((times) => median(times.slice(2 * count)));
}

/** The longest for which a job holds the caller's event loop. @param {number} length */
async function longestHold(length) {
  const values = numbers(length);
  const holds = [];
  while (holds.length < 5) {
    const delays = monitorEventLoopDelay({ resolution: 1 });
    const turns = () => new Promise((resolve) => setTimeout(resolve, 5));
    delays.enable();
    await turns();
    await pool.run(values);
    await turns();
    delays.disable();
    holds.push(delays.max / 1e6);
  }
  return median(holds);
}

/** From the moment at which a job's time is up to its rejection, and to the result of the job behind it. */
async function recover() {
  const limit = performance.now() + TIMEOUT_MS;
  const rejected = pool.run().then(
    () => Promise.reject(new Error('the endless job ended')),
    (error) => (error instanceof TimeoutError ? performance.now() - limit : Promise.reject(error)),
  );
  await timesOf((each) => pool.run(each), numbers(256), 1);
  return { recovered: performance.now() - limit, rejected: await rejected };
}

const [smallAlone, small] = await compare(256, 1000);
const [largeAlone, large] = await compare(2 ** 22, 4);
const held = await longestHold(2 ** 22);
console.log(JSON.stringify({ start, smallAlone, small, largeAlone, large, held, ...(await recover()) }));
await pool.close();
