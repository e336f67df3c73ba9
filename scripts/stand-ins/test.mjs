// Runs the tests on stand-ins for a graphics card. See docs/stand-ins.md.

import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { positive, runCommand } from '../command.mjs';
import { mesa } from '../kit/mesa.mjs';
import { parseWords } from './environment.mjs';
import { report } from './findings.mjs';
import { observe } from './observe.mjs';
import { provenEnvironment } from './proof.mjs';
import { withScratch } from './scratch.mjs';
import { checkModules } from './spirv.mjs';
import { CARD_TESTS, SUITES } from './suites.mjs';
import { khronos, root } from './tools.mjs';

/** @import { Finding } from './findings.mjs' */

const USAGE = `Usage: npm run test-stand-in -- ${[...Object.keys(SUITES), 'card'].join('|')} [--jobs N] [--only TEXT]`;

/** Only a hang takes this long. */
const PATIENCE = 900_000;

/**
 * Runs each script in a process of its own, so that a finding has a place.
 * @param {import('./suites.mjs').Run} run
 * @param {{ modules: string, jobs: number }} options
 */
async function perform({ words, scripts, unchecked }, { modules, jobs }) {
  console.log(`\nOn ${words}:`);
  const standIn = parseWords([words]);
  const options = { standIn, env: provenEnvironment(standIn), modules, capture: true, timeout: PATIENCE };
  /** @type {Finding[]} */
  const findings = [];
  let [heard, compiled] = [false, 0];
  const waiting = scripts.values();
  const work = async () => {
    for (const args of waiting) {
      const [place, start] = [args.findLast((arg) => /\.m?js$/.test(arg)), Date.now()];
      const seen = await observe([process.execPath, '--test-reporter=spec', ...args], options);
      const failed = seen.status !== 0 && !unchecked;
      if (failed) seen.findings.push({ id: `failure of ${place}`, text: seen.output });
      findings.push(...seen.findings.map((finding) => ({ ...finding, place })));
      heard ||= seen.heard;
      compiled += seen.compiled;
      console.log(`${failed ? 'FAILED' : 'ran'} ${place} (${Math.round((Date.now() - start) / 1000)} s)`);
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));
  if (standIn.validate && !heard) throw new Error('The validation layer saw nothing of the tests.');
  if (standIn.amd && compiled === 0) throw new Error("No pipeline reached AMD's driver.");
  if (standIn.amd) console.log(`The driver compiled ${compiled} pipelines.`);
  return findings;
}

/** @param {string[]} files @param {number} jobs */
function runCardTests(files, jobs) {
  if (files.length === 0) throw new Error('There is no such test file.');
  // Now, since the files would race to fill the kit.
  mesa('lvp');
  khronos();
  const args = ['--test', '--test-reporter=spec', `--test-concurrency=${jobs}`, ...files];
  process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
}

await runCommand(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { jobs: { type: 'string' }, only: { type: 'string', default: '' } },
  });
  const [name] = positionals;
  if (positionals.length !== 1 || !(name === 'card' || Object.hasOwn(SUITES, name))) throw new Error(USAGE);
  const jobs = values.jobs ? positive('--jobs', values.jobs) : availableParallelism();
  const chosen = (/** @type {string} */ path) => path.includes(values.only);
  process.chdir(root);
  if (name === 'card') return runCardTests(CARD_TESTS.filter(chosen), jobs);

  const runs = SUITES[name]
    .map((run) => ({ ...run, scripts: run.scripts.filter((args) => args.some(chosen)) }))
    .filter((run) => run.scripts.length > 0);
  if (runs.length === 0) throw new Error('There is no such test file.');
  await withScratch(async (modules) => {
    const findings = [];
    for (const run of runs) findings.push(...(await perform(run, { modules, jobs })));
    const validating = name === 'validation';
    if (validating) findings.push(...checkModules(modules));
    process.exitCode = report(findings, { everything: validating && !values.only }) ? 0 : 1;
  });
});
