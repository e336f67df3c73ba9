'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { WITH_2D, cli, folderOf, page, run } = require('../cli/page-kit.js');

const LOOP = 'const loop = (step) => requestAnimationFrame(() => { step(); loop(step) });';
const GREEN = { 'canvas.png': [300, 150, 0, 255, 0] };

describe('when a page is photographed', { concurrency: 2 }, () => {
  test('one that asks for frames before it has a context gets time for it', async () => {
    const cwd = folderOf({
      'index.html': page(`${LOOP} loop(() => {}); setTimeout(() => paint(canvas, [0, 255, 0]), 100);`),
    });
    const { stderr } = await cli(['run', '.'], { cwd });
    assert.match(stderr, /wrote .*canvas\.png/);
  });

  test('one that only computes runs no more frames than were asked for', async () => {
    const cwd = folderOf({
      'index.html': page(`${LOOP} const { queue } = await ready; loop(() => console.log(queue.submit([])));`),
    });
    const { code, stdout } = await cli(['run', '.', '--frames', '2'], { cwd });
    assert.deepEqual([code, stdout], [0, 'undefined\nundefined\n']);
  });

  const SHADER = `device.createShaderModule({ code: '@compute @workgroup_size(1) fn main() {}' })`;
  const LOADS = {
    'a module': `import('./late.js')`,
    'a file, and then a timer': `fetch('late.js').then(() => new Promise((resolve) => setTimeout(resolve, 300)))`,
    'a pipeline': `device.createComputePipelineAsync({ layout: 'auto', compute: { module: ${SHADER} } })`,
    'a shader': `Promise.resolve().then(() => 0).then(() => 0).then(() => ${SHADER})`,
  };
  for (const [what, loading] of Object.entries(LOADS)) {
    test(`one whose first frame starts to load ${what} is drawn again`, async () => {
      const script = `${LOOP} const device = await ready;
        let started, color = [255, 0, 0];
        loop(() => {
          paint(canvas, color);
          started ??= ${loading}.then(() => (color = [0, 255, 0]));
        });`;
      const { pictures, stderr } = await run({ 'index.html': page(script), 'late.js': '' }, '--strict');
      assert.deepEqual(pictures, GREEN, stderr);
    });
  }

  test('one that has a file before it draws, and holds it back on a timer, is waited for', async () => {
    const script = `${LOOP} let color = [255, 0, 0];
      setTimeout(() => fetch('index.html').then(() => setTimeout(() => (color = [0, 255, 0]), 300)));
      setTimeout(() => (color = [0, 0, 255]), 400);
      loop(() => paint(canvas, color));`;
    const { pictures, stderr } = await run({ 'index.html': page(script) });
    assert.deepEqual(pictures, GREEN, stderr);
  });

  test('one that fetches the same file in each frame is not loading', async () => {
    const script = `${LOOP} let frames = 0; loop(() => { paint(canvas, [++frames, 0, 0]); fetch('index.html') });`;
    const { pictures, stderr } = await run({ 'index.html': page(script) }, '--frames', '3', '--strict');
    assert.deepEqual(pictures, { 'canvas.png': [300, 150, 3, 0, 0] }, stderr);
  });

  test('one that never stops loading is reported', async () => {
    const script = `${LOOP} canvas.width = canvas.height = 1; let frames = 0;
      loop(() => { paint(canvas, [0, 0, 0]); fetch('index.html?' + ++frames) });`;
    const { code, stderr } = await run({ 'index.html': page(script) }, '--strict');
    assert.match(stderr, /still loading files or compiling shaders/);
    assert.equal(code, 1);
  });
});

test("a page's load event waits for what its scripts have started, and those run in order", async () => {
  const add = (src) =>
    `document.head.append(Object.assign(document.createElement('script'), { src: '${src}', async: false }));`;
  const cwd = folderOf({
    'index.html': `<p id="stats"></p><b id="label"></b>
      <script>var heard = [], stats; (async () => { for (let i = 0; i < 9; i++) await 0; heard.push('awaited') })()</script>
      <svg><script>heard.push('svg')</script></svg>
      <script>function EventTarget() {} const image = Object.assign(new Image(), { src: 'photo.png' });
        new OffscreenCanvas(1, 1).getContext('2d').drawImage(image, 0, 0);
        ${add('large.js')} ${add('small.js')}
        document.body.onload = () => console.log(...heard, image.complete, typeof stats, label.localName, new XMLHttpRequest().readyState);
      </script>`,
    'large.js': `heard.push('large') // ${'.'.repeat(2 ** 22)}`,
    'small.js': `heard.push('small')`,
    'photo.png': fs.readFileSync(`${__dirname}/../image/fixtures/palette.png`),
  });
  const { stdout, stderr } = await cli(['run', '.'], { cwd, env: { ...process.env, FORCE_COLOR: '0' } });
  assert.equal(stdout, 'awaited svg large small true undefined b 0\n', stderr);
});

describe('what may make a picture wrong', { concurrency: 2 }, () => {
  const files = {
    'index.html': page(
      `paint(canvas, [0, 255, 0]);
       fetch('gone.json');
       console.error('no %s', 'model');
       document.querySelector('#old').getContext('webgl2');
       document.createElement('video').src = 'film.mp4';
       navigator.mediaDevices.getUserMedia({ video: true }).catch(() => {});
       document.write('text');
       location.href = 'next.html';
       new Worker(URL.createObjectURL(new Blob(['fetch("gone.bin"); console.error("in a worker")'])));
       const context = new OffscreenCanvas(9, 9).getContext('2d');
       context.font = '9px Fancy';
       context.fillText('a', 0, 9);`,
      `<link rel="stylesheet" href="gone.css"><style>@font-face { font-family: Fancy; src: url(gone.woff2) }</style>
       <canvas></canvas><canvas id="old"></canvas><img src="gone.png"><img src="index.html"><img srcset="a.png 2x">
       <img src="data:image/svg+xml,<svg/>" onerror="0"><iframe src="a.html"></iframe>`,
    ),
    ...WITH_2D,
  };
  const REPORTS = [
    ...['json', 'css', 'png', 'bin', 'woff2'].map((kind) => new RegExp(`gone\\.${kind}: no such file`)),
    ...['WebGL', 'video', 'a microphone', 'write\\(\\)', 'another page', '<iframe>', '<picture>'].map(
      (feature) => new RegExp(`${feature} is not supported`),
    ),
    /^no model$/m,
    /data:image.svg.*: the SVG file cannot be drawn: its root is not/,
    /^in a worker$/m,
    /index\.html: the file is none of PNG/,
  ];

  test('is reported, and fails the run only with --strict', async () => {
    const [lenient, strict] = [await run(files), await run(files, '--strict')];
    for (const report of REPORTS) assert.match(lenient.stderr, report);
    assert.deepEqual([lenient.code, lenient.pictures], [0, GREEN]);
    assert.equal(strict.code, 1);
  });

  test('does not include what a library only asks about', async () => {
    const script = `paint(canvas, [0, 255, 0]);
      document.createElement('canvas').getContext('webgl');
      Object.assign(new Image(), { onerror() {}, src: 'data:image/x-new;base64,AAAA' });
      document.createElement('canvas').getContext('2d').fillText('60 FPS', 0, 9);
      console.warn('deprecated');`;
    const { code, stderr } = await run({ 'index.html': page(script) }, '--strict');
    assert.equal(code, 0, stderr);
  });
});

test('pages that share a process leave each other nothing', async () => {
  const PROBE = `console.log('probe', JSON.stringify([typeof leak, 'leak' in GPUDevice.prototype, 'leak' in document.body,
    'leak' in new Float32Array(), 'leak' in navigator.gpu, 'leak' in performance, localStorage.length,
    customElements.get('x-leak') ?? null, Math.random(), performance.now()]));`;
  const LEAKS = [
    `window.leak = performance.leak = localStorage.leak = 1; customElements.define('x-leak', class extends HTMLElement {});
     setInterval(() => console.log('left over'), 1000); new Worker(URL.createObjectURL(new Blob(['setInterval(() => {}, 5)'])));
     (await ready).lost.then(() => { throw new Error('lost') });`,
    'GPUDevice.prototype.leak = 1',
    'Element.prototype.leak = 1',
    'Object.getPrototypeOf(Int8Array).prototype.leak = 1',
    'navigator.gpu.leak = 1',
    '',
  ];
  const pages = LEAKS.map((leak, at) => [
    `${at}.html`,
    page(`${PROBE} ${leak}; paint(canvas, [0, 255, 0]);`),
  ]);
  const cwd = folderOf(Object.fromEntries(pages));
  const { code, stdout, stderr } = await cli(['run', '*.html', '--out', 'out', '--jobs', '1'], { cwd });
  assert.equal(code, 0, stderr);
  const probes = `${stdout}${stderr}`.match(/probe .*/g);
  assert.match(probes[0], /^probe \["undefined",false,false,false,false,false,0,null,0\.\d+,0]$/);
  assert.deepEqual(probes, Array(LEAKS.length).fill(probes[0]));
  assert.doesNotMatch(stdout + stderr, /left over/);
  assert.equal(fs.readdirSync(`${cwd}/out`).length, LEAKS.length);
});
