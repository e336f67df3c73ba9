'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { WITH_2D, folderOf } = require('../cli/page-kit.js');
const { HOSTS, evaluate, node } = require('./script-kit.js');

const PHOTO = fs.readFileSync(`${__dirname}/../image/fixtures/palette.png`);

for (const host of HOSTS) {
  describe(`the window under ${host}`, { concurrency: 2 }, () => {
    test('has what pages and libraries use of the DOM', async () => {
      const { printed } = await evaluate(
        host,
        `const label = document.body.appendChild(document.createElement('p'));
         label.innerText = 'ready';
         const sheet = await new CSSStyleSheet().replace(':host { --ink: red }');
         label.attachShadow({ mode: 'open' }).adoptedStyleSheets = [sheet];
         const heard = [];
         label.onclick = function () { heard.push(this === label) };
         addEventListener('click', () => heard.push('window'));
         label.click();
         onresize = ({ target }) => heard.push(target === window);
         dispatchEvent(new Event('resize'));
         const device = await ready;
         device.onuncapturederror = () => {};
         print([label.textContent, sheet.cssRules.length, heard, document.defaultView === window, device instanceof EventTarget,
           document.createElement('video').canPlayType('video/mp4'), HTMLMediaElement.HAVE_CURRENT_DATA, XMLHttpRequest.DONE,
           navigator.maxTouchPoints, navigator.gpu instanceof GPU, new URL('a', location.origin).href]);`,
      );
      assert.deepEqual(printed, [
        'ready',
        1,
        [true, 'window', true],
        true,
        true,
        '',
        2,
        4,
        0,
        true,
        'file:///a',
      ]);
    });

    test('gives the values that Chromium does, where happy-dom would not', async () => {
      const { printed } = await evaluate(
        host,
        `document.body.innerHTML = \`<x-dial size="48"><i></i></x-dial><canvas is="x-view"></canvas><p data-on style="color: #f80"></p>
           <select><option>a<option>b<option selected>c</select><input type=range min=1 max=10><input type=range min=0 max=1 step=.1 value=.34>
           <button value="5" onclick="this.heard = value"></button>\`;
         const [dial, view, text, menu, whole, tenths, button] = document.body.children;
         const heard = [];
         customElements.define('x-dial', class extends HTMLElement {
           static observedAttributes = ['size'];
           attributeChangedCallback(name, old, value) { heard.push(value) }
           connectedCallback() { heard.push(this.children.length) }
         });
         customElements.define('x-view', class extends HTMLCanvasElement { kind = 'view' }, { extends: 'canvas' });
         text.onclick = () => heard.push('handler');
         text.addEventListener('click', null);
         text.addEventListener('click', () => heard.push('listener'));
         text.click();
         button.click();
         new (class extends EventTarget { onchange = () => heard.push('member') })().dispatchEvent(new Event('change'));
         text.innerText = 0;
         history.replaceState(null, '', '?a=1');
         postMessage('x');
         const chosen = menu.value + menu.querySelector('option:checked').text;
         menu.options.length = 1;
         print([heard, view.kind, text.textContent, { ...text.dataset }, getComputedStyle(text).color, chosen,
           menu.length, whole.value, tenths.value, button.heard, location.search, 'ontouchstart' in text, (await next(window)).source === window,
           new DOMParser().parseFromString('<a><![CDATA[1<2]]></a>', 'text/xml').documentElement.textContent]);`,
      );
      const elements = [['48', 1, 'handler', 'listener'], 'view', '0', { on: '' }, 'rgb(255, 136, 0)'];
      assert.deepEqual(printed, [...elements, 'cc', 1, '6', '0.3', '5', '?a=1', false, true, '1<2']);
    });

    test('reads files with fetch, Request, XMLHttpRequest, FileReader, <img> and <script>', async () => {
      const { printed } = await evaluate(
        host,
        `const url = new URL('note.txt', import.meta.url);
         const request = (responseType, async = true) => {
           const request = Object.assign(new XMLHttpRequest(), { responseType });
           request.open('GET', 'note.txt', async);
           request.send();
           return async ? next(request, 'load').then(() => request.response) : request.responseText;
         };
         const reader = new FileReader();
         reader.readAsDataURL(await request('blob'));
         const read = await new Promise((resolve) => { reader.onload = function () { resolve(this.result) } });
         const image = Object.assign(new Image(), { src: 'photo.png' });
         await image.decode();
         await next(document.head.appendChild(Object.assign(document.createElement('script'), { src: 'extra.js' })), 'load');
         const texts = [url, new Request('note.txt'), decodeURIComponent(url.pathname).replace(/^.(?=.:)/, '')]
           .map(async (input) => (await fetch(input)).text());
         print([await Promise.all(texts), await request('json'), (await request('arraybuffer')) instanceof ArrayBuffer,
           request('', false), read, pixelOf(image), extra]);`,
        { 'note.txt': '12', 'photo.png': PHOTO, 'extra.js': 'var extra = document.currentScript.localName' },
      );
      const read = 'data:text/plain;base64,MTI=';
      assert.deepEqual(printed, [['12', '12', '12'], 12, true, '12', read, [255, 0, 0, 255], 'script']);
    });

    test('lays a canvas out by an added style sheet and those that it imports', async () => {
      const { printed } = await evaluate(
        host,
        `const link = Object.assign(document.createElement('link'), { rel: 'stylesheet', href: 'css/main.css' });
         await next(document.head.appendChild(link), 'load');
         document.body.innerHTML = '<div><canvas></canvas></div>';
         const canvas = document.querySelector('canvas');
         const sizes = [];
         await new Promise((resolve) => new ResizeObserver(([{ contentRect }]) => {
           if (sizes.push([contentRect.width, contentRect.height]) === 2) resolve();
           canvas.parentNode.style.width = '100px';
         }).observe(canvas));
         print(sizes);`,
        {
          'css/main.css':
            '/* @import "gone.css"; */ @import url(box.css); canvas { width: 50%; height: 100% }',
          'css/box.css': '@import "main.css"; div { width: 480px; height: 270px }',
        },
      );
      assert.deepEqual(printed, [
        [240, 270],
        [50, 270],
      ]);
    });

    test('has a Float16Array that a queue takes', async () => {
      const { printed } = await evaluate(
        host,
        `const device = await ready;
         const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
         const halves = new Float16Array([9, 9, 1, -2, 9]).subarray(1);
         device.queue.writeBuffer(buffer, 0, halves, 1, 2);
         await buffer.mapAsync(GPUMapMode.READ);
         const bytes = buffer.getMappedRange();
         print([[...new Uint16Array(bytes)], new DataView(bytes).getFloat16(2, true), ArrayBuffer.isView(halves), Math.f16round(0.1)]);`,
      );
      assert.deepEqual(printed, [[0x3c00, 0xc000], -2, true, 0.0999755859375]);
    });

    test('draws paths and gradients with @napi-rs/canvas, and without it says what to install', async () => {
      const source = `const context = document.createElement('canvas').getContext('2d');
        try {
          const gradient = context.createLinearGradient(0, 0, 9, 0);
          gradient.addColorStop(0, '#102030');
          context.fillStyle = gradient;
          context.fill(new Path2D('M0 0h9v9H0z'));
          print([pixelOf(context.canvas), context instanceof CanvasRenderingContext2D, context.getImageData(0, 0, 1, 1) instanceof ImageData]);
        } catch (error) {
          print(error.name);
        }`;
      assert.deepEqual((await evaluate(host, source, WITH_2D)).printed, [[16, 32, 48, 255], true, true]);
      const { printed, stderr } = await evaluate(host, source);
      assert.equal(printed, 'NotSupportedError');
      assert.match(stderr, /createLinearGradient\(\) is not supported.*npm install @napi-rs\/canvas/);
    });

    test('leaves a canvas free to get any context after it was used as an image', async () => {
      const source = `const canvas = document.createElement('canvas');
        const frame = new VideoFrame(canvas, { timestamp: 0 });
        print([pixelOf(frame), frame.displayWidth, canvas.getContext('bitmaprenderer') !== null]);`;
      assert.deepEqual((await evaluate(host, source)).printed, [[0, 0, 0, 0], 300, true]);
    });

    test('keeps the color space of a 2D context with @napi-rs/canvas', async () => {
      const source = `const context = new OffscreenCanvas(3, 1).getContext('2d', { colorSpace: 'display-p3' });
        const gradient = context.createLinearGradient(0, 0, 9, 0);
        gradient.addColorStop(0, 'red');
        for (const [x, style] of ['red', gradient].entries()) {
          context.fillStyle = style;
          context.fillRect(x, 0, 1, 1);
        }
        context.putImageData(new ImageData(Uint8ClampedArray.of(0, 255, 0, 255), 1, 1, { colorSpace: 'display-p3' }), 2, 0);
        const { data, colorSpace } = context.getImageData(0, 0, 3, 1);
        print([[...data], colorSpace, pixelOf(context.canvas), [...context.getImageData(0, 0, 1, 1, { colorSpace: 'srgb' }).data]]);`;
      const [red, inP3] = [
        [255, 0, 0, 255],
        [234, 51, 35, 255],
      ];
      assert.deepEqual((await evaluate(host, source, WITH_2D)).printed, [
        [...inP3, ...inP3, 0, 255, 0, 255],
        'display-p3',
        red,
        red,
      ]);
    });
  });
}

describe('navigator-gpu/browser', { concurrency: 2 }, () => {
  const ROOT = path.join(__dirname, '../..');
  const printedBy = async (source, options) => {
    const { stdout, stderr } = await node(['--input-type=module', '--eval', source], {
      cwd: ROOT,
      ...options,
    });
    return stdout ? JSON.parse(stdout) : stderr;
  };

  test("can be imported after register, and leaves Node's own timers and process alone", async () => {
    const printed = await printedBy(`
      import 'navigator-gpu/register';
      const before = [setTimeout, Blob, URL, Date, navigator.gpu];
      await import('navigator-gpu/browser');
      const same = [setTimeout, Blob, URL, Date, navigator.gpu].every((value, at) => value === before[at]);
      console.log(JSON.stringify([same, window === globalThis, document.readyState, process.browser ?? null]));`);
    assert.deepEqual(printed, [true, true, 'complete', null]);
  });

  test('lets a module worker import packages, and is not installed a second time in it', async () => {
    const cwd = folderOf({
      'main.mjs': `const worker = new Worker('sum.mjs', { type: 'module' });
        worker.onmessage = ({ data }) => console.log(JSON.stringify(data));`,
      'sum.mjs': `import answer from 'answer'; postMessage([answer, typeof document]);`,
      'node_modules/answer/index.js': 'module.exports = 42',
    });
    const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(require.resolve('../../browser.js'))}`;
    const { stdout, stderr } = await node(['main.mjs'], { cwd, env: { ...process.env, NODE_OPTIONS } });
    assert.equal(stdout, '[42,"undefined"]\n', stderr);
  });

  test('starts a script that waits for its document to load', async () => {
    const printed = await printedBy(`
      import 'navigator-gpu/browser';
      const heard = [];
      document.addEventListener('DOMContentLoaded', ({ type }) => heard.push(type));
      window.onload = ({ type }) => console.log(JSON.stringify([...heard, type]));`);
    assert.deepEqual(printed, ['DOMContentLoaded', 'load']);
  });

  test('leaves requests to servers as they are, and a missing file is a 404', async () => {
    const printed = await printedBy(`
      import 'navigator-gpu/browser';
      import { once } from 'node:events';
      import { createServer } from 'node:http';
      const server = createServer((request, response) => request.pipe(response)).listen(0, '127.0.0.1');
      await once(server, 'listening');
      const url = 'http://127.0.0.1:' + server.address().port;
      const texts = [fetch(url, { method: 'POST', body: 'a' }), fetch(new Request(url, { method: 'PUT', body: 'b' }))];
      const aborted = await fetch('package.json', { signal: AbortSignal.abort('stop') }).catch((reason) => reason);
      const { status } = await fetch('gone.txt');
      console.log(JSON.stringify([await Promise.all(texts.map(async (text) => (await text).text())), aborted, status]));
      server.close();`);
    assert.deepEqual(printed, [['a', 'b'], 'stop', 404]);
  });

  test('refuses to replace another DOM', async () => {
    const printed = await printedBy(`globalThis.document = {}; await import('navigator-gpu/browser');`);
    assert.match(printed, /there is a document already.*navigator-gpu\/register/);
  });

  test('is none of what a compute job loads', async () => {
    const printed = await printedBy(`
      import 'navigator-gpu/register';
      import { createRequire } from 'node:module';
      const device = await (await navigator.gpu.requestAdapter()).requestDevice();
      await device.queue.onSubmittedWorkDone();
      const loaded = Object.keys(createRequire(import.meta.url).cache).map((file) => file.slice(process.cwd().length));
      console.log(JSON.stringify(loaded.filter((file) => /node_modules|web.(dom|layout|page|scope|worker)/.test(file))));`);
    assert.deepEqual(printed, []);
  });
});
