'use strict';
const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const { describe, test } = require('node:test');
const { promisify } = require('node:util');

/** Runs a module in a fresh process, which must end by itself, and returns the JSON that it prints. */
async function evaluate(source) {
  const prelude = `
    import { install } from 'navigator-gpu';
    import { readCanvas } from 'navigator-gpu/testing';
    import { paint } from '../pixels.js';
    const requestDevice = async () => (await navigator.gpu.requestAdapter()).requestDevice();
    const print = (value) => console.log(JSON.stringify(value));`;
  const args = ['--input-type=module', '--eval', prelude + source];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: __dirname, timeout: 300_000 });
  return JSON.parse(stdout);
}

describe('the host', { concurrency: 2 }, () => {
  test('install() adds what is missing and replaces nothing', async () => {
    const result = await evaluate(`
      globalThis.ImageData = 'mine';
      globalThis.requestAnimationFrame = 'mine too';
      install();
      install();
      print([ImageData, requestAnimationFrame, self === globalThis, typeof createImageBitmap, typeof window]);`);
    assert.deepEqual(result, ['mine', 'mine too', true, 'function', 'undefined']);
  });

  test('a ProgressEvent is an Event that carries its figures', async () => {
    const result = await evaluate(`
      install();
      const events = [new ProgressEvent('load'), new ProgressEvent('progress', { lengthComputable: 1, loaded: 2, total: 5 })];
      print(events.map((e) => [e instanceof Event, e.type, e.lengthComputable, e.loaded, e.total]));`);
    assert.deepEqual(result, [
      [true, 'load', false, 0, 0],
      [true, 'progress', true, 2, 5],
    ]);
  });

  test('callbacks of one frame share its time, and a cancelled one does not run', async () => {
    const [first, second, third, ...rest] = await evaluate(`
      install();
      const times = [];
      requestAnimationFrame((now) => {
        times.push(now);
        cancelAnimationFrame(cancelled);
        requestAnimationFrame((next) => times.push(next));
      });
      const cancelled = requestAnimationFrame(() => times.push('cancelled'));
      requestAnimationFrame((now) => times.push(now));
      process.on('exit', () => print(times));`);
    assert.equal(second, first);
    assert.ok(third > first);
    assert.deepEqual(rest, []);
  });

  test('an endless loop runs at most 60 frames a second, and ends 120 frames after its last submit', async () => {
    const { frames, elapsed } = await evaluate(`
      install();
      const device = await requestDevice();
      let frames = 0;
      const start = performance.now();
      requestAnimationFrame(function frame() {
        if (++frames <= 10) device.queue.submit([]);
        requestAnimationFrame(frame);
      });
      process.on('exit', () => print({ frames, elapsed: performance.now() - start }));`);
    assert.ok(frames >= 130 && frames <= 132, `${frames} frames`);
    assert.ok(elapsed >= ((frames - 2) * 1000) / 60, `${elapsed} ms`);
  });

  const WINDOWS = {
    jsdom: `new (await import('jsdom')).JSDOM().window`,
    'happy-dom': `new (await import('happy-dom')).Window()`,
  };
  for (const [name, window] of Object.entries(WINDOWS)) {
    test(`a <canvas> of ${name} has a WebGPU context that follows its size`, async () => {
      const result = await evaluate(`
        const { document, HTMLCanvasElement } = ${window};
        Object.assign(globalThis, { document, HTMLCanvasElement });
        install();
        const canvas = document.createElement('canvas');
        const context = canvas.getContext('webgpu');
        context.configure({ device: await requestDevice(), format: 'rgba8unorm' });
        canvas.width = 2;
        canvas.setAttribute('height', '1');
        paint(context, [255, 0, 0, 255]);
        const file = await (await fetch(canvas.toDataURL())).blob();
        const pixels = async (source) => [...(await readCanvas(source)).data];
        print([context.canvas === canvas, await pixels(canvas), await pixels(await createImageBitmap(file))]);`);
      const red = [255, 0, 0, 255, 255, 0, 0, 255];
      assert.deepEqual(result, [true, red, red]);
    });
  }
});
