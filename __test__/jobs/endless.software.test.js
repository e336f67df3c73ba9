'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertDoubles, inPool, poolFor, LIMIT } = require('./kit.js');

/** The good jobs share the processor with the endless shader, and each new process compiles theirs. */
const timeout = 2 * LIMIT;

test('an endless shader, a killed process and a lost device among good jobs cost three jobs', async (t) => {
  const pool = await poolFor(t, { timeout, processesPerAdapter: 2 });
  const faults = { 10: 'endlessShader', 30: 'kill', 50: 'lose' };
  const outcomes = await Promise.allSettled(
    Array.from({ length: 100 }, (_, i) => (faults[i] ? pool.run([faults[i]]) : assertDoubles(pool, i))),
  );
  const failures = outcomes.flatMap(({ reason }, i) => (reason ? [`${i} ${reason.name}`] : []));
  assert.deepEqual(failures, ['10 TimeoutError', '30 CrashError', '50 DeviceLostError']);
  await Promise.all([assertDoubles(pool), assertDoubles(pool)]);
});

test("an endless shader that its job did not wait for meets that job's time limit, and not the next one's", async (t) => {
  const pool = await poolFor(t, { timeout: LIMIT });
  const careless = inPool(pool, ({ device, occupy }) => occupy(device));
  const next = pool.run(['echo', 1]);
  await assert.rejects(careless, { name: 'TimeoutError' });
  assert.equal(await next, 1);
});
