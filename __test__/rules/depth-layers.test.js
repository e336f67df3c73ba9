'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const LAYOUT = { offset: 2, bytesPerRow: 8, rowsPerImage: 3 };
const SIZE = [3, 1, 3];

/** Writes `length` bytes, of words that count from 0, over the last three of four layers of nines. Gives each layer's row. */
async function write(device, length) {
  const usage = GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ size: [3, 1, 4], format: 'depth16unorm', usage });
  const nines = new Uint16Array(12).fill(9);
  device.queue.writeTexture({ texture }, nines, { bytesPerRow: 6, rowsPerImage: 1 }, [3, 1, 4]);
  const data = Uint16Array.from({ length: length / 2 }, (_, at) => at);
  const error = await errorFrom(device, () =>
    device.queue.writeTexture({ texture, origin: [0, 0, 1] }, data, LAYOUT, SIZE),
  );
  const buffer = bufferWith(device, new Uint8Array(4 * 512));
  submit(device, (encoder) =>
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 512, rowsPerImage: 1 }, [3, 1, 4]),
  );
  const words = await read(device, buffer, Uint16Array);
  return { error, rows: [0, 1, 2, 3].map((z) => words.slice(256 * z, 256 * z + 3).join()) };
}

test('writeTexture fills layers of depth whose bytes are no multiple of 4', async (t) => {
  assert.deepEqual(await write(await deviceFor(t), 56), {
    error: null,
    rows: ['9,9,9', '1,2,3', '13,14,15', '25,26,27'],
  });
});

test('with too little data it writes no layer', async (t) => {
  const { error, rows } = await write(await deviceFor(t), 54);
  assert.match(error.message, /56/);
  assert.deepEqual(rows, Array(4).fill('9,9,9'));
});
