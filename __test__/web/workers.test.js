'use strict';
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { PAINT, page, run } = require('../cli/page-kit.js');
const { HOSTS, PRELUDE, evaluate } = require('./script-kit.js');

for (const host of HOSTS) {
  describe(`a Worker under ${host}`, { concurrency: 2 }, () => {
    test('runs classic scripts and modules, from files and Blobs, and gets early messages in order', async () => {
      const { printed } = await evaluate(
        host,
        `const helper = URL.createObjectURL(new Blob(['var three = 3']));
         const workers = [
           new Worker('js/classic.js', { name: 'first' }),
           new Worker(new URL('js/module.mjs', import.meta.url), { type: 'module' }),
           workerOf('importScripts("' + helper + '"); onmessage = ({ data }) => postMessage([data * three, typeof process, self instanceof WorkerGlobalScope])'),
           workerOf('export {}; const all = []; onmessage = ({ data }) => all.push(data) === 2 && postMessage(all)', { type: 'module' }),
           workerOf('const inner = new Worker("js/classic.js"); onmessage = ({ data }) => inner.postMessage(data); inner.onmessage = ({ data }) => postMessage(data[0])'),
         ];
         for (const worker of workers) for (const value of [7, 8]) worker.postMessage(value);
         print((await Promise.all(workers.map((worker) => next(worker)))).map(({ data }) => data));`,
        {
          'js/classic.js': `importScripts('two.js');
            addEventListener('message', function ({ data }) { this.postMessage([data * two, name, typeof document]) });`,
          'js/two.js': 'var two = 2;',
          'js/module.mjs': `import { five } from './five.mjs';
            onmessage = async ({ data }) => data === 7 && postMessage(data * five + await (await fetch('two.js')).text());`,
          'js/five.mjs': 'export const five = 5;',
        },
      );
      assert.deepEqual(printed, [
        [14, 'first', 'undefined'],
        '35var two = 2;',
        [21, 'undefined', true],
        [7, 8],
        14,
      ]);
    });

    test('draws on a transferred canvas, which the page can read at once', async () => {
      const { printed } = await evaluate(
        host,
        `const canvas = document.createElement('canvas');
         const offscreen = canvas.transferControlToOffscreen();
         const worker = new Worker('draw.js');
         worker.postMessage({ offscreen }, [offscreen]);
         await next(worker);
         const refusal = (action) => { try { action() } catch (error) { return error.name } };
         print([pixelOf(canvas), canvas.width, offscreen.width, refusal(() => canvas.getContext('2d')),
           refusal(() => worker.postMessage(offscreen, [offscreen])), refusal(() => worker.postMessage(new OffscreenCanvas(1, 1))),
           refusal(() => worker.postMessage({ gpu: navigator.gpu }))]);`,
        {
          'draw.js': `${PAINT}
            onmessage = async ({ data: { offscreen } }) => {
              offscreen.width = 7;
              await paint(offscreen, [1, 2, 3]);
              postMessage('drawn');
            };`,
        },
      );
      const refused = 'DataCloneError';
      assert.deepEqual(printed, [[1, 2, 3, 255], 7, 0, 'InvalidStateError', refused, refused, refused]);
    });

    test('takes and gives bitmaps, pixels, halves and ports, however deep in a message', async () => {
      const { printed } = await evaluate(
        host,
        `const pixels = new ImageData(Uint8ClampedArray.of(9, 8, 7, 255), 1);
         const [moved, copied] = [await createImageBitmap(pixels), await createImageBitmap(pixels)];
         const { port1, port2 } = new MessageChannel();
         const message = { map: new Map([['moved', [moved, moved]]]), copied, pixels, halves: Float16Array.of(1.5), rect: new DOMRect(0, 0, 3, 4) };
         message.self = message;
         workerOf('onmessage = ({ data, ports }) => ports[0].postMessage(data, [data.copied])').postMessage(message, [moved, port2]);
         const { data } = await next(port1);
         const [first, second] = data.map.get('moved');
         print([moved.width, copied.width, first === second, data.self === data, pixelOf(first), pixelOf(data.copied),
           data.pixels instanceof ImageData, data.halves instanceof Float16Array, data.halves[0], data.rect.bottom]);`,
      );
      const pixel = [9, 8, 7, 255];
      assert.deepEqual(printed, [0, 1, true, true, pixel, pixel, true, true, 1.5, 4]);
    });

    test('is sent video frames, and gives them back with their planes and their colors', async () => {
      const { printed } = await evaluate(
        host,
        `const init = { format: 'NV12', codedWidth: 2, codedHeight: 2, timestamp: 7, rotation: 90, colorSpace: { matrix: 'smpte170m' } };
         const [moved, copied] = [0, 1].map(() => new VideoFrame(Uint8Array.of(100, 100, 100, 100, 100, 170), init));
         const worker = workerOf('onmessage = ({ data }) => postMessage(data, data)');
         worker.postMessage([moved, copied], [moved]);
         const { data: [frame] } = await next(worker);
         const bytes = new Uint8Array(frame.allocationSize());
         await frame.copyTo(bytes);
         print([moved.format, copied.format, frame.timestamp, frame.rotation, [...bytes], pixelOf(await createImageBitmap(frame))]);`,
      );
      assert.deepEqual(printed, [null, 'NV12', 7, 90, [100, 100, 100, 100, 100, 170], [165, 75, 41, 255]]);
    });

    test('tells of its errors, goes on after them, and can be ended in an endless loop', async () => {
      const { printed, stderr } = await evaluate(
        host,
        `const worker = new Worker('faulty.js');
         worker.postMessage('throw');
         const event = await next(worker, 'error');
         worker.postMessage('spin');
         const { data } = await next(worker);
         worker.terminate();
         const missing = await next(new Worker('gone.js'), 'error');
         print([event.message, event.lineno, data, /gone.js: no such file/.test(missing.message)]);`,
        {
          'faulty.js': `onmessage = ({ data }) => {
            if (data === 'throw') throw new RangeError('no');
            postMessage('spinning');
            for (;;);
          };`,
        },
      );
      assert.deepEqual(printed, ['Uncaught RangeError: no', 2, 'spinning', true]);
      assert.match(stderr, /in the worker .*faulty\.js: RangeError: no/);
    });

    test('can wait for the page in shared memory', async () => {
      const { printed } = await evaluate(
        host,
        `const cells = new Int32Array(new SharedArrayBuffer(4));
         const worker = workerOf('onmessage = ({ data }) => { postMessage(0); Atomics.wait(data, 0, 0); postMessage(data[0]); Atomics.wait(data, 0, 5) }');
         worker.postMessage(cells);
         await next(worker);
         await new Promise((resolve) => setTimeout(resolve, 20));
         Atomics.store(cells, 0, 5);
         Atomics.notify(cells, 0);
         print((await next(worker)).data);`,
      );
      assert.equal(printed, 5);
    });
  });
}

describe('the workers of a page', { concurrency: 2 }, () => {
  test("share the page's clock, and their canvases are saved under the elements' names", async () => {
    const files = {
      'index.html': page(
        `const offscreen = canvas.transferControlToOffscreen();
         const worker = new Worker('loop.js');
         worker.onmessage = ({ data }) => console.log(data, performance.now());
         setTimeout(() => console.log('page'), 60);
         worker.postMessage(offscreen, [offscreen]);`,
        '<canvas id="view" width="4" height="2"></canvas>',
      ),
      'loop.js': `${PAINT}
        let ticks = 0;
        setInterval(() => ticks++, 100);
        setTimeout(() => postMessage('before ' + performance.now()), 55);
        setTimeout(() => console.log('after', Math.random()), 65);
        onmessage = ({ data }) => requestAnimationFrame(function frame(now) {
          paint(data, [now / 10, ticks, (Date.now() % 1000) / 5]);
          requestAnimationFrame(frame);
        });`,
    };
    const [first, second] = [await run(files, '--frames', '30'), await run(files, '--frames', '30')];
    assert.deepEqual(first.pictures, { 'view.png': [4, 2, 50, 5, 100] }, first.stderr);
    assert.match(first.stdout, /^before 55 55\npage\nafter 0\.\d+\n$/);
    assert.equal(second.stdout, first.stdout);
  });

  test('may hand their frames to a canvas of another kind, which is then the picture', async () => {
    const { pictures, stderr } = await run({
      'index.html': page(
        `new Worker('draw.js').onmessage = ({ data }) => canvas.getContext('bitmaprenderer').transferFromImageBitmap(data);`,
      ),
      'draw.js': `${PRELUDE}
        const canvas = new OffscreenCanvas(3, 2);
        paint(canvas, [4, 5, 6]).then(() => postMessage(canvas.transferToImageBitmap()));`,
    });
    assert.deepEqual(pictures, { 'canvas.png': [3, 2, 4, 5, 6] }, stderr);
  });

  test('let the clock move when the page answers each message at once, and are waited for', async () => {
    const { pictures, stderr } = await run({
      'index.html': page(`let steps = 0;
        const worker = new Worker('echo.js');
        worker.onmessage = () => ++steps < 250 && worker.postMessage(0);
        worker.postMessage(0);
        requestAnimationFrame(function frame(now) {
          paint(canvas, [steps, now, 0]);
          requestAnimationFrame(frame);
        });`),
      'echo.js': 'onmessage = () => postMessage(0)',
    });
    assert.deepEqual(pictures, { 'canvas.png': [300, 150, 250, 33, 0] }, stderr);
  });

  const FAILURES = {
    'an exception': ['missing()', /in the worker .*bad\.js: ReferenceError: missing is not defined/],
    'a rejection': ['Promise.reject(new Error("late"))', /in a worker: Error: late/],
    'an uncaptured error': [
      `${PAINT}; ready.then((device) => device.createBuffer({ size: 4, usage: 0 }))`,
      /uncaptured GPUValidationError/,
    ],
  };
  for (const [what, [code, cause]] of Object.entries(FAILURES)) {
    test(`end the run with ${what}`, async () => {
      const result = await run({
        'index.html': page('new Worker("bad.js"); paint(canvas, [0, 0, 0])'),
        'bad.js': code,
      });
      assert.match(result.stderr, cause);
      assert.deepEqual([result.code, result.pictures], [1, {}]);
    });
  }
});
