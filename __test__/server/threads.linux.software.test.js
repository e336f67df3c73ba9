'use strict';
// No thread outlives what it was for. A card's driver may allow too few devices for these.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { STRESS, assertBelow, inChild, printedBy } = require('./kit.js');

test('500 dropped devices are collected unasked, and leave no threads', async (t) => {
  const { most, grown } = await inChild(async (kit) => {
    const drop = async (count) => {
      let most = 0;
      for (let round = 0; round < count; round++) {
        await (await kit.newDevice()).queue.onSubmittedWorkDone();
        if (round % 10 === 0) most = Math.max(most, kit.deviceThreads());
      }
      await kit.eventually(() => kit.deviceThreads() === 0);
      return most;
    };
    await drop(20);
    const [before, threads] = [kit.memory(), kit.threads().length];
    const most = await drop(480);
    await kit.eventually(() => kit.threads().length <= threads);
    return { most, grown: kit.memory() - before };
  });
  t.diagnostic(`at most ${most} device threads`);
  assert.ok(most < 150, `${most} device threads at once`);
  assertBelow(t, 'growth', grown, 200);
});

test('terminating 100 workers with work pending leaves no thread and no memory behind', async (t) => {
  const { grown, threads } = await inChild(async (kit, rounds) => {
    const terminate = async (count) => {
      await require('./__test__/server/terminate-workers.js').terminateWorkers(count);
      await kit.eventually(() => kit.deviceThreads() === 0);
    };
    await terminate(12);
    const [before, threads] = [kit.memory(), kit.threads().length];
    await terminate(rounds - 12);
    await kit.eventually(() => kit.threads().length <= threads);
    const grown = kit.memory() - before;
    await kit.assertWorks(await kit.newDevice());
    return { grown, threads };
  }, 100 * STRESS);
  t.diagnostic(`RSS grew by ${grown.toFixed(0)} MiB, with ${threads} threads`);
  assert.ok(grown < 200, `RSS grew by ${grown} MiB`);
});

test("a device that waits for another's canvas ends with its worker", async () => {
  const left = await printedBy(async (kit) => {
    const worker = kit.inWorker(async (kit) => {
      const [busy, waiting] = [await kit.newDevice(), await kit.newDevice()];
      const context = new OffscreenCanvas(1, 1).getContext('webgpu');
      context.configure({ device: busy, format: 'rgba8unorm' });
      context.getCurrentTexture();
      kit.occupy(busy);
      const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
      const texture = waiting.createTexture({ size: [1], format: 'rgba8unorm', usage });
      waiting.queue.copyExternalImageToTexture({ source: context.canvas }, { texture }, [1]);
      await kit.sleep(200);
    });
    await kit.resultOf(worker);
    await worker.terminate();
    const devices = () => kit.threads().filter((name) => name === 'gpu-device').length;
    await kit.eventually(() => devices() < 2);
    return devices();
  });
  assert.equal(left, 1);
});
