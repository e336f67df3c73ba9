'use strict';
// A pool in which nothing goes wrong.
const assert = require('node:assert/strict');
const { getEventListeners } = require('node:events');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { listAdapters } = require('../../index.js');
const jobs = require('../../jobs.js');
const { assertDoubles, gateFor, inPool, isAlive, JOB, LIMIT, pidsOf, poolFor, until } = require('./kit.js');

const { createPool, QueueFullError } = jobs;

test('require and import give the same objects', async () => {
  const { default: _, 'module.exports': __, ...imported } = await import('navigator-gpu/jobs');
  assert.deepEqual(imported, { ...require('navigator-gpu/jobs') });
});

test('by default there is a process for each GPU, or one on software, and setup runs once in each', async (t) => {
  const pool = await createPool(pathToFileURL(JOB));
  t.after(() => pool.close());
  const { description, isFallbackAdapter } = (await navigator.gpu.requestAdapter()).info;
  const { processes } = await pool.statistics();
  assert.ok(description.startsWith(processes[0].adapter));
  if (isFallbackAdapter) assert.equal(processes.length, 1);

  await Promise.all(Array.from({ length: 50 }, (_, i) => assertDoubles(pool, i)));
  const { pid, setups, adapter, navigator: ownChoice } = await pool.run(['describe']);
  assert.ok(processes.some((each) => each.pid === pid) && pid !== process.pid);
  assert.deepEqual([setups, ownChoice], [1, adapter]);
});

test('options set the adapters and the processes on each, and navigator.gpu there gives that adapter', async (t) => {
  const wanted = process.env.NAVIGATOR_GPU_BACKEND;
  const adapters = (await listAdapters()).filter(({ backend }) => !wanted || backend === wanted);
  const pool = await poolFor(t, { adapters: [adapters[0], adapters.at(-1).flag], processesPerAdapter: 2 });
  const names = [adapters[0].name, adapters.at(-1).name];
  const { processes } = await pool.statistics();
  assert.deepEqual(
    processes.map(({ adapter }) => adapter),
    [...names, ...names],
  );

  // All four run at once, or no gate would open.
  const gates = processes.map(() => gateFor(t));
  const waits = gates.map(({ file }) => pool.run(['wait', file]));
  const pids = await Promise.all(gates.map(({ begun }) => begun()));
  for (const [index, gate] of gates.entries()) {
    gate.open();
    await waits[index];
    const found = await pool.run(['describe']);
    const { adapter } = processes.find(({ pid }) => pid === found.pid);
    assert.ok(found.adapter.startsWith(adapter) && found.navigator === found.adapter);
  }
  assert.equal(new Set(pids).size, 4);
});

test('beyond the bound on the queue, run rejects at once, and the pool reports its depth', async (t) => {
  const pool = await poolFor(t, { maxQueue: 2 });
  await inPool(pool, ({ device, state }) => {
    state.kept = device.createBuffer({ size: 1024, usage: GPUBufferUsage.STORAGE });
  });
  const gate = gateFor(t);
  const accepted = [pool.run(['wait', gate.file]), pool.run(['echo', 1]), pool.run(['echo', 2])];
  await assert.rejects(pool.run(['echo', 3]), QueueFullError);

  const pid = await gate.begun();
  const { processes, ...counts } = await until(async () => {
    const statistics = await pool.statistics();
    return statistics.processes[0].state === 'busy' && statistics.processes[0].device && statistics;
  });
  assert.deepEqual(counts, {
    queued: 2,
    running: 1,
    completed: 1,
    failed: 0,
    timedOut: 0,
    refused: 1,
    restarts: 0,
  });
  const [{ state, device }] = processes;
  assert.deepEqual(
    [state, device.bufferBytes, device.objects.GPUBuffer, device.lost],
    ['busy', 1024, 1, false],
  );

  gate.open();
  assert.deepEqual(await Promise.all(accepted), [pid, 1, 2]);
  assert.equal(await pool.run(['echo', 4]), 4);
});

test('the time limit counts neither the wait in the queue nor setup', async (t) => {
  const pool = await poolFor(t, { timeout: LIMIT / 2, env: { SETUP_MS: String(LIMIT / 2 + 100) } });
  const naps = Array(12).fill(LIMIT / 20);
  assert.deepEqual(await Promise.all(naps.map((ms) => pool.run(['sleep', ms]))), naps);
});

test('jobs can share a signal, and leave no listener on it', async (t) => {
  const pool = await poolFor(t);
  const { signal } = new AbortController();
  const results = Promise.all(Array.from({ length: 20 }, (_, i) => pool.run(['echo', i], { signal })));
  assert.equal(getEventListeners(signal, 'abort').length, 1);
  assert.equal((await results)[19], 19);
  assert.equal(getEventListeners(signal, 'abort').length, 0);
});

test('close finishes the jobs that it has, refuses others, and leaves no process', async (t) => {
  const pool = await poolFor(t, { processesPerAdapter: 2 });
  const pids = await pidsOf(pool);
  const results = Promise.all([50, 60, 70].map((ms) => pool.run(['sleep', ms])));
  const closed = pool[Symbol.asyncDispose]();
  await assert.rejects(pool.run(['echo']), { name: 'InvalidStateError', message: 'run: the pool is closed' });
  await Promise.all([closed, pool.close()]);
  assert.deepEqual([await results, pids.filter(isAlive)], [[50, 60, 70], []]);
  assert.deepEqual((await pool.statistics()).processes, []);
});

test('close by force aborts a job that never ends, and those behind it', async (t) => {
  const pool = await poolFor(t, { timeout: Infinity });
  const gate = gateFor(t);
  const outcomes = Promise.allSettled([pool.run(['spin', gate.file]), pool.run(['echo'])]);
  const pid = await gate.begun();
  assert.deepEqual((await pool.statistics()).processes[0].device, null);
  await Promise.all([pool.close(), pool.close({ force: true })]);
  assert.deepEqual(
    (await outcomes).map(({ reason }) => reason.name),
    ['AbortError', 'AbortError'],
  );
  assert.equal(isAlive(pid), false);
});

test('wrong arguments are refused by name', async (t) => {
  const refusals = [
    [[], /^createPool: module is undefined, and must be a path, or a file: URL/],
    [['https://example.com/job.mjs'], /module is 'https:/],
    [[JOB, 5000], /options is 5000, and must be an object, such as \{ timeout \}/],
    [[JOB, { timeOut: 1 }], /no option "timeOut"\n {2}fix: did you mean 'timeout'\?/],
    ...[0, -1, Number.NaN, '5', 2 ** 31].map((timeout) => [
      [JOB, { timeout }],
      /timeout is .*, and must be a number of milli/,
    ]),
    ...[[], 'nvidia', [0]].map((adapters) => [[JOB, { adapters }], /adapters is .*, and must be an array/]),
    [
      [JOB, { processesPerAdapter: 1.5 }],
      /processesPerAdapter is 1.5, and must be a whole number from 1 to 64/,
    ],
    [[JOB, { maxQueue: -1 }], /maxQueue is -1/],
  ];
  for (const [args, message] of refusals)
    await assert.rejects(createPool(...args), { name: 'TypeError', message });

  const pool = await poolFor(t);
  const controller = new AbortController();
  await assert.rejects(pool.run(1, controller.signal), /run: options is .* such as \{ signal \}/s);
  await assert.rejects(pool.run(1, { signal: controller }), /run: signal is .* an AbortSignal/s);
  await assert.rejects(pool.run(1, { timeout: 5 }), /run: there is no option "timeout"/);
});
