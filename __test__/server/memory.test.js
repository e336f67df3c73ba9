'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { STRESS, assertBelow, inChild } = require('./kit.js');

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

test('a destroyed buffer that is kept does not keep the memory that it left to another', async (t) => {
  const grown = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const contents = new Uint8Array(4 * kit.MiB).fill(1);
    const [before, kept] = [kit.memory(), []];
    for (let round = 0; round < 150; round++) {
      kept.push(kit.bufferWith(device, contents));
      kept.at(-1).destroy();
      kit.bufferWith(device, contents);
      await device.queue.onSubmittedWorkDone();
      await kit.collect();
    }
    return kept.length && kit.memory() - before;
  });
  // Half of what the successors take.
  assertBelow(t, 'growth', grown, 300);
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
