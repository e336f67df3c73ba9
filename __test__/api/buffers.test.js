'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const ramp = (words) => Uint32Array.from({ length: words }, (_, i) => i * 7 + 1);

// A small range is a copy and a large one is the mapped memory itself.
for (const words of [4, 2 ** 16]) {
  for (const usage of ['STORAGE', 'MAP_WRITE']) {
    test(`${words} words written to a ${usage} buffer mapped at creation arrive`, async (t) => {
      const device = await deviceFor(t);
      const descriptor = {
        size: words * 4,
        usage: GPUBufferUsage[usage] | GPUBufferUsage.COPY_SRC,
        mappedAtCreation: true,
      };
      const buffer = device.createBuffer(descriptor);
      const range = buffer.getMappedRange();
      new Uint32Array(range).set(ramp(words));
      buffer.unmap();
      assert.equal(range.byteLength, 0);
      assert.deepEqual(await read(device, buffer), ramp(words));
    });
  }

  test(`${words} words written through mapAsync arrive at their offset`, async (t) => {
    const device = await deviceFor(t);
    const buffer = device.createBuffer({
      size: 8 + words * 4,
      usage: GPUBufferUsage.MAP_WRITE | GPUBufferUsage.COPY_SRC,
    });
    const mapped = buffer.mapAsync(GPUMapMode.WRITE, 8);
    assert.equal(buffer.mapState, 'pending');
    await mapped;
    assert.equal(buffer.mapState, 'mapped');
    new Uint32Array(buffer.getMappedRange(8)).set(ramp(words));
    buffer.unmap();
    assert.deepEqual(await read(device, buffer), Uint32Array.from([0, 0, ...ramp(words)]));
  });
}

test('mapped ranges may not overlap', async (t) => {
  const device = await deviceFor(t);
  const buffer = device.createBuffer({ size: 64, usage: GPUBufferUsage.VERTEX, mappedAtCreation: true });
  buffer.getMappedRange(16, 16);
  assert.equal(buffer.getMappedRange(0, 16).byteLength, 16);
  assert.throws(() => buffer.getMappedRange(24, 16), { name: 'OperationError', message: /overlap/ });
  assert.equal(buffer.getMappedRange(32).byteLength, 32);
});

test('what a script writes into a small range that is mapped for reading is discarded', async (t) => {
  const device = await deviceFor(t);
  const buffer = device.createBuffer({ size: 16, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, ramp(4));
  await buffer.mapAsync(GPUMapMode.READ);
  new Uint32Array(buffer.getMappedRange()).fill(0);
  buffer.unmap();
  await buffer.mapAsync(GPUMapMode.READ);
  assert.deepEqual(new Uint32Array(buffer.getMappedRange()), ramp(4));
});

test('unmap() aborts a pending map, and the next one succeeds', async (t) => {
  const device = await deviceFor(t);
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const aborted = buffer.mapAsync(GPUMapMode.READ);
  buffer.unmap();
  device.queue.writeBuffer(buffer, 0, Uint32Array.of(5));
  await Promise.all([assert.rejects(aborted, { name: 'AbortError' }), buffer.mapAsync(GPUMapMode.READ)]);
  assert.deepEqual([...new Uint32Array(buffer.getMappedRange())], [5]);
});

test('only a buffer with a mapping usage can be mapped', async (t) => {
  const device = await deviceFor(t);
  const buffer = bufferWith(device, new Uint32Array(1));
  let mapped;
  const error = errorFrom(device, () => {
    mapped = buffer.mapAsync(GPUMapMode.WRITE);
  });
  await assert.rejects(mapped, { name: 'OperationError' });
  assert.match((await error).message, /lacks MAP_WRITE/);
  const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.STORAGE;
  assert.match((await errorFrom(device, () => device.createBuffer({ size: 4, usage }))).message, /MAP_READ/);
});

// A buffer that can be mapped for reading is never written directly, so its writes go through staging memory.
for (const usage of ['COPY_SRC', 'MAP_READ']) {
  test(`small and large writes to a ${usage} buffer land in order`, async (t) => {
    const device = await deviceFor(t);
    const expected = new Uint32Array(3 * 2 ** 20);
    const buffer = device.createBuffer({
      size: expected.byteLength,
      usage: GPUBufferUsage[usage] | GPUBufferUsage.COPY_DST,
    });
    const write = (word, data) => {
      device.queue.writeBuffer(buffer, word * 4, data);
      expected.set(data, word);
    };
    for (const round of [1, 2]) {
      write(3, ramp(8));
      write(5, ramp(2 ** 21 + round));
      for (let i = 0; i < 100; i++) write(1 + i * 3, Uint32Array.of(round, i, i, round));
      write(2 ** 20, ramp(5000));
      await device.queue.onSubmittedWorkDone();
    }
    if (usage === 'MAP_READ') await buffer.mapAsync(GPUMapMode.READ);
    const actual =
      usage === 'MAP_READ' ? new Uint32Array(buffer.getMappedRange()) : await read(device, buffer);
    assert.equal(
      actual.findIndex((value, i) => value !== expected[i]),
      -1,
    );
  });
}

test('a write comes after earlier submissions and before later ones', async (t) => {
  const device = await deviceFor(t);
  const source = bufferWith(device, Uint32Array.of(0));
  const log = bufferWith(device, new Uint32Array(200));
  for (let i = 0; i < 200; i++) {
    device.queue.writeBuffer(source, 0, Uint32Array.of(i * 7 + 1));
    submit(device, (encoder) => encoder.copyBufferToBuffer(source, 0, log, i * 4, 4));
  }
  assert.deepEqual(await read(device, log), ramp(200));
});

test('a write survives a submit() that fails', async (t) => {
  const device = await deviceFor(t);
  const [kept, doomed] = [1, 2].map(() => bufferWith(device, new Uint32Array(1)));
  const encoder = device.createCommandEncoder();
  encoder.clearBuffer(doomed);
  const commands = encoder.finish();
  doomed.destroy();
  device.queue.writeBuffer(kept, 0, Uint32Array.of(9));
  assert.match((await errorFrom(device, () => device.queue.submit([commands]))).message, /destroyed/);
  assert.deepEqual([...(await read(device, kept))], [9]);
});

test('a large write that overruns its buffer writes nothing', async (t) => {
  const device = await deviceFor(t);
  const buffer = bufferWith(device, new Uint32Array(2 ** 21));
  const error = await errorFrom(device, () => device.queue.writeBuffer(buffer, 4, ramp(2 ** 21)));
  assert.match(error.message, /^GPUQueue.writeBuffer: .*8388608/);
  assert.equal((await read(device, buffer)).findIndex(Boolean), -1);
});
