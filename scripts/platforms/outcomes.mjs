// Judges a run of the tests against a list of expected failures. The default export is a reporter for `node --test`.

import { relative } from 'node:path';

/** @typedef {{ file: string, name: string, passed: boolean }} Outcome */

/**
 * @typedef {object} Expectation
 * @property {string} reason
 * @property {Record<string, string[]>} tests their names, by the file that calls `test()`
 */

/**
 * Writes an `Outcome` on each line. A file that fails outside its tests counts as a test of its own name.
 * @param {AsyncIterable<{ type: string, data: any }>} events
 */
export default async function* reportOutcomes(events) {
  for await (const { type, data } of events) {
    if (type !== 'test:pass' && type !== 'test:fail') continue;
    if (data.skip || data.details.error?.failureType === 'subtestsFailed') continue;
    const file = relative('.', data.file ?? '').replaceAll('\\', '/');
    yield `${JSON.stringify({ file, name: data.name, passed: type === 'test:pass' })}\n`;
  }
}

/**
 * What is not as expected, a line for each test.
 * @param {Outcome[]} outcomes
 * @param {Expectation[]} failures
 * @param {boolean} isWhole whether all that is listed should have run
 */
export function surprises(outcomes, failures, isWhole) {
  const listed = failures.flatMap(({ tests }) =>
    Object.entries(tests).flatMap(([file, names]) => names.map((name) => `${file}: ${name}`)),
  );
  const ran = outcomes.map(({ file, name }) => `${file}: ${name}`);
  return [
    ...ran.flatMap((test, index) => {
      const { passed } = outcomes[index];
      if (passed !== listed.includes(test)) return [];
      return [`${passed ? 'Passed, and is listed as failing' : 'Failed'}: ${test}`];
    }),
    ...listed
      .filter((test) => isWhole && !ran.includes(test))
      .map((test) => `Listed, and did not run: ${test}`),
  ];
}
