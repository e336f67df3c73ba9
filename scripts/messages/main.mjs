// Prints the message for each mistake of __test__/error/mistakes.
import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { runCommand } from '../command.mjs';
import { AREAS, mistakesOf, provoke, textOf } from './corpus.mjs';
import { Dawn } from './dawn.mjs';
import { scan } from './scan.mjs';
import { snapshotOf, updateSnapshots } from './snapshots.mjs';

/** @import { Raised } from './corpus.mjs' */

const USAGE = `Usage: npm run messages -- [options]

  --area NAME    only this area; may be repeated
  --match TEXT   only the mistakes whose names have this text
  --update       write the messages to the snapshots, and print only those that are flagged
  --beside-dawn  print the message of npm's webgpu under ours

A line that starts with "!!" flags a mistake that has no error, a message that has Rust in it, or an error
whose class is not Dawn's.

Areas: ${AREAS.join(', ')}`;

/** @param {Raised[]} errors */
const kindsOf = (errors) => errors.map(({ kind }) => kind).join(' and ') || 'no error';

/** @type {(ours: Raised[], dawn?: Raised[]) => string[]} */
function flagsOf(ours, dawn) {
  const flags = ours.flatMap(({ message }) => scan(message));
  if (ours.length === 0) flags.push('no error');
  // npm's webgpu has no canvas and no images.
  const comparable = dawn && !dawn.some(({ kind }) => kind === 'ReferenceError');
  if (comparable && kindsOf(ours) !== kindsOf(dawn)) {
    flags.push(`we raise ${kindsOf(ours)}, and Dawn ${kindsOf(dawn)}`);
  }
  return flags;
}

await runCommand(async () => {
  const { values: options } = parseArgs({
    options: {
      area: { type: 'string', multiple: true, default: AREAS },
      match: { type: 'string', default: '' },
      update: { type: 'boolean' },
      'beside-dawn': { type: 'boolean' },
      help: { type: 'boolean' },
    },
  });
  if (options.help) return console.log(USAGE);
  const unknown = options.area.find((area) => !AREAS.includes(area));
  if (unknown !== undefined) throw new Error(`there is no area '${unknown}'\n\n${USAGE}`);

  createRequire(import.meta.url)('../../index.js').install();
  const dawn = options['beside-dawn'] ? new Dawn() : undefined;
  let count = 0;
  let flagged = 0;
  for (const area of options.area) {
    const snapshots = new Map();
    for (const [name, mistake] of mistakesOf(area)) {
      if (!name.includes(options.match)) continue;
      const [ours, theirs] = await Promise.all([provoke(mistake), dawn?.provoke(area, name)]);
      const flags = flagsOf(ours, theirs);
      snapshots.set(name, snapshotOf(ours));
      count++;
      if (flags.length > 0) flagged++;
      else if (options.update) continue;

      console.log(`## ${area}: ${name}\n${textOf(ours)}`);
      if (theirs) console.log(textOf(theirs).trimEnd().replace(/^/gm, 'Dawn | '));
      console.log(flags.map((flag) => `!! ${flag}\n`).join(''));
    }
    if (options.update) updateSnapshots(area, snapshots);
  }
  dawn?.stop();
  console.log(`${count} mistakes, ${flagged} flagged`);
});
