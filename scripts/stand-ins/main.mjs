// Runs a command on a stand-in for a graphics card. See docs/stand-ins.md.

import { runCommand } from '../command.mjs';
import { parseWords } from './environment.mjs';
import { report } from './findings.mjs';
import { observe } from './observe.mjs';
import { provenEnvironment } from './proof.mjs';
import { withScratch } from './scratch.mjs';
import { checkModules } from './spirv.mjs';

const USAGE = `Usage: npm run stand-in -- WORDS -- COMMAND
With no command, prints the stand-in's variables as JSON. docs/stand-ins.md lists the words.`;

await runCommand(async () => {
  const args = process.argv.slice(2);
  if (args.length === 0 || args[0] === '--help') throw new Error(USAGE);
  const divider = args.includes('--') ? args.indexOf('--') : args.length;
  const standIn = parseWords(args.slice(0, divider));
  const command = args.slice(divider + 1);
  const env = provenEnvironment(standIn);
  if (command.length === 0) {
    const changed = Object.entries(env).filter(([name, value]) => value !== process.env[name]);
    return console.log(JSON.stringify(Object.fromEntries(changed), null, 2));
  }
  await withScratch(async (modules) => {
    const { status, heard, findings } = await observe(command, { standIn, env, modules });
    if (standIn.validate && !heard) throw new Error('The validation layer saw nothing of the command.');
    if (standIn.spirv) findings.push(...checkModules(modules));
    process.exitCode = report(findings) ? status : status || 1;
  });
});
