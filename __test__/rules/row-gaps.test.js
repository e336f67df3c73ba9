'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const usage = GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
const TEXEL_BYTES = { r8uint: 1, rgba8uint: 4, depth16unorm: 2 };
const UNTOUCHED = 0xee;

/** The bytes of a pattern of texels in a layout, with `UNTOUCHED` around them. */
function laidOut(format, [width, height, depth], { offset = 0, bytesPerRow, rowsPerImage }) {
  const bytes = new Uint8Array(4 * Math.ceil(offset / 4) + bytesPerRow * rowsPerImage * depth).fill(
    UNTOUCHED,
  );
  for (let row = 0; row < height * depth; row++) {
    const start = offset + (Math.floor(row / height) * rowsPerImage + (row % height)) * bytesPerRow;
    for (let i = 0; i < width * TEXEL_BYTES[format]; i++) bytes[start + i] = 1 + ((row * 31 + i) % 199);
  }
  return bytes;
}

async function assertCopiesOut(device, texture, size, layout) {
  const expected = laidOut(texture.format, size, layout);
  const buffer = bufferWith(device, new Uint8Array(expected.length).fill(UNTOUCHED));
  submit(device, (encoder) => encoder.copyTextureToBuffer({ texture }, { buffer, ...layout }, size));
  const wrong = (await read(device, buffer, Uint8Array)).findIndex((byte, i) => byte !== expected[i]);
  assert.equal(wrong, -1, `the first wrong byte, with ${JSON.stringify(layout)}`);
}

for (const [format, dimension, size, offset] of [
  ['rgba8uint', '3d', [3, 2, 3], 0],
  ['rgba8uint', '3d', [3, 3, 3], 12],
  ['rgba8uint', '2d', [3, 3, 3], 0],
  ['rgba8uint', '2d', [1030, 1030, 1], 4],
  ['r8uint', '3d', [5, 3, 2], 1],
  ['r8uint', '2d', [5, 3, 2], 0],
  ['depth16unorm', '2d', [4, 3, 2], 4],
]) {
  test(`copies of ${size.join(' × ')} ${format} in ${dimension} from byte ${offset} keep to their gaps`, async (t) => {
    const device = await deviceFor(t);
    const bytesPerRow = 256 * Math.ceil((size[0] * TEXEL_BYTES[format]) / 256);
    const [close, spaced] = [0, 2].map((gap) => ({ offset, bytesPerRow, rowsPerImage: size[1] + gap }));
    const [written, copied] = [0, 1].map(() => device.createTexture({ format, dimension, size, usage }));
    const bytes = laidOut(format, size, spaced);
    device.queue.writeTexture({ texture: written }, bytes, spaced, size);
    const buffer = bufferWith(device, bytes);
    submit(device, (encoder) =>
      encoder.copyBufferToTexture({ buffer, ...spaced }, { texture: copied }, size),
    );
    await assertCopiesOut(device, written, size, close);
    await assertCopiesOut(device, copied, size, close);
    await assertCopiesOut(device, copied, size, spaced);
  });
}

test('a copy of spaced slices is refused as a whole', async (t) => {
  const device = await deviceFor(t);
  const [size, layout] = [[1, 1, 3], { bytesPerRow: 256, rowsPerImage: 2 }];
  const texture = device.createTexture({ format: 'rgba8uint', dimension: '3d', size, usage });
  const short = new Uint8Array(1024);
  const rows = { buffer: bufferWith(device, short), ...layout };
  const finish = (record) => {
    const encoder = device.createCommandEncoder();
    record(encoder);
    encoder.finish();
  };
  for (const copy of [
    () => device.queue.writeTexture({ texture }, short, layout, size),
    () => finish((encoder) => encoder.copyBufferToTexture(rows, { texture }, size)),
    () => finish((encoder) => encoder.copyTextureToBuffer({ texture }, rows, size)),
  ]) {
    assert.match((await errorFrom(device, copy)).message, /1,?028/);
  }
});
