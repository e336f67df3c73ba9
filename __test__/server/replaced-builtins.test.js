'use strict';
// Polyfills and other scripts replace the language's own functions. No memory may be freed on their word.

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const { test } = require('node:test');
const native = require('../../lib/addon/native.js');
const kit = require('./kit.js');

/** Stand-ins for `ArrayBuffer.prototype.transfer`. Each keeps whatever it makes in `made`. */
const TRANSFERS = {
  'only copies': 'function () { made.push(this.slice(0)); return made.at(-1); }',
  throws: "function () { throw new TypeError('not detachable'); }",
  'moves the contents elsewhere': `function () {
    const start = (controller) => controller.enqueue(new Uint8Array(this));
    made.push(builtIn ? builtIn.call(this) : new ReadableStream({ type: 'bytes', start }));
    return new ArrayBuffer(0);
  }`,
};

for (const [behaviour, source] of Object.entries(TRANSFERS)) {
  for (const when of ['before', 'after']) {
    test(`ranges are detached under a transfer() that ${behaviour}, put in ${when} the package loads`, () => {
      const replace = `ArrayBuffer.prototype.transfer = ${source};`;
      const script = `
        const made = [], builtIn = ArrayBuffer.prototype.transfer;
        ${when === 'before' ? replace : ''}
        const { newDevice, read } = require('./__test__/server/kit.js');
        newDevice().then(async (device) => {
          ${when === 'after' ? replace : ''}
          const seen = [];
          for (const size of [64, 2 ** 22]) {
            const buffer = device.createBuffer({ size, usage: GPUBufferUsage.COPY_SRC, mappedAtCreation: true });
            const view = new Uint32Array(buffer.getMappedRange()).fill(7);
            buffer.unmap();
            seen.push(view.length, (await read(device, buffer)).at(-1));
          }
          console.log(JSON.stringify(seen));
        });`;
      const output = execFileSync(process.execPath, ['--eval', script], { cwd: kit.root, encoding: 'utf8' });
      assert.deepEqual(JSON.parse(output), [0, 7, 0, 7]);
    });
  }
}

test('memory stays for a range that unmap() is kept from detaching', async () => {
  const seen = await kit.inChild(async (kit) => {
    const device = await kit.newDevice();
    const size = 64 * kit.MiB;
    const buffer = device.createBuffer({ size, usage: GPUBufferUsage.MAP_WRITE });
    await buffer.mapAsync(GPUMapMode.WRITE);
    const view = new Uint8Array(buffer.getMappedRange()).fill(7);
    const error = await kit.errorFrom(device, () => {
      const { some } = Array.prototype;
      Array.prototype.some = () => false;
      buffer.destroy();
      Array.prototype.some = some;
    });
    device.destroy();
    await device.lost;
    await kit.collect();
    return [/stays mapped/.test(error.message), view[0], view[size - 1]];
  });
  assert.deepEqual(seen, [true, 7, 7]);
});

test("the addon measures an image's bytes after the getters of its other arguments have run", () => {
  const bytes = new Uint8Array(4 * kit.MiB);
  const encoding = {
    get format() {
      native.detach(bytes.buffer);
      return 'rgba8unorm';
    },
    alpha: 'straight',
    colorSpace: 'srgb',
  };
  assert.throws(() => native.Image.fromBytes(1024, 1024, encoding, bytes), {
    message: '0 bytes are not 1024 × 1024 pixels',
  });
});

test('a view that lies about its extent is refused', async (t) => {
  const device = await kit.deviceFor(t);
  const target = kit.bufferWith(device, new Uint8Array(kit.MiB));
  const liar = (view) =>
    Object.defineProperties(view, { byteLength: { value: kit.MiB }, length: { value: kit.MiB } });
  assert.throws(() => device.queue.writeBuffer(target, 0, liar(new Uint8Array(16).fill(1))), RangeError);
  await assert.rejects(
    createImageBitmap(new ImageData(liar(new Uint8ClampedArray(16)), 512, 512)),
    RangeError,
  );
  assert.deepEqual(await kit.read(device, target), new Uint32Array(kit.MiB / 4));
});

test('converted pixels that a worker transferred to the main thread outlive the worker', async () => {
  const worker = kit.inWorker(async () => {
    const context = new OffscreenCanvas(4096, 2560).getContext('2d');
    context.putImageData(new ImageData(Uint8ClampedArray.of(255, 255, 255, 255), 1), 0, 0);
    const { data } = context.getImageData(0, 0, 4096, 2560, { colorSpace: 'display-p3' });
    require('node:worker_threads').parentPort.postMessage(data, [data.buffer]);
    return data.length;
  });
  const messages = [];
  await once(
    worker.on('message', (message) => messages.push(message)),
    'exit',
  );
  const [data, lengthLeft] = messages;
  assert.deepEqual([lengthLeft, ...data.subarray(0, 5)], [0, 255, 255, 255, 255, 0]);
});
