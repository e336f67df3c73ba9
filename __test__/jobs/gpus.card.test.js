'use strict';
const assert = require('node:assert/strict');
const { copyFileSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');
const { createPool } = require('../../jobs.js');
const { standIn } = require('../card.js');
const { folderFor } = require('../helpers.js');
const { assertDoubles, inPool, JOB, until, warningsFor } = require('./kit.js');

async function poolOn(t, env) {
  const pool = await createPool(JOB, { env: { ...env, NAVIGATOR_GPU_ADAPTER: undefined } });
  t.after(() => pool.close({ force: true }));
  return pool;
}

/** The loader lists a driver's GPU once for each of its manifests. */
function twoCards(t) {
  const env = standIn('discrete');
  const second = join(folderFor(t), 'second.json');
  copyFileSync(env.VK_ICD_FILENAMES, second);
  const both = `${env.VK_ICD_FILENAMES}:${second}`;
  return { second, env: { ...env, VK_ICD_FILENAMES: both, VK_DRIVER_FILES: both } };
}

const where = ({ device }) => [process.env.NAVIGATOR_GPU_ADAPTER, device.adapterInfo.isFallbackAdapter];

test('each of two cards of one name gets a process, and the software adapter beside them gets none', async (t) => {
  const pool = await poolOn(t, twoCards(t).env);
  assert.equal((await pool.statistics()).processes.length, 2);
  const places = await Promise.all([inPool(pool, where), inPool(pool, where)]);
  assert.deepEqual(places.sort(), [
    ['#0', false],
    ['#1', false],
  ]);
});

test('when a card goes, software does not take its place, and the other card does the work', async (t) => {
  const warnings = warningsFor(t);
  const { second, env } = twoCards(t);
  const pool = await poolOn(t, env);
  rmSync(second);
  await Promise.allSettled([pool.run(['kill']), pool.run(['kill'])]);
  await until(async () => (await pool.statistics()).processes[1].state === 'failed');
  assert.match(warnings.at(-1), /giving up a process: .*that adapter is no longer there$/);
  const places = await Promise.all([inPool(pool, where), inPool(pool, where)]);
  assert.deepEqual(places, [
    ['#0', false],
    ['#0', false],
  ]);
});

for (const how of ['wait', 'submit', 'signalled', 'quiet']) {
  test(`a card that is lost (${how}) fails jobs, and gives none a wrong result`, async (t) => {
    const pool = await poolOn(t, standIn('discrete', 'dirty', 'lose=12', `how=${how}`));
    const outcomes = await Promise.allSettled(Array.from({ length: 20 }, (_, i) => assertDoubles(pool, i)));
    const failures = outcomes.flatMap(({ reason }) => reason?.name ?? []);
    assert.deepEqual([...new Set(failures)], ['DeviceLostError']);
    assert.ok(failures.length <= 10, failures.join());
  });
}
