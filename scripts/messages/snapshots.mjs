// An area's snapshots are one text file: for each mistake a heading with its name, and then its errors.
import fs from 'node:fs';
import path from 'node:path';
import { FOLDER, mistakesOf, textOf } from './corpus.mjs';

/** @import { Raised } from './corpus.mjs' */

/** @param {string} area */
const fileOf = (area) => path.join(FOLDER, `${area}.txt`);

/**
 * The errors' text, without what differs from one adapter to another.
 * @param {Raised[]} errors
 */
export const snapshotOf = (errors) =>
  textOf(errors)
    .replace(/^ {2}fix: .*this adapter.*$/gim, '  fix: (depends on the adapter)')
    .replace(/(?<=must be )(from \d+ to )?\d+(?= on this adapter)/g, '(depends on the adapter)')
    .replace(
      /(?<=is ')[\w-]+(?=', which this adapter does not offer)|(?<=adapter\.features\.has\(')[\w-]+/g,
      '(depends on the adapter)',
    )
    .replace(/(?<=^ {2}offered: ).*|\d+(?= that this adapter offers)/gm, '(depends on the adapter)');

/**
 * @param {string} area
 * @returns {Map<string, string>} by the mistake's name
 */
export function readSnapshots(area) {
  const text = fs.existsSync(fileOf(area)) ? fs.readFileSync(fileOf(area), 'utf8') : '';
  // Git may have changed the line ends.
  const entries = text.replaceAll('\r\n', '\n').matchAll(/^## (.*)\n([\s\S]*?)\n(?=\n## |(?![\s\S]))/gm);
  return new Map(Array.from(entries, ([, name, snapshot]) => [name, snapshot]));
}

/**
 * Writes these snapshots over the area's. Those of other mistakes stay, as long as the mistakes do.
 * @param {string} area
 * @param {Map<string, string>} fresh
 */
export function updateSnapshots(area, fresh) {
  const snapshots = new Map([...readSnapshots(area), ...fresh]);
  const names = [...mistakesOf(area).keys()].filter((name) => snapshots.has(name));
  fs.writeFileSync(fileOf(area), names.map((name) => `## ${name}\n${snapshots.get(name)}\n`).join('\n'));
}
