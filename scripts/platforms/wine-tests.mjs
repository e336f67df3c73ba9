// Runs the tests under Wine, on each back end of Windows.

import { existsSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { surprises } from './outcomes.mjs';
import { withWine } from './wine.mjs';
import { FAILURES, FATAL } from './wine-failures.mjs';

/** What runs when no path is given. Vulkan gets what faces the GPU, and the files that D3D12 cannot run whole. */
const PATHS = {
  d3d12: ['__test__'],
  vulkan: [
    'api',
    'capabilities',
    'rules',
    'wgsl',
    'server/long-work.software.test.js',
    'server/pool.software.test.js',
  ].map((path) => `__test__/${path}`),
};

const OUTCOMES = 'outcomes.jsonl';

const FLAGS = [
  // Both adapters are lavapipe, though vkd3d does not say so.
  '--assume=software',
  // Node would leave a core idle.
  `--test-concurrency=${availableParallelism()}`,
  ...['--test-reporter=spec', '--test-reporter-destination=stdout'],
  ...['--test-reporter=./scripts/platforms/outcomes.mjs', `--test-reporter-destination=${OUTCOMES}`],
];

/** @param {string} backend */
const skipFlags = (backend) =>
  FATAL[backend]
    .flatMap(({ tests }) => Object.values(tests).flat())
    .map((name) => `--test-skip-pattern=^${name.replace(/[^\w ]/g, '\\$&')}$`);

/**
 * Prints how a run compares with the lists.
 * @param {string} backend
 * @param {import('./outcomes.mjs').Outcome[]} outcomes
 * @param {boolean} isWhole
 * @returns {boolean} whether it was as expected
 */
function judge(backend, outcomes, isWhole) {
  const passed = outcomes.filter((outcome) => outcome.passed).length;
  console.log(`\nOn ${backend} under Wine, ${passed} of ${outcomes.length} passed.`);
  for (const [verdict, list] of Object.entries({ 'Expected to fail': FAILURES, 'Not run': FATAL })) {
    for (const { reason, tests } of list[backend]) {
      console.log(`${verdict}, ${Object.values(tests).flat().length}: ${reason}`);
    }
  }
  const unexpected = surprises(outcomes, FAILURES[backend], isWhole);
  for (const line of unexpected) console.log(line);
  return unexpected.length === 0;
}

/**
 * @param {string} node Windows's
 * @param {string} cwd the staged checkout
 * @param {string[]} args for scripts/test.mjs. `NAVIGATOR_GPU_BACKEND` picks one back end.
 * @returns {Promise<number>} the exit code
 */
export function testUnderWine(node, cwd, args) {
  const wanted = process.env.NAVIGATOR_GPU_BACKEND;
  const runs = Object.entries(PATHS).filter(([backend]) => !wanted || backend === wanted);
  if (runs.length === 0) throw new Error(`NAVIGATOR_GPU_BACKEND is '${wanted}', and must be d3d12 or vulkan`);
  const hasPaths = args.some((arg) => !arg.startsWith('-'));
  const isWhole = args.every((arg) => arg.startsWith('--test-concurrency='));
  const file = join(cwd, OUTCOMES);
  return withWine(async (run) => {
    let status = 0;
    for (const [backend, paths] of runs) {
      rmSync(file, { force: true });
      const command = [
        'scripts/test.mjs',
        ...FLAGS,
        ...skipFlags(backend),
        ...args,
        ...(hasPaths ? [] : paths),
      ];
      // Unless lavapipe is asked for by name, each process warns that it has passed over vkd3d's "GPU".
      const adapter = backend === 'vulkan' ? { NAVIGATOR_GPU_ADAPTER: 'llvmpipe' } : {};
      const code = await run(node, command, { cwd, env: { NAVIGATOR_GPU_BACKEND: backend, ...adapter } });
      const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
      const outcomes = lines.map((line) => JSON.parse(line));
      // Node's runner ends with 1 when a test has failed, and so does a crash of it.
      const hasFinished = outcomes.length > 0 && code === (outcomes.every(({ passed }) => passed) ? 0 : 1);
      if (!hasFinished) console.log(`The run on ${backend} broke off, with the exit code ${code}`);
      if (!judge(backend, outcomes, isWhole) || !hasFinished) status = 1;
    }
    return status;
  });
}
