// Runs the same rows on this package, npm's `webgpu` and Deno, in turn.
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { positive, runCommand } from '../scripts/command.mjs';
import { chart } from './chart.mjs';
import { COMPILER_ROW, measureCompiler } from './compiler.mjs';
import { DRIVERS } from './drivers.mjs';
import { IMPLEMENTATIONS, launch, OURS } from './implementations.mjs';
import { JOBS_ROW, measureJobs } from './jobs/row.mjs';
import { measurePages, PAGES_ROW } from './pages/row.mjs';
import { benchPath, installPeers, PEER_VERSIONS } from './peers.mjs';
import { markdown } from './report.mjs';
import { ROWS } from './rows.mjs';
import { METHOD } from './timing.mjs';

/** @import { Run } from './report.mjs' */

const CHOICES = {
  ...ROWS,
  [JOBS_ROW.name]: JOBS_ROW,
  [PAGES_ROW.name]: PAGES_ROW,
  [COMPILER_ROW.name]: COMPILER_ROW,
};

const USAGE = `Usage: npm run bench -- [options]

  --driver NAME  ${Object.keys(DRIVERS).join(', ')} (default system: each takes the adapter that it prefers)
  --only A,B     of ${Object.keys(IMPLEMENTATIONS).join(', ')}
  --rows A,B     of the rows below
  --trials N     fresh processes for each row and implementation (default 3)
  --scale N      N times the work in each row; a whole program is left out
  --json FILE    write every trial to FILE
  --from FILE    run nothing, and report on an earlier --json file; may be repeated
  --svg FILE     draw the chart

The table goes to standard output as Markdown. The exit code is 1 if a trial of ours failed.

${Object.entries(CHOICES)
  .map(([name, { work }]) => `  ${name.padEnd(15)}${work}`)
  .join('\n')}`;

function parseCommandLine() {
  return parseArgs({
    options: {
      driver: { type: 'string', default: 'system' },
      only: { type: 'string' },
      rows: { type: 'string' },
      trials: { type: 'string', default: '3' },
      scale: { type: 'string', default: '1' },
      json: { type: 'string' },
      from: { type: 'string', multiple: true },
      svg: { type: 'string' },
      help: { type: 'boolean' },
    },
  }).values;
}

/**
 * The keys of `choices` that a flag names, or all of them.
 * @param {string} flag
 * @param {string[] | undefined} names
 * @param {object} choices
 */
function choose(flag, names, choices) {
  const keys = Object.keys(choices);
  const unknown = names?.find((name) => !keys.includes(name));
  if (unknown !== undefined) throw new Error(`${flag} takes ${keys.join(', ')}, not '${unknown}'`);
  return keys.filter((key) => names?.includes(key) ?? true);
}

/**
 * Starts an implementation once, which also brings its files into the page cache, and checks its adapter.
 * @param {string} name
 * @param {string} driver
 * @param {NodeJS.ProcessEnv} environment
 */
function introduce(name, driver, environment) {
  const { adapter } = launch(name, environment, [benchPath('trial.mjs')]).printed;
  if (!DRIVERS[driver].adapter.test(adapter)) throw new Error(`${name} took ${adapter}, not ${driver}`);
  console.error(`${name}: ${adapter}`);
  return { label: name === OURS ? name : `${name} ${PEER_VERSIONS[name]}`, adapter };
}

/**
 * The trials of one row. The implementations take turns, so that a slow spell of the machine falls on all.
 * @param {Run} run
 * @param {string} row
 * @param {NodeJS.ProcessEnv} environment
 */
function runRow({ driver, implementations, trials, scale }, row, environment) {
  const { script, library, overlapping, alone } = ROWS[row];
  const unchecked = DRIVERS[driver].idle ? ['unchecked'] : [];
  const command = script ? [benchPath(script)] : [benchPath('trial.mjs'), row, String(scale), ...unchecked];
  const working = new Set(Object.keys(implementations).filter((name) => !alone || name === OURS));
  /** @type {Run['rows'][string]} */
  const results = Object.fromEntries([...working].map((name) => [name, []]));
  // A whole program gives one sample a process, where other rows give several.
  for (let trial = 0; trial < (script ? trials * 5 : trials); trial++) {
    for (const name of working) {
      try {
        const { printed, ms } = launch(name, environment, command);
        if (library || overlapping) delete printed.held;
        results[name].push(script ? { ...printed, done: ms } : printed);
      } catch (error) {
        console.error(`${row} failed on ${name}: ${error}`);
        results[name] = [];
        working.delete(name);
        if (name === OURS) process.exitCode = 1;
      }
    }
  }
  return results;
}

/** @param {ReturnType<typeof parseCommandLine>} options */
function benchmark(options) {
  const [driver] = choose('--driver', [options.driver], DRIVERS);
  const names = choose('--only', options.only?.split(','), IMPLEMENTATIONS);
  const scale = positive('--scale', options.scale);
  const trials = positive('--trials', options.trials);
  const chosen = choose('--rows', options.rows?.split(','), CHOICES);
  if (options.rows && chosen.includes(PAGES_ROW.name) && driver !== 'swiftshader') {
    throw new Error(`the row ${PAGES_ROW.name} needs --driver swiftshader`);
  }
  const rows = chosen
    .filter((row) => row in ROWS && (scale === 1 || !ROWS[row].script))
    .filter((row) => !(DRIVERS[driver].idle && ROWS[row].execution));
  if (names.some((name) => name !== OURS) || rows.some((row) => ROWS[row].library)) installPeers();
  const environment = DRIVERS[driver].environment();

  const processor = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model.trim()}`;
  /** @type {Run} */
  const run = {
    driver,
    machine: `${processor}, ${os.type()} ${os.arch()}, Node ${process.versions.node}`,
    method: METHOD,
    scale,
    trials,
    implementations: Object.fromEntries(names.map((name) => [name, introduce(name, driver, environment)])),
    rows: {},
  };
  const save = () => options.json && fs.writeFileSync(options.json, `${JSON.stringify(run, null, 2)}\n`);
  for (const row of rows) {
    console.error(`${row}: ${ROWS[row].work}`);
    run.rows[row] = runRow(run, row, environment);
    save();
  }
  if (scale === 1 && chosen.includes(JOBS_ROW.name) && names.includes(OURS) && !DRIVERS[driver].idle) {
    console.error(`${JOBS_ROW.name}: ${JOBS_ROW.work}`);
    run.jobs = measureJobs(trials, environment);
    save();
  }
  if (scale === 1 && chosen.includes(COMPILER_ROW.name)) {
    console.error(`${COMPILER_ROW.name}: ${COMPILER_ROW.work}`);
    run.compiler = measureCompiler(trials);
    save();
  }
  if (scale === 1 && chosen.includes(PAGES_ROW.name) && names.includes(OURS) && driver === 'swiftshader') {
    console.error(`${PAGES_ROW.name}: ${PAGES_ROW.work}`);
    run.pages = measurePages(trials);
    save();
  }
  return run;
}

await runCommand(async () => {
  const options = parseCommandLine();
  if (options.help) return console.log(USAGE);
  /** @type {Run[]} */
  const runs = options.from?.map((file) => JSON.parse(fs.readFileSync(file, 'utf8'))) ?? [benchmark(options)];
  for (const run of runs) console.log(markdown(run));
  if (options.svg) fs.writeFileSync(options.svg, chart(runs));
});
