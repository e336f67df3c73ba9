// The text views of a set of results.
import { splitName, suiteOf } from './query.mjs';
import { failed } from './results.mjs';

/** @import { Result } from './results.mjs' */

/**
 * @param {Result[]} results
 * @param {(result: Result) => string} keyOf
 */
function groupBy(results, keyOf) {
  /** @type {Map<string, Result[]>} */
  const groups = new Map();
  for (const result of results) {
    const key = keyOf(result);
    const group = groups.get(key);
    if (group) group.push(result);
    else groups.set(key, [result]);
  }
  return [...groups];
}

/** @param {Result} result */
function testOf({ name }) {
  const { file, test } = splitName(name);
  return `webgpu:${file}:${test}:*`;
}

/** @param {string} text */
const oneLine = (text) => text.replace(/\s+/g, ' ').trim().slice(0, 300);

/**
 * Counts for each suite. The rate is passes over the cases that ran, and is never rounded up.
 * @param {Result[]} results
 */
export function summary(results) {
  const groups = groupBy(results, ({ name }) => suiteOf(name));
  if (groups.length > 1) groups.push(['total', results]);
  const rows = groups.map(([suite, group]) => {
    const counts = { pass: 0, fail: 0, skip: 0, crash: 0 };
    for (const { status } of group) counts[status]++;
    const ran = group.length - counts.skip;
    const rate = ran ? `${(Math.floor((counts.pass * 10000) / ran) / 100).toFixed(2)}%` : '-';
    const seconds = group.reduce((sum, { ms }) => sum + ms, 0) / 1000;
    return [suite, ...Object.values(counts), rate, seconds.toFixed(0)].map(String);
  });
  return [['suite', 'pass', 'fail', 'skip', 'crash', 'rate', 'seconds'], ...rows]
    .map(([suite, ...cells]) => suite.padEnd(20) + cells.map((cell) => cell.padStart(9)).join(''))
    .join('\n');
}

/**
 * One entry for each test: how many of its cases are here, and the first of them with its message.
 * @param {Result[]} results
 * @param {Map<string, Result>} [other] another run, to say how the same cases did there
 */
export function byTest(results, other) {
  const entries = groupBy(results, testOf).map(([test, group]) => {
    const first = group.find(({ status }) => status === 'crash') ?? group[0];
    const there = group.flatMap(({ name }) => other?.get(name) ?? []);
    const note = other ? `  (the other run fails ${there.filter(failed).length} of ${there.length})` : '';
    const details = [splitName(first.name).params, oneLine(first.message ?? '')].filter(Boolean);
    return [`${String(group.length).padStart(5)} ${test}${note}`, ...details].join('\n        ');
  });
  return entries.join('\n');
}

/**
 * A skip's message without the numbers and texture formats that tell its cases apart.
 * @param {string} message
 */
const skipReason = (message) =>
  oneLine(message)
    .replace(/(?<=format:? '?|Texture with )[a-z-]+\d[\w-]*/g, 'F')
    .replace(/\b\d+\b/g, 'N');

/**
 * Skipped cases by reason, the commonest first, each with a test that gives it.
 * @param {Result[]} results
 */
export function skipsByReason(results) {
  const skips = results.filter(({ status }) => status === 'skip');
  return groupBy(skips, ({ message = '' }) => skipReason(message))
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([reason, group]) => `${String(group.length).padStart(5)} ${reason}\n        ${testOf(group[0])}`)
    .join('\n');
}
