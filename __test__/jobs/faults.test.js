'use strict';
// A job that goes wrong costs only itself.
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { CrashError, DeviceLostError, TimeoutError } = require('../../jobs.js');
const {
  assertDoubles,
  gateFor,
  inPool,
  isAlive,
  LIMIT,
  pidsOf,
  poolFor,
  until,
  warningsFor,
} = require('./kit.js');

test('an uncaptured GPU error fails the job that caused it, and no other', async (t) => {
  const pool = await poolFor(t);
  const subjects = {
    'that it did not wait for': ({ device, misuse }) => misuse(device, 'culprit'),
    'in a scope that it left open': ({ device, misuse }) => {
      device.pushErrorScope('validation');
      misuse(device, 'culprit');
    },
    'on a device of its own': async ({ misuse, newDevice }) => misuse(await newDevice(), 'culprit'),
  };
  for (const [name, subject] of Object.entries(subjects)) {
    const expected = { name: 'GPUValidationError', message: /^GPUDevice\.createBuffer.*"culprit"/s };
    await Promise.all([
      assertDoubles(pool),
      assert.rejects(inPool(pool, subject), expected, name),
      assertDoubles(pool),
    ]);
  }

  await inPool(pool, ({ device }) => device.pushErrorScope('validation'));
  const twice = ({ device, misuse }) => {
    for (const label of ['first', 'second']) misuse(device, label);
    throw new RangeError('so the sum is wrong');
  };
  const error = await inPool(pool, twice).catch((thrown) => thrown);
  assert.match(error.message, /"first".*\n {2}and then 1 more error$/s);
  assert.equal(error.cause.message, 'so the sum is wrong');

  const caught = async ({ device, misuse }) => {
    device.pushErrorScope('validation');
    misuse(device, 'expected');
    return (await device.popErrorScope()).message;
  };
  assert.match(await inPool(pool, caught), /"expected"/);
  assert.equal((await pool.statistics()).restarts, 0);
});

describe('the process is replaced, and the jobs around get their results, after', () => {
  const FAULTS = {
    'an endless loop': [['spin'], TimeoutError, /time limit of 4000 ms/],
    'a kill': [['kill'], CrashError, /process ended with (SIGKILL: something killed it|exit code 1)/],
    'process.exit()': [['evaluate', '() => process.exit(0)'], CrashError, /ended with exit code 0$/],
    'an exception in a timer': [
      ['evaluate', "() => new Promise(() => setTimeout(() => { throw new Error('stray'); }))"],
      CrashError,
      /uncaught exception: stray$/,
    ],
    'a rejection that it did not await': [
      ['evaluate', "() => void Promise.reject(new Error('floating'))"],
      CrashError,
      /unhandled rejection: floating$/,
    ],
    'a lost device': [['lose'], DeviceLostError, /device was lost: .*\n {2}adapter: /],
    "the loss of a library's device": [
      ['evaluate', 'async ({ lose, newDevice }) => void (await lose(await newDevice()))'],
      DeviceLostError,
      /device was lost/,
    ],
    'device.destroy()': [
      ['evaluate', '({ device }) => device.destroy()'],
      DeviceLostError,
      /fix: leave out device\.destroy/,
    ],
  };
  for (const [name, [data, Class, message]] of Object.entries(FAULTS)) {
    test(name, async (t) => {
      const pool = await poolFor(t, Class === TimeoutError ? { timeout: LIMIT } : {});
      const [pid] = await pidsOf(pool);
      const order = [];
      const good = (i) => pool.run(['echo', i]).then((result) => order.push(result));
      const [, error] = await Promise.all([
        good(0),
        pool.run(data).catch((thrown) => thrown),
        good(1),
        good(2),
      ]);
      assert.ok(error instanceof Class, error?.stack);
      assert.equal(error.name, Class.name);
      assert.match(error.message, message);
      assert.deepEqual(order, [0, 1, 2]);

      const { completed, failed, timedOut, restarts } = await pool.statistics();
      assert.deepEqual([completed, failed, timedOut, restarts], [3, 1, Number(Class === TimeoutError), 1]);
      await until(() => !isAlive(pid));
    });
  }
});

test('what a job leaves running is not charged to the next', async (t) => {
  const warnings = warningsFor(t);
  const pool = await poolFor(t);
  const unawaited = ({ device }) => {
    const module = device.createShaderModule({ code: '@compute @workgroup_size(1) fn main() {}' });
    device.createComputePipelineAsync({ layout: 'auto', compute: { module, entryPoint: 'other' } });
  };
  const branching = ({ device, misuse }) => {
    device.onuncapturederror = (event) => event.preventDefault();
    const loading = new Promise((resolve) => setTimeout(resolve, 100)).then(() => misuse(device, 'late'));
    return Promise.all([loading, Promise.reject(new Error('one branch'))]);
  };
  for (const [subject, message] of [
    [unawaited, /unhandled rejection: .*other/s],
    [branching, /^one branch$/],
  ]) {
    const [, innocent] = await Promise.all([
      assert.rejects(inPool(pool, subject), { message }),
      pool.run(['sleep', 300]),
    ]);
    assert.equal(innocent, 300);
  }
  assert.deepEqual(warnings, []);
});

test('an abort rejects with its reason, and replaces the process only of a job that has one', async (t) => {
  const pool = await poolFor(t);
  await assert.rejects(
    pool.run(['echo'], { signal: AbortSignal.abort('early') }),
    (reason) => reason === 'early',
  );
  const [running, queued] = [new AbortController(), new AbortController()];
  const gate = gateFor(t);
  const first = pool.run(['spin', gate.file], running);
  const second = pool.run(['kill'], queued);
  const third = assertDoubles(pool);
  const pid = await gate.begun();

  queued.abort();
  await assert.rejects(second, { name: 'AbortError' });
  assert.ok(isAlive(pid));
  running.abort(new RangeError('too late'));
  await assert.rejects(first, { name: 'RangeError', message: 'too late' });
  await third;
  await until(() => !isAlive(pid));
  assert.equal((await pool.statistics()).restarts, 1);
});

test('a process that ends between jobs costs none, and is replaced unasked', async (t) => {
  const warnings = warningsFor(t);
  const pool = await poolFor(t, { processesPerAdapter: 2 });
  const isWhole = async (restarts) => {
    const statistics = await pool.statistics();
    return statistics.restarts === restarts && statistics.processes.every(({ state }) => state === 'idle');
  };
  await inPool(pool, ({ device, lose }) => void process.once('message', () => lose(device)));
  await until(() => isWhole(1));
  assert.match(warnings.join('\n'), /^navigator-gpu: replacing a process on .*: the job's device was lost/);

  // The pool has yet to hear of it, and gives them these jobs, the large one in pieces.
  for (const pid of await pidsOf(pool)) process.kill(pid, 'SIGKILL');
  const large = new Uint8Array(2 ** 21).map((_, i) => i % 251);
  const [echoed] = await Promise.all([pool.run(['echo', large]), assertDoubles(pool)]);
  assert.deepEqual(echoed, large);
  await until(() => isWhole(3));
  assert.equal((await pool.statistics()).failed, 0);
});

test('no job waits for a replacement while another process is free', async (t) => {
  const gate = gateFor(t);
  const pool = await poolFor(t, { processesPerAdapter: 2, env: { HOLD_SETUP: gate.file } });
  gate.open();
  await assert.rejects(pool.run(['kill']), CrashError);
  await until(async () => (await pool.statistics()).restarts === 1);
  await Promise.all([1, 2, 3, 4].map((seed) => assertDoubles(pool, seed)));
  const states = (await pool.statistics()).processes.map(({ state }) => state);
  assert.deepEqual(states.sort(), ['idle', 'starting']);
});

test('a result that came in time counts, though the caller held its own thread past the limit', async (t) => {
  const pool = await poolFor(t, { timeout: LIMIT / 2 });
  const gate = gateFor(t);
  const result = pool.run(['wait', gate.file]);
  const pid = await gate.begun();
  await until(async () => (await pool.statistics()).processes[0].state === 'busy');
  await new Promise(setImmediate);
  gate.open();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LIMIT / 2 + 100);
  assert.equal(await result, pid);
});
