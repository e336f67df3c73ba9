'use strict';
// `navigator-gpu worker`, as far as it goes with no Redis.
const assert = require('node:assert/strict');
const { cpSync } = require('node:fs');
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { test } = require('node:test');
const { folderFor, root } = require('../helpers.js');
const { JOB, moduleFor } = require('./kit.js');
const { freePort, startCommand, startWorker } = require('./redis.js');

const URL_WITH_SECRET = 'redis://user:s3cret@127.0.0.1:1';

test('a wrong command line is refused, and no mistake in it gets the password printed', async (t) => {
  const good = ['worker', JOB, '--queue', 'gpu', '--redis', URL_WITH_SECRET];
  const withUrl = (url) => [[...good, '--redis', url], /URL of Redis is not of the form/];
  const mistakes = [
    [['worker', JOB, '--queue', 'gpu'], /needs --redis URL, or the variable NAVIGATOR_GPU_REDIS/],
    [['worker', JOB, '--redis', URL_WITH_SECRET], /needs --queue NAME/],
    [['worker', JOB, URL_WITH_SECRET], /takes the path of one JOB/],
    [[URL_WITH_SECRET], /no command 'redis:\/\/\*\*\*127/],
    [[...good, '--queue', URL_WITH_SECRET], /no colon/],
    [[...good, '--timeout', URL_WITH_SECRET], /--timeout is .*, not a number of seconds/],
    [[...good, '--adapter', URL_WITH_SECRET], /--adapter needs/],
    [[...good, '--processes=0'], /--processes is '0'/],
    [[...good, `--redis:${URL_WITH_SECRET}`], /Unknown option/],
    ...[
      'user:s3cret@127.0.0.1',
      'redis://:s3cret#@127.0.0.1',
      'redis://s3cret:1/2@127.0.0.1',
      'redis://:s3cret%@127.0.0.1',
    ].map(withUrl),
  ];
  for (const [args, message] of mistakes) {
    const command = startCommand(t, args, { env: { ...process.env, NAVIGATOR_GPU_REDIS: '' } });
    assert.equal(await command.ended, 2, command.output);
    assert.match(command.output, message);
    assert.doesNotMatch(command.output, /s3cret/);
  }
});

test('without BullMQ, it says what to install', (t) => {
  const folder = folderFor(t);
  for (const name of ['bin', 'lib']) cpSync(join(root, name), join(folder, name), { recursive: true });
  const args = ['bin/navigator-gpu.js', 'worker', 'job.mjs', '--queue', 'gpu', '--redis', URL_WITH_SECRET];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  const message =
    'navigator-gpu: worker needs the package bullmq, which is not installed\n  fix: npm install bullmq ioredis\n';
  assert.deepEqual([status, stderr], [1, message]);
});

test('a module that does not load ends it with the cause', async (t) => {
  const job = moduleFor(t, "throw new Error('no weights');");
  const worker = startWorker(t, `redis://127.0.0.1:${await freePort()}`, { job });
  assert.equal(await worker.ended, 1);
  assert.match(worker.output, /job\.mjs did not start on .*: no weights\n$/);
});
