'use strict';
const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { describe, test } = require('node:test');
const { assertImage } = require('../../testing.js');
const { PAINT, WITH_2D, cli, folderOf, page, readPng, root, run } = require('./page-kit.js');

describe('navigator-gpu run', { concurrency: 2 }, () => {
  test('the cube page gives the golden image', async () => {
    const out = path.join(root, 'cube');
    const { code, stderr } = await cli(['run', `${__dirname}/../../examples/cube`, '--out', out]);
    assert.equal(code, 0, stderr);
    const options = { tolerance: 8, maxDifferentPixels: 2000, update: false };
    await assertImage(await readPng(path.join(out, 'cube.png')), `${__dirname}/../../docs/cube.png`, options);
  });

  test("a page hears of its loading in the browser's order, in UTC and in English", async () => {
    const markup = `<img src="dots.png" onload="heard('image ' + this.naturalWidth)"><canvas></canvas>
      <script src="heard.js"></script>
      <script>document.onreadystatechange = () => heard(document.readyState);</script>`;
    const picture = new OffscreenCanvas(3, 1);
    picture.getContext('2d');
    const cwd = folderOf({
      'index.html': markup,
      'heard.js': 'var heard = console.log; heard(new Date().getHours(), 1234.5.toLocaleString());',
      'dots.png': Buffer.from(await (await picture.convertToBlob()).arrayBuffer()),
    });
    const env = { ...process.env, TZ: 'Asia/Tokyo', LC_ALL: 'de_DE.UTF-8', FORCE_COLOR: '0' };
    const { stdout, stderr } = await cli(['run', '.'], { cwd, env });
    assert.equal(stdout, '0 1,234.5\ninteractive\nimage 3\ncomplete\n', stderr);
  });

  test('the most specific rule gives an element its size', async () => {
    const markup = `<style>p, #view { width: 32px } .wide { height: 20px } body canvas { width: 64px; height: 64px }</style>
      <canvas id="view" class="wide"></canvas>`;
    const script =
      'canvas.width = canvas.clientWidth; canvas.height = canvas.clientHeight; paint(canvas, [1, 2, 3]);';
    const { pictures } = await run({ 'index.html': page(script, markup) });
    assert.deepEqual(pictures, { 'view.png': [32, 20, 1, 2, 3] });
  });

  test('scripts run in order, and reach import maps and the files beside the page', async () => {
    const { stdout, stderr, pictures } = await run({
      'site/index.html': page(
        `import { green } from 'colors';
         import data from './data.json' with { type: 'json' };
         console.log('module', typeof process, fromClassic);
         const red = await (await fetch(new Request('/red.txt'))).text();
         const again = await import('./lib/colors.js');
         paint(canvas, [Number(red), green, data.blue + Number(again.green === green)]);`,
        `<script type="importmap">{ "imports": { "colors": "./lib/colors.js" } }</script>
         <script defer src="deferred.js"></script>
         <script>let fromClassic = 'shared'; console.log('classic'); onload = () => console.log('load');</script>
         <CANVAS ID="main view" WIDTH=5 HEIGHT=3></CANVAS>`,
      ),
      'site/deferred.js': 'console.log("deferred")',
      'site/lib/colors.js': 'export const green = 20;',
      'site/data.json': '{ "blue": 29 }',
      'site/red.txt': '10',
    });
    assert.equal(stdout, 'classic\ndeferred\nmodule undefined shared\nload\n', stderr);
    assert.deepEqual(pictures, { 'main-view.png': [5, 3, 10, 20, 30] });
  });

  test('a page loads modules over HTTP, images, and files through XMLHttpRequest', async (t) => {
    const server = http
      .createServer((_, response) => response.end('export default 7'))
      .listen(0, '127.0.0.1');
    t.after(() => server.close());
    await once(server, 'listening');
    const { stderr, pictures } = await run({
      'index.html': page(`
        import green from 'http://127.0.0.1:${server.address().port}/green.js';
        const image = Object.assign(new Image(), { src: 'photo.png' });
        await new Promise((resolve) => image.addEventListener('load', resolve));
        const context = document.createElement('canvas').getContext('2d');
        context.drawImage(image, 0, 0);
        const request = new XMLHttpRequest();
        request.open('GET', 'blue.txt');
        request.onload = () => paint(canvas, [context.getImageData(0, 0, 1, 1).data[0], green, request.response]);
        request.send();`),
      'photo.png': fs.readFileSync(`${__dirname}/../image/fixtures/palette.png`),
      'blue.txt': '9',
    });
    assert.deepEqual(pictures, { 'canvas.png': [300, 150, 255, 7, 9] }, stderr);
  });

  test('frames, timers, dates and random numbers are the same on every run', async () => {
    const files = {
      'index.html': page(`
        let ticks = 0;
        setInterval(() => ticks++, 100);
        const start = Date.now();
        requestAnimationFrame(function frame(now) {
          paint(canvas, [now / 10, ticks, (new Date() - start) / 5]);
          if (now > 499) console.log(Math.random(), performance.now(), Date.now());
          requestAnimationFrame(frame);
        });`),
    };
    const [first, second] = [await run(files, '--frames', '30'), await run(files, '--frames', '30')];
    assert.deepEqual(first.pictures, { 'canvas.png': [300, 150, 50, 5, 100] }, first.stderr);
    assert.match(first.stdout, /^0\.\d+ 500\b/);
    assert.equal(second.stdout, first.stdout);
  });

  test('a script gets a canvas of --size, every canvas is saved, and a late start is waited for', async () => {
    const script = `${PAINT}
      setTimeout(() => {
        paint(document.querySelector('canvas'), [1, 2, 3]);
        paint(new OffscreenCanvas(innerHeight, 1), [4, 5, 6]);
      }, 500);`;
    const { stderr, pictures } = await run({ 'draw.js': script }, '--size', '40x30');
    assert.deepEqual(pictures, { 'canvas.png': [40, 30, 1, 2, 3], 'canvas-2.png': [30, 1, 4, 5, 6] }, stderr);
  });

  test('a canvas measures as its CSS says, here in quirks mode', async () => {
    const script = `new ResizeObserver(([{ contentRect }]) => {
      Object.assign(canvas, { width: contentRect.width, height: canvas.clientHeight });
      paint(canvas, [0, 0, 0]);
    }).observe(canvas);`;
    const markup = '<style>canvas { width: 64px; height: 100% }</style><canvas></canvas>';
    const { stderr, pictures } = await run({ 'index.html': page(script, markup) });
    assert.deepEqual(pictures, { 'canvas.png': [64, 584, 0, 0, 0] }, stderr);
  });

  test('--size overrules a size in px from a <style>', async () => {
    const script =
      'Object.assign(canvas, { width: canvas.clientWidth, height: canvas.clientHeight }); paint(canvas, [0, 0, 0]);';
    const markup = '<style>canvas { width: 64px }</style><canvas style="height: 9px"></canvas>';
    const { stderr, pictures } = await run({ 'index.html': page(script, markup) }, '--size', '40x30');
    assert.deepEqual(pictures, { 'canvas.png': [40, 9, 0, 0, 0] }, stderr);
  });

  test('form controls hold the values that a page gives them', async () => {
    const markup = `<canvas></canvas><select id=menu><option>1<option value=2>two</select>
      <input id=slider type=range max=40><input id=box type=checkbox checked>`;
    const script = `const first = menu.value; menu.value = 2;
      paint(canvas, [first * 10 + menu.selectedIndex, slider.valueAsNumber, Number(box.checked)]);`;
    const { stderr, pictures } = await run({ 'index.html': page(script, markup) });
    assert.deepEqual(pictures, { 'canvas.png': [300, 150, 11, 20, 1] }, stderr);
  });

  test('a page draws paths where its project has @napi-rs/canvas', async () => {
    const { stderr, pictures } = await run({
      'index.html': page(`
        const drawing = new OffscreenCanvas(9, 9).getContext('2d');
        drawing.fillStyle = '#102030';
        drawing.arc(4, 4, 4, 0, 7);
        drawing.fill();
        const copy = document.createElement('canvas').getContext('2d');
        copy.drawImage(await createImageBitmap(drawing.canvas), 0, 0);
        paint(canvas, [...copy.getImageData(4, 4, 1, 1).data.slice(0, 3)]);`),
      ...WITH_2D,
    });
    assert.deepEqual(pictures, { 'canvas.png': [300, 150, 16, 32, 48] }, stderr);
  });

  const text = (meta) =>
    page(`paint(canvas, ['é', '€', \`\n\`].map((c) => c.charCodeAt(0) % 256));`, `${meta}<canvas></canvas>`);
  const SAVED = {
    'a byte-order mark and CRLF': `\ufeff${text('<meta charset="windows-1252">').replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\ufeff${text('<meta charset="utf-8">')}`, 'utf16le').swap16(),
    'a declared legacy charset': Buffer.from(
      text('<meta charset="iso-8859-15">').replace('€', '\xa4'),
      'latin1',
    ),
  };
  for (const [how, bytes] of Object.entries(SAVED)) {
    test(`a page saved with ${how} reads the same`, async () => {
      const { stderr, pictures } = await run({ 'index.html': bytes });
      assert.deepEqual(pictures, { 'canvas.png': [300, 150, 0xe9, 0xac, 10] }, stderr);
    });
  }

  const FAILURES = {
    'an exception': [
      '<p>\n<script>\nmissing();</script>',
      /ReferenceError: missing is not defined\n.*index\.html:3/,
    ],
    'an exception in a frame': [
      page('requestAnimationFrame(() => { throw new Error("late") })'),
      /Error: late/,
    ],
    'an uncaptured error': [
      page('(await ready).createBuffer({ size: 4, usage: 0 })'),
      /uncaptured GPUValidationError/,
    ],
    'a missing script': ['<script src="gone.js"></script>', /cannot load .*gone\.js: no such file/],
    'a bare import': [page('import "three"'), /cannot resolve 'three'/],
    'a lack of WebGL': [
      page('document.createElement("canvas").getContext("webgl").clear()'),
      /WebGL is not supported/,
    ],
    'an empty file': ['', /index\.html is empty/],
    'an empty canvas': [page('canvas.getContext("webgpu")'), /drew nothing/],
    'reading back 2D drawing that is not supported': [
      page(
        `const context = canvas.getContext('2d'); context.fillText('a', 0, 9); createImageBitmap(canvas);`,
      ),
      /fillText\(\) is not supported/,
    ],
  };
  for (const [what, [html, cause]] of Object.entries(FAILURES)) {
    test(`${what} ends the run with 1 and the cause`, async () => {
      const { code, stderr, pictures } = await run({ 'index.html': html });
      assert.match(stderr, cause);
      assert.deepEqual([code, pictures], [1, {}]);
    });
  }

  test("a crash of the page's process ends the run with 1, and is named", async () => {
    const cwd = folderOf({ 'hoard.js': 'for (const all = []; ; ) all.push(Array(1e6).fill(0.5));' });
    const env = {
      ...process.env,
      NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --max-old-space-size=128`,
    };
    const { code, stderr } = await cli(['run', 'hoard.js', '--timeout', '300'], { cwd, env });
    assert.match(stderr, /the page's process died of (SIG\w+|the exit code 0x\w+) during loading the page/);
    assert.equal(code, 1);
  });

  test('an endless loop ends the run with 124', async () => {
    const { code, stderr } = await run({ 'spin.js': 'for (;;);' }, '--timeout', '1');
    assert.match(stderr, /timed out: loading the page took more than 1 s/);
    assert.equal(code, 124);
  });
});

test('--help says that run is no sandbox, and a bad command line ends with 2', async () => {
  assert.match((await cli(['--help'])).stdout, /not a sandbox/);
  for (const [args, message] of [
    [['paint'], /no command 'paint'/],
    [['run', 'nowhere.html'], /cannot read the page/],
    [['run', __filename, '--size', '800'], /--size is '800'/],
    [['run', __filename, '--frames', '0'], /--frames is '0'/],
    [['doctor', '--yaml'], /--yaml/],
  ]) {
    const { code, stderr } = await cli(args);
    assert.match(stderr, message);
    assert.equal(code, 2);
  }
});

test('doctor lists the adapters and passes its checks on the chosen one', async () => {
  const { code, stdout } = await cli(['doctor', '--json']);
  const report = JSON.parse(stdout);
  assert.equal(report.adapters.filter((adapter) => adapter.chosen).length, 1);
  assert.deepEqual(
    report.checks.map(({ name, ok }) => [name, ok]),
    [
      ['addon', true],
      ['adapter', true],
      ['compute', true],
      ['render', true],
    ],
  );
  assert.deepEqual([code, report.ok], [0, true]);
});

test('doctor says what to do about an adapter name that matches nothing', async () => {
  const { code, stdout } = await cli(['doctor'], {
    env: { ...process.env, NAVIGATOR_GPU_ADAPTER: 'voodoo2' },
  });
  assert.match(stdout, /NAVIGATOR_GPU_ADAPTER.*voodoo2/);
  assert.equal(code, 1);
});
