'use strict';
// The ways that written data takes to the GPU: gathered or in pieces, and staged or straight into the buffer.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readBuffer, readTexture } = require('../../testing.js');
const { bufferWith, deviceFor, read, submit } = require('../helpers.js');
const { newDevice, readback, workload } = require('../server/kit.js');

/** Lengths in words: too many for a batch, and too many for one piece. */
const [LARGE, HUGE] = [5000, 2 ** 19 + 5000];

/** No two of its words are alike, and none is zero. */
const SOURCE = new Uint32Array(2 * HUGE).map((_, index) => index + 1);

/** Each write is of a buffer, a first word and a length. `null` waits for the queue. */
const SEQUENCES = {
  'small writes that overlap': [
    [0, 1, 4],
    [0, 3, 4],
  ],
  'small writes side by side, and after a gap': [
    [0, 1, 2],
    [0, 3, 2],
    [0, 6, 2],
  ],
  'small writes side by side in different buffers': [
    [0, 0, 2],
    [1, 2, 2],
    [0, 4, 2],
  ],
  'small writes on both sides of a large one': [
    [0, 1, 2],
    [0, 3, LARGE],
    [0, 3 + LARGE, 2],
  ],
  'large writes that overlap': [
    [0, 1, LARGE],
    [1, 0, LARGE],
    [0, 9, LARGE],
  ],
  'large writes that use the same staging memory again': [
    [0, 1, LARGE],
    null,
    [1, 3, LARGE],
    null,
    [1, 5, LARGE],
  ],
  'writes of several pieces': [
    [0, 3, HUGE],
    [1, 1, HUGE],
  ],
};

for (const [name, writes] of Object.entries(SEQUENCES)) {
  test(`${name} land where they should`, async (t) => {
    const device = await deviceFor(t);
    const words = Math.max(...writes.filter(Boolean).map(([, first, length]) => first + length)) + 1;
    // A buffer that can be mapped for reading is never written directly.
    for (const usages of [
      ['COPY_SRC', 'COPY_SRC'],
      ['MAP_READ', 'MAP_READ'],
      ['MAP_READ', 'COPY_SRC'],
    ]) {
      const buffers = usages.map((usage) =>
        device.createBuffer({ size: 4 * words, usage: GPUBufferUsage[usage] | GPUBufferUsage.COPY_DST }),
      );
      const models = usages.map(() => new Uint32Array(words));
      for (const [step, write] of writes.entries()) {
        if (!write) {
          await device.queue.onSubmittedWorkDone();
          continue;
        }
        const [which, first, length] = write;
        const data = SOURCE.subarray(100 * step + 1).subarray(0, length);
        device.queue.writeBuffer(buffers[which], 4 * first, data);
        models[which].set(data, first);
      }
      for (const [which, buffer] of buffers.entries()) {
        const actual = await readBuffer(buffer, Uint32Array);
        const wrong = models[which].findIndex((word, index) => word !== actual[index]);
        assert.equal(wrong, -1, `word ${wrong} of buffer ${which} of ${usages}`);
      }
    }
  });
}

test('a write does not overtake work that the GPU is still doing', async (t) => {
  const device = await deviceFor(t);
  const dawdle = workload(device);
  for (const length of [1, LARGE]) {
    const [before, after] = [SOURCE.slice(0, length), SOURCE.slice(1, 1 + length)];
    const [source, copy] = [before, new Uint32Array(length)].map((data) => bufferWith(device, data));
    submit(device, (encoder) => {
      dawdle(encoder, 2000);
      encoder.copyBufferToBuffer(source, copy);
    });
    device.queue.writeBuffer(source, 0, after);
    assert.deepEqual([await read(device, copy), await read(device, source)], [before, after]);
  }
});

test('a write comes after the contents that a buffer was given at creation', async (t) => {
  const device = await deviceFor(t);
  for (const usage of [GPUBufferUsage.COPY_SRC, GPUBufferUsage.MAP_READ]) {
    const buffer = device.createBuffer({
      size: 12,
      usage: usage | GPUBufferUsage.COPY_DST,
      mappedAtCreation: true,
    });
    new Uint32Array(buffer.getMappedRange()).set([1, 2, 3]);
    buffer.unmap();
    device.queue.writeBuffer(buffer, 4, Uint32Array.of(9));
    assert.deepEqual(await readBuffer(buffer, Uint32Array), Uint32Array.of(1, 9, 3));
  }
});

test('a direct write comes after a staged one that is yet to be submitted', async (t) => {
  const device = await deviceFor(t);
  const buffer = bufferWith(device, new Uint32Array(2));
  const other = device.createBuffer({ size: 4, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const idle = device.createBuffer({ size: 4, usage: GPUBufferUsage.MAP_READ });
  await device.queue.onSubmittedWorkDone();
  // Beside a write that must be staged, this one is staged too, and the map has no need to submit it.
  device.queue.writeBuffer(other, 0, Uint32Array.of(7));
  device.queue.writeBuffer(buffer, 0, Uint32Array.of(1, 2));
  await idle.mapAsync(GPUMapMode.READ);
  device.queue.writeBuffer(buffer, 4, Uint32Array.of(3));
  assert.deepEqual([...(await read(device, buffer))], [1, 3]);
});

test('onSubmittedWorkDone() resolves after a map that was waiting for the same work', async (t) => {
  const device = await deviceFor(t);
  const buffer = readback(device);
  submit(device, (encoder) => {
    workload(device)(encoder, 2000);
    encoder.clearBuffer(buffer);
  });
  buffer.mapAsync(GPUMapMode.READ);
  await device.queue.onSubmittedWorkDone();
  assert.equal(buffer.mapState, 'mapped');
});

test('destroying a buffer just after a write is no error, and spares the writes around it', async (t) => {
  const device = await deviceFor(t);
  for (const usage of [GPUBufferUsage.COPY_SRC, GPUBufferUsage.MAP_READ]) {
    for (const length of [1, LARGE]) {
      const data = SOURCE.slice(0, length);
      const [first, doomed, last] = [0, 1, 2].map(() => {
        const buffer = device.createBuffer({ size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
        device.queue.writeBuffer(buffer, 0, data);
        return buffer;
      });
      doomed.destroy();
      for (const buffer of [first, last]) assert.deepEqual(await readBuffer(buffer, Uint32Array), data);
    }
  }
});

test('a write of any length to a buffer that cannot take it raises one error', async (t) => {
  const device = await newDevice();
  t.after(() => device.destroy());
  // A scope would keep only the first.
  const messages = [];
  device.onuncapturederror = (event) => {
    event.preventDefault();
    messages.push(event.error.message);
  };
  const create = (usage, mappedAtCreation) =>
    device.createBuffer({ label: 'b', size: 4 * HUGE, usage, mappedAtCreation });
  const destroyed = create(GPUBufferUsage.COPY_DST);
  destroyed.destroy();
  for (const [buffer, offset, cause] of [
    [destroyed, 0, /has been destroyed/],
    [create(GPUBufferUsage.COPY_SRC), 0, /COPY_DST/],
    [create(GPUBufferUsage.COPY_DST, true), 0, /mapped/],
    [create(GPUBufferUsage.COPY_DST), 2, /bufferOffset is 2,/],
  ]) {
    for (const length of [0, 1, HUGE]) {
      device.queue.writeBuffer(buffer, offset, SOURCE, 0, length);
      await device.queue.onSubmittedWorkDone();
      assert.equal(messages.length, 1, `${length} words, for ${cause}`);
      assert.match(messages[0], /^GPUQueue.writeBuffer: .*GPUBuffer "b"/s);
      assert.match(messages.pop(), cause);
    }
  }
});

test('writeTexture reads padded rows and layers from the middle of a view', async (t) => {
  const device = await deviceFor(t);
  const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.COPY_SRC;
  // The longer rows make the data too large for a batch.
  for (const stride of [3, LARGE]) {
    const texture = device.createTexture({ size: [2, 2, 2], format: 'r32uint', usage });
    const layout = { offset: 8, bytesPerRow: 4 * stride, rowsPerImage: 5 };
    device.queue.writeTexture({ texture }, SOURCE.subarray(10), layout, texture);
    for (const layer of [0, 1]) {
      const first = 10 + 2 + layer * 5 * stride;
      const expected = [0, 1, stride, stride + 1].map((index) => SOURCE[first + index]);
      assert.deepEqual([...(await readTexture(texture, { layer })).data], expected);
    }
  }
});
