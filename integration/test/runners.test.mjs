import assert from 'node:assert/strict';
import { test } from 'node:test';
import { at, run } from './helpers.mjs';

/** How many tests runners/checks.cjs declares. */
const CHECKS = 5;

// With CI set, a missing golden image is a failure.
const options = { cwd: at('runners'), env: { CI: 'true' } };

async function passedUnder(runner, ...args) {
  const { stdout } = await run(process.execPath, [at('node_modules', runner), ...args], options);
  return JSON.parse(stdout).numPassedTests;
}

test('the golden-image tests pass under node:test', async () => {
  const { stdout } = await run(process.execPath, ['--test', '--test-reporter=tap', 'node.test.mjs'], options);
  assert.match(stdout, new RegExp(`^# pass ${CHECKS}$`, 'm'));
});

test('they pass under Vitest, in threads and in forks, with no DOM, jsdom and happy-dom', async () => {
  assert.equal(await passedUnder('vitest/vitest.mjs', 'run', '--reporter=json'), 6 * CHECKS);
});

test('they pass under Jest, with no DOM and with jsdom, in one process and in workers', async () => {
  for (const mode of [['--runInBand'], ['--maxWorkers=2', '--no-cache']]) {
    assert.equal(await passedUnder('jest/bin/jest.js', '--json', ...mode), 2 * CHECKS);
  }
});
