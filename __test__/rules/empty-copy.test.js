'use strict';
// A software driver runs commands in order, so a lost barrier shows only under the validation layer.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

test('a copy or a clear of no bytes keeps the order of the copies around it', async (t) => {
  const device = await deviceFor(t);
  const [first, second, third, spare] = [7, 0, 0, 9].map((value) =>
    bufferWith(device, Uint32Array.of(value)),
  );
  submit(device, (encoder) => {
    encoder.copyBufferToBuffer(first, second);
    encoder.copyBufferToBuffer(second, third, 0);
    encoder.copyBufferToBuffer(second, third);
    encoder.clearBuffer(first, 4);
    encoder.copyBufferToBuffer(spare, first);
    encoder.copyBufferToBuffer(spare, 4, second, 0);
    encoder.clearBuffer(second);
  });
  const values = await Promise.all([first, second, third].map((buffer) => read(device, buffer)));
  assert.deepEqual(
    values.map(([value]) => value),
    [9, 0, 7],
  );
});

test('copies of nothing to and from a destroyed resource are an error, and the device goes on', async (t) => {
  const device = await deviceFor(t);
  const usage = GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
  const makeTexture = () => device.createTexture({ size: [1], format: 'r8unorm', usage });
  const [live, dead] = [1, 2].map((value) => bufferWith(device, Uint32Array.of(value)));
  const [texture, deadTexture] = [makeTexture(), makeTexture()];
  dead.destroy();
  deadTexture.destroy();
  const thereAndBack = (buffer, texture) => (encoder) => {
    encoder.copyBufferToTexture({ buffer }, { texture }, [0]);
    encoder.copyTextureToBuffer({ texture }, { buffer }, [0]);
  };
  for (const record of [
    (encoder) => encoder.copyBufferToBuffer(dead, dead, 0),
    (encoder) => {
      encoder.copyBufferToBuffer(dead, live, 0);
      encoder.clearBuffer(dead, 0, 0);
    },
    thereAndBack(dead, texture),
    thereAndBack(live, deadTexture),
  ]) {
    assert.match((await errorFrom(device, () => submit(device, record))).message, /destroyed|both/);
  }
  assert.deepEqual([...(await read(device, live))], [1]);
});
