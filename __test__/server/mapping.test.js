'use strict';
// No ArrayBuffer may point at freed memory. This file starts no process and runs no shader, so that valgrind
// can follow it.

const assert = require('node:assert/strict');
const { once } = require('node:events');
const { describe, test } = require('node:test');
const { setFlagsFromString } = require('node:v8');
const { runInNewContext } = require('node:vm');
const { markAsUntransferable } = require('node:worker_threads');
const native = require('../../lib/addon/native.js');
const kit = require('./kit.js');

const { bufferWith, collect, deviceFor, errorFrom, eventually, newDevice, outcomes, read, submit } = kit;

setFlagsFromString('--expose-gc');
globalThis.gc = runInNewContext('gc');

/** Large enough to be lent, and small enough to be copied. */
const [LARGE, SMALL] = [kit.MiB + 64, 64];

const counting = (bytes) => Uint32Array.from({ length: bytes / 4 }, (_, index) => index + 1);

async function mappedForReading(device, size) {
  const buffer = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, counting(size));
  await buffer.mapAsync(GPUMapMode.READ);
  return buffer;
}

/** Moves an ArrayBuffer's contents to a new one, by a way that no Node version lets an addon refuse. */
async function steal(arrayBuffer) {
  const start = (controller) => controller.enqueue(new Uint8Array(arrayBuffer));
  return (await new ReadableStream({ type: 'bytes', start }).getReader().read()).value.buffer;
}

/** Takes memory, so that any that was freed too early is written over. */
async function churn(device) {
  for (let round = 0; round < 4; round++) bufferWith(device, new Uint8Array(LARGE).fill(0xee)).destroy();
  await device.queue.onSubmittedWorkDone();
  await collect();
}

for (const lending of [true, false]) {
  describe(lending ? 'with external ArrayBuffers' : 'where the runtime forbids external ArrayBuffers', () => {
    const deviceHere = (t) => {
      if (!lending) t.mock.method(native.GPUBuffer.prototype, 'lend', () => null);
      return deviceFor(t);
    };

    for (const mappedAtCreation of [true, false]) {
      test(`writes to ranges mapped ${mappedAtCreation ? 'at creation' : 'later'} arrive`, async (t) => {
        const device = await deviceHere(t);
        const size = 2 * LARGE + SMALL;
        const usage = GPUBufferUsage.COPY_SRC | (mappedAtCreation ? 0 : GPUBufferUsage.MAP_WRITE);
        const buffer = device.createBuffer({ size, usage, mappedAtCreation });
        if (!mappedAtCreation) await buffer.mapAsync(GPUMapMode.WRITE);
        const expected = counting(size);
        const ranges = [
          [LARGE + SMALL, LARGE],
          [0, LARGE],
          [LARGE, SMALL],
        ].map(([offset, length]) => {
          const range = buffer.getMappedRange(offset, length);
          new Uint32Array(range).set(expected.subarray(offset / 4, (offset + length) / 4));
          return range;
        });
        buffer.unmap();
        assert.deepEqual(
          ranges.map((range) => range.byteLength),
          [0, 0, 0],
        );
        const lendsSmall = !mappedAtCreation && !device.adapterInfo.isFallbackAdapter;
        if (!lending) assert.equal(native.GPUBuffer.prototype.lend.mock.callCount(), lendsSmall ? 3 : 2);
        assert.deepEqual(await read(device, buffer), expected);
      });
    }

    test('a range outlives every other reference to its buffer and device', async (t) => {
      if (!lending) t.mock.method(native.GPUBuffer.prototype, 'lend', () => null);
      const range = (await mappedForReading(await newDevice(), LARGE)).getMappedRange();
      await collect();
      await churn(await deviceFor(t));
      assert.deepEqual(new Uint32Array(range), counting(LARGE));
    });

    test('device.destroy() detaches every range and settles every promise', async (t) => {
      const device = await deviceHere(t);
      const atCreation = device.createBuffer({
        size: LARGE,
        usage: GPUBufferUsage.VERTEX,
        mappedAtCreation: true,
      });
      const ranges = [atCreation.getMappedRange()];
      for (const size of [LARGE, SMALL]) ranges.push((await mappedForReading(device, size)).getMappedRange());
      await collect();
      for (const size of [LARGE, SMALL]) bufferWith(device, counting(size));
      device.pushErrorScope('validation');
      const descriptor = kit.pipelineDescriptor(device, kit.shader());
      const settled = outcomes([
        kit.readback(device).mapAsync(GPUMapMode.READ),
        device.createComputePipelineAsync(descriptor),
        descriptor.compute.module.getCompilationInfo(),
        device.queue.onSubmittedWorkDone(),
        device.popErrorScope(),
      ]);
      device.destroy();
      assert.deepEqual(
        ranges.map((range) => range.byteLength),
        [0, 0, 0],
      );
      assert.deepEqual(await settled, ['AbortError', ...Array(4).fill('fulfilled')]);
      assert.equal((await device.lost).reason, 'destroyed');
    });
  });
}

test('a range stays readable after its device is lost, until unmap()', async (t) => {
  const device = await newDevice();
  const buffer = await mappedForReading(device, 2 * LARGE);
  const first = buffer.getMappedRange(0, LARGE);
  await kit.lose(device);
  await churn(await deviceFor(t));
  const second = buffer.getMappedRange(LARGE);
  assert.deepEqual(
    Buffer.concat([Buffer.from(first), Buffer.from(second)]),
    Buffer.from(counting(2 * LARGE).buffer),
  );
  buffer.unmap();
  assert.deepEqual([first.byteLength, second.byteLength], [0, 0]);
});

test('structuredClone() cannot take mapped memory away', async (t) => {
  const device = await deviceFor(t);
  const buffer = await mappedForReading(device, LARGE);
  const range = buffer.getMappedRange();
  // Node 20 copies it, and later versions refuse.
  try {
    structuredClone(range, { transfer: [range] });
  } catch (error) {
    assert.match(error.name, /DataCloneError|TypeError/);
  }
  assert.deepEqual(new Uint32Array(range), counting(LARGE));
  assert.equal(await errorFrom(device, () => buffer.unmap()), null);
});

test('a range marked as untransferable is detached like any other', async (t) => {
  const device = await deviceFor(t);
  for (const size of [SMALL, LARGE]) {
    const buffer = await mappedForReading(device, size);
    const range = buffer.getMappedRange();
    markAsUntransferable(range);
    assert.equal(await errorFrom(device, () => buffer.destroy()), null);
    assert.equal(range.byteLength, 0);
  }
});

test('a worker can end while it holds a range marked as untransferable', async () => {
  const worker = kit.inWorker(async (kit) => {
    const device = await kit.newDevice();
    const buffer = device.createBuffer({
      size: kit.MiB,
      usage: GPUBufferUsage.VERTEX,
      mappedAtCreation: true,
    });
    globalThis.range = buffer.getMappedRange();
    require('node:worker_threads').markAsUntransferable(globalThis.range);
  });
  assert.deepEqual(await once(worker, 'exit'), [0]);
});

test('writes into a range of up to 1 MiB that is mapped for reading are thrown away', async (t) => {
  const device = await deviceFor(t);
  for (const size of [SMALL, 16384, kit.MiB]) {
    const buffer = await mappedForReading(device, size);
    new Uint32Array(buffer.getMappedRange()).reverse();
    buffer.unmap();
    await buffer.mapAsync(GPUMapMode.READ);
    assert.deepEqual(new Uint32Array(buffer.getMappedRange()), counting(size));
  }
});

for (const end of ['unmap', 'destroy']) {
  test(`${end}() of a buffer whose range was transferred is an error, and the memory stays`, async (t) => {
    const device = await newDevice();
    const buffer = await mappedForReading(device, LARGE);
    const stolen = await steal(buffer.getMappedRange());
    assert.match((await errorFrom(device, () => buffer[end]())).message, /was transferred/);
    assert.deepEqual(await read(device, bufferWith(device, counting(SMALL))), counting(SMALL));
    device.destroy();
    await device.lost;
    await churn(await deviceFor(t));
    assert.deepEqual(new Uint32Array(stolen), counting(LARGE));
  });
}

test('unmap() is an error if a small range was transferred with its writes', async (t) => {
  const device = await deviceFor(t);
  const buffer = device.createBuffer({ size: 16, usage: GPUBufferUsage.COPY_SRC, mappedAtCreation: true });
  new Uint32Array(buffer.getMappedRange(8)).fill(1);
  await steal(new Uint32Array(buffer.getMappedRange(0, 8)).fill(2).buffer);
  assert.match((await errorFrom(device, () => buffer.unmap())).message, /has lost the writes to a range/);
  assert.deepEqual([...(await read(device, buffer))], [0, 0, 1, 1]);
});

test('a buffer can be mapped again once its transferred range is collected', async (t) => {
  const device = await deviceFor(t);
  const buffer = await mappedForReading(device, LARGE);
  const stolen = new WeakRef(await steal(buffer.getMappedRange()));
  assert.match((await errorFrom(device, () => buffer.unmap())).message, /was transferred/);
  await eventually(() => !stolen.deref());
  for (let refused = true; refused; await collect()) {
    refused = (await errorFrom(device, () => outcomes([buffer.mapAsync(GPUMapMode.READ)]))) !== null;
  }
  await device.queue.onSubmittedWorkDone();
  assert.deepEqual(new Uint32Array(buffer.getMappedRange()), counting(LARGE));
});

test('a range that a worker transferred to the main thread outlives the worker', async (t) => {
  const worker = kit.inWorker(async (kit) => {
    const device = await kit.newDevice();
    const buffer = device.createBuffer({
      size: 40 * kit.MiB,
      usage: GPUBufferUsage.VERTEX,
      mappedAtCreation: true,
    });
    const start = (controller) => controller.enqueue(new Uint8Array(buffer.getMappedRange()).fill(9));
    const { value } = await new ReadableStream({ type: 'bytes', start }).getReader().read();
    require('node:worker_threads').parentPort.postMessage(value, [value.buffer]);
  });
  const bytes = await kit.resultOf(worker);
  await worker.terminate();
  await churn(await deviceFor(t));
  assert.deepEqual([bytes.length, bytes[0], bytes.at(-1)], [40 * kit.MiB, 9, 9]);
});

test('a source that a later argument detaches or shrinks is taken as it then is', async (t) => {
  const device = await deviceFor(t);
  for (const size of [SMALL, LARGE]) {
    const target = bufferWith(device, new Uint8Array(size));
    const during = (action, value) => ({ valueOf: () => action() ?? value });

    const detached = counting(size);
    const detach = () => void structuredClone(detached.buffer, { transfer: [detached.buffer] });
    assert.throws(() => device.queue.writeBuffer(target, 0, detached, 0, during(detach, size / 4)), {
      name: 'OperationError',
    });

    const mapped = await mappedForReading(device, size);
    device.queue.writeBuffer(
      target,
      0,
      mapped.getMappedRange(),
      during(() => mapped.destroy(), 0),
    );
    assert.deepEqual(await read(device, target), new Uint32Array(size / 4));

    const resizable = new ArrayBuffer(size, { maxByteLength: size });
    const shrinking = new Uint32Array(resizable).fill(5);
    assert.throws(
      () =>
        device.queue.writeBuffer(
          target,
          0,
          shrinking,
          0,
          during(() => resizable.resize(8), size / 4),
        ),
      { name: /OperationError|TypeError/ },
    );
  }
});

test("a source's own getters cannot garble the commands around it", async (t) => {
  const device = await deviceFor(t);
  const [target, other] = [0, 1].map(() => bufferWith(device, new Uint32Array(4)));
  for (const source of [Uint16Array.of(1, 0, 2, 0), new DataView(Uint32Array.of(1, 2).buffer)]) {
    for (const key of ['byteLength', 'byteOffset', 'buffer']) {
      const value = source[key];
      const get = () => {
        device.queue.writeBuffer(other, 0, Uint32Array.of(-1, -1, -1));
        submit(device, (encoder) => encoder.clearBuffer(other));
        return value;
      };
      Object.defineProperty(source, key, { get });
    }
    submit(device, (encoder) => encoder.clearBuffer(target));
    device.queue.writeBuffer(target, 4, source);
    assert.deepEqual([...(await read(device, target))], [0, 1, 2, 0]);
  }
});
