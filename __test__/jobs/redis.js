'use strict';
// A real redis-server on loopback, and `navigator-gpu worker` beside it.

const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { createServer } = require('node:net');
const { Queue } = require('bullmq');
const { folderFor } = require('../helpers.js');
const { JOB, until } = require('./kit.js');

const BIN = require.resolve('../../bin/navigator-gpu.js');

/** It has to be percent-encoded in a URL. */
const PASSWORD = 'open/ses@me';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a program for the length of test `t`. `says` waits for some of its output, and `ended` gives its exit code. */
function start(t, program, args, options) {
  const child = spawn(program, args, options);
  t.after(() => child.kill('SIGKILL'));
  const started = { child, output: '', hasEnded: false };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      started.output += text;
    });
  }
  started.ended = once(child, 'close')
    .then(([code, signal]) => code ?? signal)
    .finally(() => {
      started.hasEnded = true;
    });
  started.says = async (pattern) => {
    await until(() => pattern.test(started.output) || started.hasEnded);
    if (!pattern.test(started.output))
      throw new Error(`ended with ${await started.ended} before ${pattern}:\n${started.output}`);
    return started;
  };
  return started;
}

/** A Redis that has each write on disk before it answers, and the producer of a queue on it. */
async function redisFor(t, flags = []) {
  let queue;
  let server;
  // These come before the folder's removal.
  t.after(() => queue?.disconnect());
  t.after(() => server?.child.kill('SIGKILL') && server.ended);
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', port, '--requirepass', PASSWORD, '--dir', folderFor(t)];
  const redis = {
    url: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`,
    get queue() {
      queue ??= new Queue('gpu', { connection: { url: this.url, maxRetriesPerRequest: null } }).on(
        'error',
        () => {},
      );
      return queue;
    },
    async start() {
      server = start(t, 'redis-server', [
        ...args,
        '--appendonly',
        'yes',
        '--appendfsync',
        'always',
        '--save',
        '',
        ...flags,
      ]);
      await server.says(/Ready to accept connections/);
    },
    kill: () => server.child.kill('SIGKILL') && server.ended,
  };
  await redis.start();
  return redis;
}

const startCommand = (t, args, options) => start(t, process.execPath, [BIN, ...args], options);

/** A worker on the queue of `redisFor`, which is ready when `isReady()` resolves. */
function startWorker(t, url, { args = [], env, job = JOB } = {}) {
  const worker = startCommand(t, ['worker', job, '--redis', url, '--queue', 'gpu', ...args], {
    env: { ...process.env, ...env },
  });
  return Object.assign(worker, { isReady: () => worker.says(/taking jobs from the queue gpu/) });
}

/** The job as Redis has it, once it has completed or failed for good. */
const finished = (queue, { id }) =>
  until(async () => {
    const state = await queue.getJobState(id);
    return (state === 'completed' || state === 'failed') && queue.getJob(id);
  });

module.exports = { BIN, finished, freePort, PASSWORD, redisFor, start, startCommand, startWorker };
