'use strict';
// What the tests of jobs share.

const assert = require('node:assert/strict');
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { createPool } = require('../../jobs.js');
const { folderFor } = require('../helpers.js');

const JOB = require.resolve('./job.js');

/** Only a hang takes this long. */
const PATIENCE = 300_000;

/** A time limit that a test waits out. No good job of its pool is the first use of a pipeline that is slow to compile. */
const LIMIT = 4000;

/** One process, however many GPUs there are, unless the options ask for more. It lasts as long as test `t`. */
async function poolFor(t, options, module = JOB) {
  const adapters = [process.env.NAVIGATOR_GPU_ADAPTER || '#0'];
  const pool = await createPool(module, { timeout: PATIENCE, setupTimeout: PATIENCE, adapters, ...options });
  t.after(() => pool.close({ force: true }));
  return pool;
}

/** Runs a function in the pool, as `evaluate` of job.js does. It can close over nothing. */
const inPool = (pool, subject) => pool.run(['evaluate', String(subject)]);

async function assertDoubles(pool, seed = 1) {
  assert.deepEqual(
    await pool.run(['double', Uint32Array.of(seed, 20, 300)]),
    Uint32Array.of(2 * seed, 40, 600),
  );
}

/** Waits for `condition`, which may be asynchronous, and gives its value. */
async function until(condition) {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    const value = await condition();
    if (value) return value;
    assert.ok(Date.now() < deadline, `never came to hold: ${condition}`);
    await sleep(10);
  }
}

/** For the acts `wait` and `spin`. `begun()` gives the pid of the job's process, and `open()` lets it finish. */
function gateFor(t) {
  const file = join(folderFor(t), 'gate');
  const begun = () =>
    until(() => existsSync(`${file}.begun`) && Number(readFileSync(`${file}.begun`, 'utf8')));
  return { file, begun, open: () => writeFileSync(file, '') };
}

/** A process that has ended and that nothing has reaped counts as gone. */
function isAlive(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** Writes a module, and gives its path. */
function moduleFor(t, source, name = 'job.mjs') {
  const file = join(folderFor(t), name);
  writeFileSync(file, source);
  return file;
}

/** The lines that this process prints with `console.error` during test `t`. */
function warningsFor(t) {
  const lines = [];
  t.mock.method(console, 'error', (...args) => lines.push(require('node:util').format(...args)));
  return lines;
}

const pidsOf = async (pool) => (await pool.statistics()).processes.map(({ pid }) => pid);

module.exports = {
  assertDoubles,
  gateFor,
  inPool,
  isAlive,
  JOB,
  LIMIT,
  moduleFor,
  PATIENCE,
  pidsOf,
  poolFor,
  until,
  warningsFor,
};
