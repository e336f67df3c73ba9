// Compares what AMD's compiler makes of libraries' pipelines, through this package and through Dawn.
// See docs/stand-ins.md.

import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { installPeers, WEBGPU_PRELOAD } from '../../bench/peers.mjs';
import { positive, runCommand } from '../command.mjs';
import { parseWords } from '../stand-ins/environment.mjs';
import { provenEnvironment } from '../stand-ins/proof.mjs';
import { root } from '../stand-ins/tools.mjs';
import { perPipeline, sum } from './statistics.mjs';

const USAGE = `Usage: npm run instructions -- [options] [PROGRAM…]
Each program makes pipelines on navigator.gpu. The default is those in integration/workloads/.
  --chip NAME       as Mesa names it; navi21 by default
  --statistic NAME  as RADV names it, such as Branches, VGPRs or Latency; Instructions by default
  --worst N         also lists the N pipelines that are furthest above Dawn's
  --record          runs the programs again, though their pipelines are in target/instructions/`;

const WORKLOADS = join(root, 'integration/workloads');
const SIDES = { ours: 'navigator-gpu/register', dawn: WEBGPU_PRELOAD };

/**
 * Runs Node, and gives what it wrote to stderr. That stays in the file `log`.
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} env
 * @param {string} log
 */
function node(args, env, log) {
  const file = openSync(log, 'w');
  const { status } = spawnSync(process.execPath, args, { cwd: root, env, stdio: ['ignore', 'ignore', file] });
  closeSync(file);
  const text = readFileSync(log, 'utf8');
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${text.slice(-2000)}`);
  return text;
}

/** @param {number} ours @param {number} dawn */
const compared = (ours, dawn) => ({ ours, Dawn: dawn, ratio: Number((ours / dawn).toFixed(3)) });

/** @param {{ ours: number, dawn: number }[]} pipelines */
function summary(pipelines) {
  const totals = compared(sum(pipelines.map(({ ours }) => ours)), sum(pipelines.map(({ dawn }) => dawn)));
  return { pipelines: pipelines.length, ...totals };
}

await runCommand(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      chip: { type: 'string', default: 'navi21' },
      statistic: { type: 'string', default: 'Instructions' },
      worst: { type: 'string' },
      record: { type: 'boolean' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) return console.log(USAGE);
  const worst = values.worst ? positive('--worst', values.worst) : 0;
  const programs =
    positionals.length > 0 ? positionals : readdirSync(WORKLOADS).map((it) => join(WORKLOADS, it));
  installPeers();
  const env = provenEnvironment(parseWords([`amd=${values.chip}`]));
  const folder = join(root, 'target/instructions');
  mkdirSync(folder, { recursive: true });

  const results = programs.map((program) => {
    const name = basename(program, '.mjs');
    const file = (/** @type {string} */ ending) => join(folder, `${name}.${ending}`);
    if (values.record || !existsSync(file('json'))) {
      const args = ['--import', './scripts/instructions/record.mjs', program];
      // A program may need its results to go on, and nothing executes on AMD's driver.
      const executing = provenEnvironment(parseWords(['discrete', 'vendor=0x1002']));
      node(args, { ...executing, RECORDING: file('json') }, file('log'));
    }
    const [ours, dawn] = Object.entries(SIDES).map(([side, preload]) => {
      const args = ['--import', preload, 'scripts/instructions/replay.mjs', file('json')];
      const RADV_DEBUG = ['shaderstats', 'nocache', env.RADV_DEBUG].filter(Boolean).join();
      return perPipeline(node(args, { ...env, RADV_DEBUG }, file(`${side}.log`)), values.statistic);
    });
    return {
      name,
      pipelines: ours.map((count, at) => ({ id: `${name} ${at}`, ours: count, dawn: dawn[at] })),
    };
  });

  const all = results.flatMap(({ pipelines }) => pipelines);
  const rows = results.map(({ name, pipelines }) => [name, summary(pipelines)]);
  console.table({ ...Object.fromEntries(rows), total: summary(all) });
  if (worst === 0) return;
  const furthest = all.toSorted((a, b) => b.ours - b.dawn - (a.ours - a.dawn)).slice(0, worst);
  console.table(Object.fromEntries(furthest.map(({ id, ours, dawn }) => [id, compared(ours, dawn)])));
});
