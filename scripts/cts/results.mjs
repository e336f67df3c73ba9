// A results file has one JSON object a line. A later line for a case replaces an earlier one.
import fs from 'node:fs';

/**
 * @typedef {object} Result
 * @property {string} name
 * @property {'pass' | 'fail' | 'skip' | 'crash'} status `crash`: the process died, or hung and was killed
 * @property {number} ms
 * @property {string} [message] why the case did not pass
 */

/** @param {Result} result */
export const failed = ({ status }) => status === 'fail' || status === 'crash';

/**
 * @param {string} file
 * @returns {Map<string, Result>}
 */
export function readResults(file) {
  // What follows the last line break is empty, or a line that an interrupted run left unfinished.
  const lines = fs.readFileSync(file, 'utf8').split('\n').slice(0, -1);
  return new Map(lines.map((line) => JSON.parse(line)).map((result) => [result.name, result]));
}

/**
 * Opens a results file to add to it, and returns the function that adds.
 * @param {string} file
 * @returns {(result: Result) => void}
 */
export function appendResults(file) {
  if (fs.existsSync(file)) fs.truncateSync(file, fs.readFileSync(file).lastIndexOf('\n') + 1);
  const descriptor = fs.openSync(file, 'a');
  return (result) => fs.appendFileSync(descriptor, `${JSON.stringify(result)}\n`);
}
