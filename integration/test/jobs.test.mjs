// The programs of servers.md, in a project that has installed the package.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { redisFor, start } from '../../__test__/jobs/redis.js';
import { at, node, projectWith, TARBALL } from './helpers.mjs';

const root = JSON.parse(readFileSync(at('../package.json')));
const page = readFileSync(at('../docs/servers.md'), 'utf8');
const PRINTED = '1 4 9\n';

async function projectOfManual(t, ...packages) {
  const cwd = await projectWith(t, '--ignore-scripts', TARBALL, ...packages);
  for (const [, source, name] of page.matchAll(/^```js\n(\/\/ (\w+\.mjs)\n.*?)^```/gms))
    writeFileSync(join(cwd, name), source);
  return cwd;
}

test('the pool needs nothing else installed, on each version of Node', async (t) => {
  const cwd = await projectOfManual(t);
  for (const version of [undefined, 22, 24])
    assert.equal(await node(['main.mjs'], { cwd, version }), PRINTED);
});

const [oldest] = /[\d.]+/.exec(root.peerDependencies.bullmq);
const PEERS = [
  [`bullmq@${oldest}`],
  ['bullmq', 'ioredis'].map((name) => `${name}@${root.devDependencies[name]}`),
];

for (const packages of PEERS) {
  test(`the worker serves the producer, with ${packages.join(' and ')}`, async (t) => {
    const cwd = await projectOfManual(t, ...packages);
    const env = { NAVIGATOR_GPU_REDIS: (await redisFor(t)).url };
    const command = join(cwd, 'node_modules/.bin/navigator-gpu');
    const worker = start(t, command, ['worker', 'job.mjs', '--queue', 'squares'], {
      cwd,
      env: { ...process.env, ...env },
    });
    await worker.says(/taking jobs/);
    assert.equal(await node(['producer.mjs'], { cwd, env }), PRINTED);
    worker.child.kill('SIGTERM');
    assert.equal(await worker.ended, 0, worker.output);
  });
}
