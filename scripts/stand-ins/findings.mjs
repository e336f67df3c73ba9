// Judges what a stand-in has found: all that is not in known.mjs fails.

import { KNOWN } from './known.mjs';

/**
 * @typedef {object} Finding
 * @property {string} id the rule that was broken
 * @property {string} text
 * @property {string} [place] such as the test file
 */

/** @param {Finding} finding */
const entryFor = ({ id, text }) => KNOWN.find((entry) => entry.id === id && entry.text.test(text));

/** @param {Finding} finding */
export const isKnown = (finding) => entryFor(finding) !== undefined;

/**
 * Prints a count of each known finding, and the first of each other kind in full.
 * @param {Finding[]} findings
 * @param {{ everything?: boolean }} [options] whether the run should have met every known finding
 * @returns {boolean} whether all is well
 */
export function report(findings, { everything = false } = {}) {
  let well = true;
  for (const entry of KNOWN) {
    const { length } = findings.filter((finding) => entryFor(finding) === entry);
    if (length > 0) {
      console.log(`Known, ${length} times: ${entry.id}. ${entry.reason}`);
    } else if (everything) {
      console.error(`${entry.id} no longer occurs. Take it out of scripts/stand-ins/known.mjs.`);
      well = false;
    }
  }
  const unknown = findings.filter((finding) => !isKnown(finding));
  for (const id of new Set(unknown.map((finding) => finding.id))) {
    const alike = unknown.filter((finding) => finding.id === id);
    const places = [...new Set(alike.flatMap(({ place }) => place ?? []))].slice(0, 10);
    console.error([`\nFound ${alike.length} times: ${id}`, ...places, alike[0].text].join('\n'));
    well = false;
  }
  return well;
}
