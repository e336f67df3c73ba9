// The row that times a pool of `navigator-gpu/jobs` against the same job in the caller's own process.
import { launch, OURS } from '../implementations.mjs';
import { benchPath } from '../peers.mjs';

/** @typedef {Record<'start' | 'smallAlone' | 'small' | 'largeAlone' | 'large' | 'held' | 'rejected' | 'recovered', number>} Times in ms */

export const JOBS_ROW = {
  name: 'jobs',
  work: 'a job of 1 KiB and one of 16 MiB in a pool, against the same with none; recovery from a time-out',
};

/**
 * Each line of its table: the measure, the figure in a pool, and the one with none.
 * @type {[string, keyof Times, (keyof Times)?][]}
 */
export const JOBS_LINES = [
  ['1 KiB in and out', 'small', 'smallAlone'],
  ['16 MiB in and out', 'large', 'largeAlone'],
  ["16 MiB: the event loop's longest delay", 'held'],
  ['createPool', 'start'],
  ['from the time limit to the TimeoutError', 'rejected'],
  ["from the time limit to the next job's result", 'recovered'],
];

/**
 * @param {number} trials
 * @param {NodeJS.ProcessEnv} environment
 * @returns {Times[]}
 */
export const measureJobs = (trials, environment) =>
  Array.from({ length: trials }, () => launch(OURS, environment, [benchPath('jobs/trial.mjs')]).printed);
