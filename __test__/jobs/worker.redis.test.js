'use strict';
// `navigator-gpu worker`, with plain BullMQ as its producer.
const assert = require('node:assert/strict');
const { readFileSync, writeFileSync } = require('node:fs');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { Redis } = require('ioredis');
const { decode, encode } = require('../../jobs.js');
const { gateFor, isAlive, JOB, moduleFor, until } = require('./kit.js');
const { BIN, finished, PASSWORD, redisFor, start, startWorker } = require('./redis.js');

const SECRET = /open(\/|%2F)ses/i;

test('binary data and results survive the trip, up to the stated size', async (t) => {
  const { url, queue } = await redisFor(t);
  const variables = moduleFor(t, `NAVIGATOR_GPU_REDIS=${url}`, '.env');
  start(t, process.execPath, ['--env-file', variables, BIN, 'worker', JOB, '--queue', 'gpu']);
  const run = async (data) => finished(queue, await queue.add('job', data, { attempts: 3 }));

  assert.deepEqual(
    decode((await run(encode(['double', Uint32Array.of(1, 2)]))).returnvalue),
    Uint32Array.of(2, 4),
  );
  assert.deepEqual((await run(['echo', { plain: [1] }])).returnvalue, { plain: [1] });
  assert.equal((await run(['evaluate', '() => process.env.NAVIGATOR_GPU_REDIS'])).returnvalue, null);
  const large = Buffer.alloc(24 * 2 ** 20 - 100, 'large');
  assert.ok(large.equals(decode((await run(encode(['echo', large]))).returnvalue)));

  const refusals = [
    [['evaluate', '() => new Uint8Array(24 * 2 ** 20)'], /^the job's result takes over 33554432 bytes/],
    [['echo', 'x'.repeat(2 ** 25)], /^the job's data takes over 33554432 bytes/],
    [['echo', { $encoded: 'Float32Array', value: 'AAAA' }], /not a multiple of 4/],
  ];
  for (const [data, message] of refusals) {
    const { failedReason, attemptsMade } = await run(data);
    assert.match(failedReason, message);
    assert.equal(attemptsMade, 1, 'another attempt would do no better');
  }
});

test("BullMQ's priorities and retries work, and each failure has its reason", async (t) => {
  const { url, queue } = await redisFor(t);
  const add = (data, options) => queue.add('job', data, options);
  const prioritized = await Promise.all(
    [3, 1, 2].map((priority) => add(['evaluate', '() => String(process.hrtime.bigint())'], { priority })),
  );
  const worker = await startWorker(t, url, { args: ['--timeout', '4'] }).isReady();
  const [third, first, second] = await Promise.all(
    prioritized.map(async (job) => BigInt((await finished(queue, job)).returnvalue)),
  );
  assert.ok(first < second && second < third);

  const faults = [
    [['endlessShader'], /time limit of 4000 ms/, 1],
    [['kill'], /ended with SIGKILL/, 2],
    [['lose'], /device was lost/, 2],
    [['evaluate', "({ device, misuse }) => misuse(device, 'culprit')"], /"culprit"/, 2],
    [['evaluate', '() => Promise.reject(null)'], /^null$/, 2],
    [
      ['evaluate', "() => { throw Object.assign(new Error('later'), { name: 'DelayedError' }); }"],
      /^later$/,
      2,
    ],
    [['evaluate', "() => { throw new Error('bullmq:rateLimitExceeded'); }"], /^the job threw bullmq:/, 2],
    [['evaluate', "() => { throw new Error('x'.repeat(1e6)); }"], /^x{16384}$/, 1],
    [['evaluate', "() => { throw new Error('\\x1b[2J'); }"], /\[2J$/, 1],
  ];
  for (const [data, message, attempts] of faults) {
    const { failedReason, attemptsMade } = await finished(queue, await add(data, { attempts }));
    assert.match(failedReason, message);
    assert.equal(attemptsMade, attempts);
  }
  const final = "() => { throw Object.assign(new Error('final'), { name: 'UnrecoverableError' }); }";
  assert.equal((await finished(queue, await add(['evaluate', final], { attempts: 5 }))).attemptsMade, 1);
  await worker.says(/failed: UnrecoverableError: final/);
  assert.match(worker.output, /job 4 failed: TimeoutError: /);
  assert.ok(!worker.output.includes('\x1b'), "a job's input does not drive the terminal");
});

test('SIGTERM finishes the jobs in hand, and takes no other', async (t) => {
  const { url, queue } = await redisFor(t);
  const worker = await startWorker(t, url, { args: ['--processes', '2'] }).isReady();
  const gates = [gateFor(t), gateFor(t)];
  const jobs = await queue.addBulk(
    [...gates.map(({ file }) => ['wait', file]), ['echo']].map((data) => ({ name: 'job', data })),
  );
  const pids = [await gates[0].begun(), await gates[1].begun()];
  worker.child.kill('SIGTERM');
  await worker.says(/SIGTERM: finishing the jobs in hand/);
  for (const gate of gates) gate.open();
  assert.equal(await worker.ended, 0, worker.output);
  assert.deepEqual(await Promise.all(jobs.map((job) => job.getState())), [
    'completed',
    'completed',
    'waiting',
  ]);
  assert.deepEqual(pids.filter(isAlive), []);
});

test('it waits for a Redis that is down, and SIGTERM ends it then too', async (t) => {
  const redis = await redisFor(t);
  const [idle, busy] = [
    startWorker(t, redis.url, { args: ['--prefix', 'other'] }),
    startWorker(t, redis.url),
  ];
  await Promise.all([idle.isReady(), busy.isReady()]);
  const gate = gateFor(t);
  await redis.queue.add('job', ['wait', gate.file]);
  await gate.begun();
  await redis.kill();

  const [early, patient] = [startWorker(t, redis.url), startWorker(t, redis.url)];
  const all = [early, idle, busy, patient];
  await Promise.all(
    all.map((worker) => worker.says(/waiting for redis:\/\/127\.0\.0\.1:\d+: .*ECONNREFUSED/)),
  );
  for (const worker of [early, idle, busy]) worker.child.kill('SIGTERM');
  gate.open();
  assert.deepEqual([await early.ended, await idle.ended, await busy.ended], [0, 0, 1]);
  assert.match(busy.output, /did not take the last results, so those jobs will run again\n$/);

  await redis.start();
  await patient.isReady();
  assert.equal(patient.output.match(/waiting for/g).length, 1);
  for (const { output } of all) assert.doesNotMatch(output, SECRET);
});

test('the password is in no message and no command line', async (t) => {
  const { url } = await redisFor(t);
  const worker = await startWorker(t, url).isReady();
  assert.match(
    readFileSync(`/proc/${worker.child.pid}/cmdline`, 'utf8'),
    /^navigator-gpu worker .*--queue gpu\0*$/,
  );

  const refusals = [
    [url.replace('@127', '2@127'), /WRONGPASS/],
    [url.replace(/:open.*@/, ''), /NOAUTH/],
    [`${url}/99`, /DB index is out of range/],
  ];
  for (const [wrong, message] of refusals) {
    const refused = startWorker(t, wrong);
    assert.equal(await refused.ended, 1, refused.output);
    assert.match(refused.output, message);
    assert.doesNotMatch(refused.output, SECRET);
  }

  // Redis quotes the arguments of a command that it does not know.
  const odd = await redisFor(t, ['--rename-command', 'AUTH', '', '--rename-command', 'HELLO', '']);
  const confused = await startWorker(t, odd.url).says(/unknown command|NOAUTH/);
  assert.ok(!confused.output.includes(PASSWORD), confused.output);
});

test('while Redis refuses to write, it says so once and asks seldom, and then goes on', async (t) => {
  const { url, queue } = await redisFor(t);
  const job = await queue.add('job', ['echo', 7]);
  const admin = new Redis(url).on('error', () => {});
  t.after(() => admin.disconnect());
  await admin.config('SET', 'min-replicas-to-write', 1);
  const worker = await startWorker(t, url).says(/NOREPLICAS/);
  const refusals = async () => Number(/NOREPLICAS:count=(\d+)/.exec(await admin.info('errorstats'))[1]);
  const before = await refusals();
  await sleep(500);
  assert.ok((await refusals()) < before + 20);
  await admin.config('SET', 'min-replicas-to-write', 0);
  assert.equal((await finished(queue, job)).returnvalue, 7);
  const lines = worker.output.split('\n');
  assert.equal(new Set(lines).size, lines.length, worker.output);

  const gate = gateFor(t);
  const { id } = await queue.add('job', ['wait', gate.file]);
  await gate.begun();
  await admin.config('SET', 'min-replicas-to-write', 1);
  gate.open();
  await worker.says(new RegExp(`did not take the outcome of job ${id}, so that may run again`));
});

test('a worker whose pool cannot start again gives its job back, and exits', async (t) => {
  const { url, queue } = await redisFor(t);
  const { file: BROKEN } = gateFor(t);
  const worker = await startWorker(t, url, { env: { BROKEN } }).isReady();
  writeFileSync(BROKEN, '');
  await queue.addBulk(['kill', 'echo', 'echo'].map((act) => ({ name: 'job', data: [act] })));
  assert.equal(await worker.ended, 1);
  assert.match(worker.output, /the weights are missing\n$/);
  assert.deepEqual(await queue.getJobCounts('failed', 'active', 'wait'), { failed: 1, active: 0, wait: 2 });
  assert.deepEqual(
    (await queue.getWaiting()).map(({ attemptsMade }) => attemptsMade),
    [0, 0],
  );
});

test('three workers finish 1,000 jobs while one is killed and Redis is restarted', async (t) => {
  const redis = await redisFor(t);
  const { queue } = redis;
  const workers = await Promise.all([1, 2, 3].map(() => startWorker(t, redis.url).isReady()));
  const inputOf = (i) => Uint32Array.from({ length: 1 + (i % 50) }, (_, j) => 1000 * i + j);
  const jobs = await queue.addBulk(
    Array.from({ length: 1000 }, (_, i) => ({ name: 'job', data: encode(['doubleSlowly', inputOf(i)]) })),
  );
  const reach = (count) => until(async () => (await queue.getCompletedCount()) >= count);

  await reach(200);
  workers[0].child.kill('SIGKILL');
  await reach(500);
  const { wait } = await queue.getJobCounts('wait');
  await redis.kill();
  assert.ok(wait > 0, 'Redis went with work to do');
  await Promise.all(workers.slice(1).map((worker) => worker.says(/waiting for/)));
  await redis.start();

  await until(async () => (await queue.getJobCountByTypes('completed', 'failed')) === jobs.length);
  const done = await Promise.all(jobs.map(({ id }) => queue.getJob(id)));
  assert.deepEqual(
    done.map(({ failedReason, returnvalue }) => failedReason ?? decode(returnvalue)),
    jobs.map((_, i) => inputOf(i).map((value) => 2 * value)),
  );
  const again = done.filter(({ attemptsStarted }) => attemptsStarted > 1).length;
  t.diagnostic(`${wait} jobs were waiting when Redis was killed, and ${again} were started twice`);
  assert.ok(again > 0, 'the worker was killed with a job in hand');

  for (const worker of workers.slice(1)) {
    await worker.says(/connected to/);
    worker.child.kill('SIGTERM');
    assert.equal(await worker.ended, 0, worker.output);
    assert.doesNotMatch(worker.output, SECRET);
  }
});
