// Runs the tests that fit this platform and the adapter that the environment chooses. Folders and files narrow the run.
// `--assume=NEED` counts a need as met. Other flags go to `node --test`, and are written `--flag=value`.

import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runCommand } from './command.mjs';
import { chooseTests, testFiles } from './test-files.mjs';

const cwd = fileURLToPath(new URL('..', import.meta.url));
const ASSUME = '--assume=';

/**
 * Asks in a process of its own, so that this one holds no driver while the tests run.
 * @returns {import('./test-files.mjs').Host['adapter'] & { description: string }}
 */
function describeAdapter() {
  const script = `require('./index.js').gpu.requestAdapter().then((adapter) => console.log(JSON.stringify(adapter && {
    description: adapter.info.description, isSoftware: adapter.info.isFallbackAdapter, features: [...adapter.features] })))`;
  const adapter = JSON.parse(execFileSync(process.execPath, ['--eval', script], { cwd, encoding: 'utf8' }));
  if (!adapter) throw new Error('There is no adapter to run the tests on');
  return adapter;
}

await runCommand(async () => {
  const given = process.argv.slice(2);
  const files = testFiles(given.filter((each) => !each.startsWith('-')));
  const assumed = given.filter((each) => each.startsWith(ASSUME)).map((each) => each.slice(ASSUME.length));
  const flags = given.filter((each) => each.startsWith('-') && !each.startsWith(ASSUME));
  if (!flags.some((flag) => flag.startsWith('--test-reporter='))) flags.push('--test-reporter=spec');

  const adapter = describeAdapter();
  const { chosen, note } = chooseTests(files, { platform: process.platform, adapter }, assumed);
  if (chosen.length === 0) throw new Error(`${note}No test is left to run`);
  console.error(`Testing on ${process.platform}-${process.arch}, with ${adapter.description}`);
  // Node 20 takes no patterns, and later versions take no folders.
  const { status } = spawnSync(process.execPath, ['--test', ...flags, ...chosen], { cwd, stdio: 'inherit' });
  process.stderr.write(note);
  process.exitCode = status ?? 1;
});
