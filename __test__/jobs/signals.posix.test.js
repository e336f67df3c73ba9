'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Worker } = require('node:worker_threads');
const { assertDoubles, gateFor, isAlive, JOB, pidsOf, poolFor, until, warningsFor } = require('./kit.js');
const { startParent } = require('./parent.js');

test("a driver's crash costs one job", async (t) => {
  const pool = await poolFor(t);
  const crash = assert.rejects(pool.run(['kill', 'SIGSEGV']), {
    name: 'CrashError',
    message: /SIGSEGV: the driver or/,
  });
  await Promise.all([crash, assertDoubles(pool)]);
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  test(`a parent that handles ${signal} can finish its jobs, though the whole group had it`, async (t) => {
    const gate = gateFor(t);
    const source = `
      process.on('${signal}', () => pool.close());
      const results = [pool.run(['wait', ${JSON.stringify(gate.file)}]), pool.run(['echo', 'queued'])];
      console.log(...(await Promise.all(results)).map(String));`;
    const { parent, ended } = startParent(t, source, { detached: true });
    const pid = await gate.begun();
    process.kill(-parent.pid, signal);
    gate.open();
    assert.deepEqual(await ended, { status: 0, stdout: `${pid} queued\n`, stderr: '' });
  });
}

test('a job goes to another process if its own does not begin it', async (t) => {
  const warnings = warningsFor(t);
  const pool = await poolFor(t);
  const [pid] = await pidsOf(pool);
  process.kill(pid, 'SIGSTOP');
  await assertDoubles(pool);
  assert.match(warnings[0], /did not begin it in 10000 ms$/);
  await until(() => !isAlive(pid));
});

test('the processes of a pool end with the worker thread that has it', async (t) => {
  const gate = gateFor(t);
  const source = `const [jobs, job, file] = require('node:worker_threads').workerData;
    require(jobs).createPool(job).then((pool) => pool.run(['spin', file]));`;
  const worker = new Worker(source, {
    eval: true,
    workerData: [require.resolve('../../jobs.js'), JOB, gate.file],
  });
  const pid = await gate.begun();
  await worker.terminate();
  await until(() => !isAlive(pid));
});

test("jobs that print go on when nothing reads the parent's output", async (t) => {
  const source = `
    for (let i = 0; i < 5; i++) await pool.run(['evaluate', "() => console.log('x'.repeat(1e6))"]);
    console.error('done');`;
  const { ended } = startParent(t, source, { isRead: false });
  assert.deepEqual(await ended, { status: 0, stdout: '', stderr: 'done\n' });
});
