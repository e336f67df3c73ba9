'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { MiB, STRESS, inChild } = require('./kit.js');

function assertBelow(t, what, mebibytes, bound) {
  t.diagnostic(`${what}: ${mebibytes.toFixed(0)} MiB`);
  assert.ok(mebibytes < bound, `${what}: ${mebibytes} MiB is not below ${bound}`);
}

test('100,000 or more encode-and-submit rounds with no yield grow RSS by under 200 MiB', async (t) => {
  const rounds = 100_000 * STRESS;
  const { grown, count } = await inChild(async (kit, rounds) => {
    const device = await kit.newDevice();
    const code = `@group(0) @binding(0) var<storage, read_write> count: u32;
      @compute @workgroup_size(1) fn main() { count++; }`;
    const counter = kit.bufferWith(device, new Uint32Array(1), GPUBufferUsage.STORAGE);
    const record = kit.workload(device, code, counter);
    kit.submit(device, (encoder) => record(encoder, 1));
    await device.queue.onSubmittedWorkDone();
    const before = kit.memory();
    for (let round = 1; round < rounds; round++) kit.submit(device, (encoder) => record(encoder, 1));
    const [count] = await kit.read(device, counter);
    return { grown: kit.memory('VmHWM') - before, count };
  }, rounds);
  assert.equal(count, rounds);
  assertBelow(t, 'growth', grown, 200);
});

test('sixty 64 MiB buffers that are dropped without destroy() peak under 1 GiB', async (t) => {
  const peak = await inChild(async (kit) => {
    const device = await kit.newDevice();
    for (let round = 0; round < 60; round++) {
      kit.readback(device, 64 * kit.MiB);
      await device.queue.onSubmittedWorkDone();
    }
    return kit.memory('VmHWM');
  });
  assertBelow(t, 'peak', peak, 1024);
});

test('a dropped bind group does not keep its dropped buffer in memory', async (t) => {
  const grown = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const layout = device.createBindGroupLayout({
      entries: [{ binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage' } }],
    });
    const before = kit.memory('VmSize');
    for (let round = 0; round < 30; round++) {
      const resource = device.createBuffer({ size: 64 * kit.MiB, usage: GPUBufferUsage.STORAGE });
      device.createBindGroup({ layout, entries: [{ binding: 0, resource }] });
      await device.queue.onSubmittedWorkDone();
    }
    await kit.eventually(() => kit.api.statistics(device).bufferBytes <= 64 * kit.MiB);
    await kit.assertWorks(device);
    return kit.memory('VmSize') - before;
  });
  assertBelow(t, 'growth of the address space', grown, 960);
});

for (const [kind, usage] of [
  ['valid', GPUBufferUsage.VERTEX],
  ['invalid', 0],
]) {
  test(`${kind} buffers that are filled at creation and destroyed, with no yield, do not pile up`, async (t) => {
    const peak = await inChild(async (kit, usage) => {
      const device = await kit.newDevice();
      device.pushErrorScope('validation');
      for (let round = 0; round < 200; round++) {
        const buffer = device.createBuffer({ size: 8 * kit.MiB, usage, mappedAtCreation: true });
        new Uint8Array(buffer.getMappedRange()).fill(1);
        buffer.unmap();
        buffer.destroy();
      }
      await device.queue.onSubmittedWorkDone();
      return kit.memory('VmHWM');
    }, usage);
    // Half of the 1,600 MiB that pass through.
    assertBelow(t, 'peak', peak, 800);
  });
}

test('a small queued write does not keep a destroyed resource in memory', async (t) => {
  const grown = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const before = kit.memory('VmSize');
    for (let round = 0; round < 20; round++) {
      const texture = device.createTexture({
        size: [2048, 2048, 4],
        format: 'rgba8unorm',
        usage: GPUTextureUsage.COPY_DST,
      });
      device.queue.writeTexture({ texture }, new Uint8Array(4), {}, [1, 1]);
      texture.destroy();
      // A round trip to the device that submits nothing.
      await kit.errorFrom(device, () => {});
    }
    await kit.eventually(() => kit.api.statistics(device).submissionsInFlight === 0);
    return kit.memory('VmSize') - before;
  });
  assertBelow(t, 'growth of the address space', grown, 640);
});

test('a small queued write does not keep a dropped buffer in memory', async (t) => {
  const grown = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const before = kit.memory('VmSize');
    for (let round = 0; round < 30; round++) {
      const buffer = device.createBuffer({ size: 64 * kit.MiB, usage: GPUBufferUsage.COPY_DST });
      device.queue.writeBuffer(buffer, 0, new Uint8Array(4));
      // A round trip to the device that submits nothing.
      await kit.errorFrom(device, () => {});
    }
    await kit.eventually(() => kit.api.statistics(device).bufferBytes <= 64 * kit.MiB);
    await kit.errorFrom(device, () => {});
    return kit.memory('VmSize') - before;
  });
  assertBelow(t, 'growth of the address space', grown, 960);
});

test('once onSubmittedWorkDone() resolves, no write is left to hold a dropped buffer', async () => {
  await inChild(async (kit) => {
    const device = await kit.newDevice();
    const descriptor = { size: 256 * kit.MiB, usage: GPUBufferUsage.COPY_DST };
    const buffers = [0, 1].map(() => device.createBuffer(descriptor));
    for (const index of [0, 1]) device.queue.writeBuffer(buffers[index], 0, new Uint8Array(4));
    await device.queue.onSubmittedWorkDone();
    const held = kit.memory('VmSize');
    buffers.length = 0;
    await kit.eventually(() => kit.memory('VmSize') < held - 128);
    // A device that had been collected would free the buffer too.
    await kit.assertWorks(device);
  });
});

test('150,000 writes of one texel, with no submit(), do not pile up', async (t) => {
  const { grown, last } = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.COPY_SRC;
    const texture = device.createTexture({ size: [1], format: 'r32uint', usage });
    const buffer = kit.bufferWith(device, new Uint32Array(1));
    await device.queue.onSubmittedWorkDone();
    const before = kit.memory();
    for (let round = 1; round <= 150_000; round++) {
      device.queue.writeTexture({ texture }, Uint32Array.of(round), {}, [1]);
    }
    kit.submit(device, (encoder) => encoder.copyTextureToBuffer({ texture }, { buffer }, [1]));
    const [last] = await kit.read(device, buffer);
    return { grown: kit.memory('VmHWM') - before, last };
  });
  assert.equal(last, 150_000);
  assertBelow(t, 'growth', grown, 200);
});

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

for (const method of ['writeBuffer', 'writeTexture']) {
  test(`a producer that outruns the GPU with ${method}() is held back, and its worker can still be terminated`, async (t) => {
    const { written, queued } = await inChild(async (kit, method) => {
      const progress = new Int32Array(new SharedArrayBuffer(8));
      const produce = async (kit, method) => {
        const progress = require('node:worker_threads').workerData;
        const device = await kit.newDevice();
        const data = new Uint8Array(4 * kit.MiB);
        const buffer = kit.bufferWith(device, data);
        const texture = device.createTexture({
          size: [1024, 1024],
          format: 'r32uint',
          usage: GPUTextureUsage.COPY_DST,
        });
        const args = {
          writeBuffer: [buffer, 0, data],
          writeTexture: [{ texture }, data, { bytesPerRow: 4096 }, texture],
        }[method];
        kit.occupy(device);
        for (; progress[0] < 1024; progress[0] += 4) {
          device.queue[method](...args);
          progress[1] = Math.max(progress[1], kit.api.statistics(device).queuedBytes);
        }
      };
      const worker = kit.inWorker(produce, method, { workerData: progress });
      await kit.eventually(() => progress[0] >= 64, { collecting: false });
      // The GPU never gets to the writes, so the producer must come to a stop.
      for (let last; last !== progress[0]; await kit.sleep(500)) last = progress[0];
      await worker.terminate();
      return { written: progress[0], queued: progress[1] };
    }, method);
    assertBelow(t, 'accepted', written, 64 + 256 + 32);
    assertBelow(t, 'queued', queued / MiB, 64 + 8);
  });
}

test('a flood of uncaptured errors is cut short while the script does not yield', async () => {
  const { heard, printed } = await inChild(async (kit) => {
    const device = await kit.newDevice();
    let [heard, printed] = [0, 0];
    console.error = () => printed++;
    device.onuncapturederror = () => void heard++;
    const encoder = device.createCommandEncoder();
    encoder.finish();
    for (let round = 0; round < 50_000; round++) encoder.popDebugGroup();
    device.queue.submit([]);
    while (kit.api.statistics(device).queuedBytes > 0)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    await kit.assertWorks(device);
    return { heard, printed };
  });
  assert.ok(heard > 9000 && heard < 12_000, `${heard} events`);
  assert.equal(printed, 3);
});
