// The report of `navigator-gpu run`, as the installed package writes it and a real browser shows it.

import assert from 'node:assert/strict';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../../scripts/chromium.mjs';
import { at, folderFor, run } from './helpers.mjs';

const HOSTILE = `"'></pre></script><img src=x onerror="document.title='taken'">&amp;`;
const HOSTILE_NAME = `x"'><img src=x onerror=alert(1)>&lt;.html`;

const pageOf = (color, script = '') => `<canvas width="320" height="200"></canvas><script type="module">
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const context = document.querySelector('canvas').getContext('webgpu');
  context.configure({ device, format: 'rgba8unorm' });
  const encoder = device.createCommandEncoder();
  const view = context.getCurrentTexture().createView();
  encoder.beginRenderPass({ colorAttachments: [{ view, clearValue: [${color}, 1], loadOp: 'clear', storeOp: 'store' }] }).end();
  device.queue.submit([encoder.finish()]);
  const hostile = decodeURIComponent("${encodeURIComponent(HOSTILE)}");
  ${script}</script>`;

/** Runs in the browser. */
async function describeImage(image) {
  await image.decode();
  const context = new OffscreenCanvas(1, 1).getContext('2d');
  context.drawImage(image, 0, 0);
  return [image.alt, image.naturalWidth, ...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
}

test('the report shows failures first, images side by side and text as text, and asks for nothing', async (t) => {
  const cwd = folderFor(t);
  const write = (name, page) => writeFileSync(join(cwd, name), page);
  const command = [
    at('node_modules/navigator-gpu/bin/navigator-gpu.js'),
    'run',
    '*.html',
    '--golden',
    'golden',
  ];
  write('package.json', '{}');
  write('a-same.html', pageOf([0, 1, 0]));
  write('changed.html', pageOf([0, 1, 0]));
  await run(process.execPath, [...command, '--update'], { cwd });
  write('changed.html', pageOf([0, 0, 1]));
  write(
    HOSTILE_NAME,
    pageOf([0, 0, 0], 'console.log(hostile); console.error(hostile); throw new Error(hostile);'),
  );
  await assert.rejects(run(process.execPath, [...command, '--report', 'report'], { cwd }), /^Error: 1: /);
  const alone = join(folderFor(t), 'moved.html');
  renameSync(join(cwd, 'report/index.html'), alone);

  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  const [requests, complaints] = [[], []];
  page.on('request', (request) => request.url().startsWith('data:') || requests.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.goto(pathToFileURL(alone).href);

  assert.deepEqual(await page.locator('h2').allTextContents(), ['changed.html', HOSTILE_NAME, 'a-same.html']);
  const [changed, hostile, same] = await page.locator('details').all();
  for (const kind of ['errors', 'problems', 'output']) {
    assert.ok((await hostile.locator(`.${kind}`).innerText()).includes(HOSTILE), kind);
  }
  assert.equal(await hostile.locator('img').count(), 0);

  const images = await changed.locator('img').all();
  assert.deepEqual(await Promise.all(images.map((image) => image.evaluate(describeImage))), [
    ['Expected', 320, 0, 255, 0],
    ['Actual', 320, 0, 0, 255],
    ['Difference', 320, 255, 0, 0],
  ]);
  const [left, middle, right] = await Promise.all(images.map((image) => image.boundingBox()));
  assert.deepEqual([middle.y, right.y], [left.y, left.y]);
  assert.ok(left.x + left.width <= middle.x && middle.x + middle.width <= right.x);

  await images[0].click();
  await page.keyboard.press('ArrowRight');
  assert.deepEqual(await page.locator('dialog img').evaluate(describeImage), ['Actual', 320, 0, 0, 255]);
  await page.keyboard.press('Escape');

  await page.getByLabel('Filter by name').fill('SAME');
  assert.deepEqual(await page.locator('h2:visible').allTextContents(), ['a-same.html']);
  await same.locator('summary').click();
  assert.deepEqual(await same.locator('img').evaluate(describeImage), ['Actual', 240, 0, 255, 0]);

  assert.equal(await page.title(), '2 failed, 1 passed – navigator-gpu');
  assert.deepEqual([requests, complaints], [[pathToFileURL(alone).href], []]);
});
