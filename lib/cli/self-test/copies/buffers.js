'use strict';
// Each way for bytes to enter and leave a buffer.

const { BUFFER, MAP } = require('../bench.js');
const { KiB, MiB, hash, randomWords, times } = require('../numbers.js');

/** On both sides of each size at which a write or a mapping takes another path. */
const SIZES = [
  4,
  260,
  16 * KiB - 4,
  16 * KiB,
  16 * KiB + 4,
  300 * KiB,
  MiB,
  MiB + 4,
  2 * MiB + 4,
  5 * MiB + 12,
];

/** Words around the range under test, which must stay as they were. */
const MARGIN = 6;

/** @type {import('../bench.js').Check[]} */
module.exports = [
  {
    name: 'writeBuffer',
    async run(bench) {
      for (const size of SIZES) {
        const model = randomWords(size / 4 + 2 * MARGIN, size);
        const buffer = bench.buffer(model);
        const data = randomWords(size / 4 + 1, size + 1);
        bench.device.queue.writeBuffer(buffer, 4 * MARGIN, data, 1);
        model.set(data.subarray(1), MARGIN);
        data.fill(0);
        bench.expect.equal(`${size} bytes`, await bench.words(buffer), model);
        buffer.destroy();
      }
    },
  },
  {
    name: 'mappedAtCreation',
    async run(bench) {
      for (const usage of /** @type {const} */ (['STORAGE', 'MAP_WRITE'])) {
        for (const size of SIZES) {
          const model = new Uint32Array(size / 4 + 2 * MARGIN);
          const descriptor = { size: model.byteLength, usage: BUFFER[usage] | BUFFER.COPY_SRC };
          const buffer = bench.device.createBuffer({ ...descriptor, mappedAtCreation: true });
          const range = new Uint32Array(buffer.getMappedRange(4 * MARGIN, size));
          bench.expect.among(`${size} bytes of ${usage}, as first mapped`, range, [0]);
          range.set(randomWords(size / 4, size));
          model.set(range, MARGIN);
          buffer.unmap();
          bench.expect.equal(`${size} bytes of ${usage}`, await bench.words(buffer), model);
          buffer.destroy();
        }
      }
    },
  },
  {
    name: 'mapAsync',
    async run(bench) {
      for (const size of SIZES) {
        const model = randomWords(size / 4 + 2 * MARGIN, size);
        const [upload, download] = [
          BUFFER.MAP_WRITE | BUFFER.COPY_SRC,
          BUFFER.MAP_READ | BUFFER.COPY_DST,
        ].map((usage) => bench.device.createBuffer({ size: model.byteLength, usage }));
        await upload.mapAsync(MAP.WRITE);
        new Uint32Array(upload.getMappedRange()).set(model);
        upload.unmap();

        await upload.mapAsync(MAP.WRITE, 4 * MARGIN, size);
        const range = new Uint32Array(upload.getMappedRange(4 * MARGIN, size));
        bench.expect.equal(`${size} bytes, mapped again`, range, model.subarray(MARGIN, -MARGIN));
        range.reverse();
        model.subarray(MARGIN, -MARGIN).reverse();
        upload.unmap();

        bench.submit((encoder) => encoder.copyBufferToBuffer(upload, 0, download, 0, model.byteLength));
        await download.mapAsync(MAP.READ, 8);
        bench.expect.equal(
          `${size} bytes, read`,
          new Uint32Array(download.getMappedRange(8)),
          model.subarray(2),
        );
        for (const buffer of [upload, download]) buffer.destroy();
      }
    },
  },
  {
    name: 'overlapping writes, copies and clears',
    async run(bench) {
      const length = 64 * KiB;
      const models = times(2, (seed) => randomWords(length, seed));
      const buffers = models.map((model) => bench.buffer(model));
      for (let step = 0; step < 300; step++) {
        const count = 1 + (hash(step, 0) % [8, 2000, 12000][hash(step, 1) % 3]);
        const [at, from] = [2, 3].map((index) => hash(step, index) % (length - count));
        const side = hash(step, 4) % 2;
        const [buffer, model] = [buffers[side], models[side]];
        const kind = hash(step, 5) % 4;
        if (kind === 0) {
          bench.submit((encoder) => encoder.clearBuffer(buffer, 4 * at, 4 * count));
          model.fill(0, at, at + count);
        } else if (kind === 1) {
          bench.submit((encoder) =>
            encoder.copyBufferToBuffer(buffers[1 - side], 4 * from, buffer, 4 * at, 4 * count),
          );
          model.set(models[1 - side].subarray(from, from + count), at);
        } else {
          model.set(randomWords(count, step), at);
          bench.device.queue.writeBuffer(buffer, 4 * at, model, at, count);
        }
        if (step % 50 === 49) bench.expect.equal(`after step ${step}`, await bench.words(buffer), model);
      }
    },
  },
  {
    name: 'writes between dispatches',
    async run(bench) {
      const pipeline = await bench.computePipeline(`
        @group(0) @binding(0) var<storage> input: array<u32>;
        @group(0) @binding(1) var<storage, read_write> totals: array<u32>;
        @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
          totals[id.x] = totals[id.x] * 31u + input[id.x];
        }`);
      for (const length of [64, 16 * KiB, 640 * KiB]) {
        const [input, totals] = times(2, () => bench.buffer(4 * length));
        const model = new Uint32Array(length);
        for (let round = 0; round < 6; round++) {
          const data = randomWords(length, round);
          bench.device.queue.writeBuffer(input, 0, data);
          bench.dispatch(pipeline, [input, totals], [length / 64]);
          for (let index = 0; index < length; index++) model[index] = model[index] * 31 + data[index];
        }
        bench.expect.equal(`${4 * length} bytes`, await bench.words(totals), model);
      }
    },
  },
];
