'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { STRESS, inChild } = require('./kit.js');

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

test('terminating 100 workers with work pending leaves no thread and no memory behind', async (t) => {
  const { grown, threads } = await inChild(async (kit, rounds) => {
    const work = async (kit, round) => {
      const device = await kit.newDevice();
      // Each worker leaves 8 MiB mapped, which would show if it were kept.
      const held = device.createBuffer({ size: 8 * kit.MiB, usage: GPUBufferUsage.MAP_WRITE });
      await held.mapAsync(GPUMapMode.WRITE);
      globalThis.range = new Uint8Array(held.getMappedRange()).fill(1);
      const pending = [
        () => kit.readback(device, kit.MiB).mapAsync(GPUMapMode.READ).then(pending),
        () => device.createComputePipelineAsync(kit.pipelineDescriptor(device, kit.shader())).then(pending),
        () =>
          kit
            .newDevice()
            .then((other) => other.destroy())
            .then(pending),
        () => {
          for (;;) kit.readback(device);
        },
      ][round % 4];
      setImmediate(pending);
    };
    const terminate = async (first, count) => {
      for (let round = first; round < first + count; round++) {
        const worker = kit.inWorker(work, round);
        await kit.resultOf(worker);
        await kit.sleep(round % 7);
        await worker.terminate();
      }
      await kit.eventually(() => kit.deviceThreads() === 0);
    };
    await terminate(0, 12);
    const [before, threads] = [kit.memory(), kit.threads().length];
    await terminate(12, rounds - 12);
    await kit.eventually(() => kit.threads().length <= threads);
    const grown = kit.memory() - before;
    await kit.assertWorks(await kit.newDevice());
    return { grown, threads };
  }, 100 * STRESS);
  t.diagnostic(`RSS grew by ${grown.toFixed(0)} MiB, with ${threads} threads`);
  assert.ok(grown < 200, `RSS grew by ${grown} MiB`);
});
