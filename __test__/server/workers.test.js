'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('node:test');
const { STRESS, inChild, root } = require('./kit.js');

test('the main thread and four workers use the addon at once', async () => {
  const results = await inChild(async (kit) => {
    const work = async (kit, seed) => {
      const device = await kit.newDevice();
      for (let round = 0; round < 5; round++) await kit.assertWorks(device, 100 * seed + round);
      const error = await kit.errorFrom(device, () =>
        device.createBuffer({ label: `#${seed}`, size: 4, usage: 0 }),
      );
      return error.message.match(/#\d/)[0];
    };
    return Promise.all([work(kit, 0), ...[1, 2, 3, 4].map((seed) => kit.resultOf(kit.inWorker(work, seed)))]);
  });
  assert.deepEqual(results, ['#0', '#1', '#2', '#3', '#4']);
});

test('a worker that alone uses the addon ends by itself, and another can follow', async () => {
  const codes = await inChild(async (kit) => {
    const codes = [];
    for (let round = 0; round < 2; round++) {
      const worker = kit.inWorker(async (kit) => {
        globalThis.device = await kit.newDevice();
        await kit.assertWorks(device);
      });
      codes.push(await new Promise((resolve) => worker.on('exit', resolve)));
    }
    return codes;
  });
  assert.deepEqual(codes, [0, 0]);
});

test('the addon stays loaded when the only thread that loaded it ends', () => {
  // Node unloads a worker's addons, and some of our threads outlive the worker.
  const work = `require('./index.js').gpu.requestAdapter().then((it) => it.requestDevice()).then((device) => {
    require('node:fs').writeSync(1, device.limits.maxBindGroups + ' ');
  })`;
  const script = `const run = () => new (require('node:worker_threads').Worker)(${JSON.stringify(work)}, { eval: true });
    run().on('exit', () => run().on('exit', () => setTimeout(console.log, 200, 'alive')));`;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--eval', script], {
    cwd: root,
    encoding: 'utf8',
  });
  assert.deepEqual([status, stdout], [0, '4 4 alive\n'], stderr);
});

test('the process exits cleanly while a terminated worker is still compiling', async () => {
  for (let round = 0; round < 3 * STRESS; round++) {
    const code = await inChild(
      async (kit, delay) => {
        const worker = kit.inWorker(async (kit) => {
          const device = await kit.newDevice();
          const record = kit.workload(device, kit.shader(100));
          kit.submit(device, (encoder) => record(encoder, 1));
        });
        await kit.resultOf(worker);
        await worker.terminate();
        await kit.sleep(delay);
        return 'terminated';
      },
      (round * 17) % 100,
    );
    assert.equal(code, 'terminated');
  }
});

test('workers can be terminated with work pending, and the process goes on', async () => {
  await inChild(async (kit) => {
    await require('./__test__/server/terminate-workers.js').terminateWorkers(8);
    await kit.assertWorks(await kit.newDevice());
  });
});
