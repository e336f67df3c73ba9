// The peer's side: tests the pages as a Playwright user would, with one browser and a new context for each page.
// Arguments: the golden folder, how many pages run at a time, and the pages. A golden file that is missing is written.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { findChromium, launchChromium } from '../../scripts/chromium.mjs';
import { benchPath } from '../peers.mjs';

const WEBGPU = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
];

/** @type {Record<string, string>} */
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.png': 'image/png',
};

const [golden, jobs, ...files] = process.argv.slice(2);

// A browser loads no module from a file.
const server = http.createServer(async (request, response) => {
  const file = benchPath(`..${new URL(request.url ?? '', 'http://localhost').pathname}`);
  const body = await fs.promises.readFile(file).catch(() => undefined);
  response
    .writeHead(body ? 200 : 404, { 'Content-Type': TYPES[path.extname(file)] ?? 'text/plain' })
    .end(body);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
const browser = await launchChromium(WEBGPU);

/** @param {string} name */
async function testPage(name) {
  const context = await browser.newContext({ viewport: { width: 800, height: 600 } });
  const page = await context.newPage();
  page.on('pageerror', (error) => console.error(`${name}: ${error.message}`));
  await page.goto(`http://127.0.0.1:${port}/bench/pages/site/${name}`);
  await page.waitForFunction(() => document.title === 'drawn');
  for (const [i, canvas] of (await page.locator('canvas').all()).entries()) {
    // Equal bytes spare both sides the decoding.
    const png = await canvas.screenshot();
    const file = path.join(golden, `${name}@canvas${i > 0 ? `-${i + 1}` : ''}.png`);
    if (!fs.existsSync(file)) fs.writeFileSync(file, png);
    else if (!png.equals(fs.readFileSync(file))) throw new Error(`${name} does not match ${file}`);
  }
  await context.close();
}

const queue = files.values();
try {
  await Promise.all(
    Array.from({ length: Number(jobs) }, async () => {
      for (const file of queue) await testPage(path.basename(file));
    }),
  );
  console.log(`peer: ${path.basename(findChromium())} ${browser.version()}`);
} finally {
  await browser.close();
  server.close();
}
