'use strict';
// How many pages came to each end.

/** @import { Status } from './test-page.js' */

/**
 * The worst first.
 * @type {Status[]}
 */
const STATUSES = ['failed', 'timed out', 'updated', 'passed'];

/** @param {Status} status */
const isFailure = (status) => status === 'failed' || status === 'timed out';

/**
 * @param {{ status: Status }[]} results
 * @param {number} total The pages that were to run.
 */
function tally(results, total) {
  const counts = STATUSES.map((status) => ({
    status,
    pages: results.filter((each) => each.status === status).length,
  }));
  return [...counts, { status: 'not run', pages: total - results.length }].filter(({ pages }) => pages > 0);
}

module.exports = { isFailure, STATUSES, tally };
