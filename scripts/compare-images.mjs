// Decodes every image in some folders here and in Chromium, and fails if one differs with no error.
//
//   npm run compare-images -- [--tolerance 2] [--percent 0] [--verbose] FOLDER_OR_FILE...
//
// Each file is decoded with `colorSpaceConversion` as 'default' and as 'none', and an SVG file once, by an <img>.
// Pixels are compared as a canvas stores them: 8-bit sRGB, premultiplied. `--percent` of the values may be
// further apart than `--tolerance`, as they are where two rasterizers smooth an edge.

import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { rgba8, takePixels } from '../lib/image/image.js';
import { createImageBitmap } from '../lib/image/image-bitmap.js';
import { snapshot } from '../lib/image/sources.js';
import { Vector } from '../lib/image/svg/vector.js';
import { launchChromium } from './chromium.mjs';
import { runCommand } from './command.mjs';

/** @typedef {{ width: number, height: number, data: Uint8Array | Uint8ClampedArray } | { error: string }} Result */
/** @typedef {'default' | 'none' | 'svg'} Way */

const IMAGE = /\.(a?png|avif|bmp|cur|gif|ico|jpe?g|svg|webp)$/i;
/** From the best to the worst. A file counts under the worst of its ways. */
const VERDICTS = ['agree', 'refused by both', 'refused by Chromium', 'refused here', 'differ'];

/** @param {string} path */
function imagesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => IMAGE.test(name))
    .map((name) => join(path, name))
    .sort();
}

/** @type {(bytes: Buffer<ArrayBuffer>, way: Way) => Promise<Result>} */
async function decodeHere(bytes, way) {
  try {
    const { image, omissions = [] } =
      way === 'svg'
        ? await Vector.load(bytes)
        : { image: snapshot(await createImageBitmap(new Blob([bytes]), { colorSpaceConversion: way }), '') };
    const data = takePixels(image, { encoding: rgba8('srgb') });
    return omissions.length
      ? { error: omissions.join('; ') }
      : { width: image.width, height: image.height, data };
  } catch (error) {
    return { error: /** @type {Error} */ (error).message };
  }
}

/** Runs in the page. It gets the file from the server, and gives it the pixels. @param {Way} way */
async function decodeInPage(way) {
  try {
    const blob = await (await fetch('/file', { cache: 'no-store' })).blob();
    const image =
      way === 'svg'
        ? Object.assign(new Image(), { src: URL.createObjectURL(blob.slice(0, blob.size, 'image/svg+xml')) })
        : await globalThis.createImageBitmap(blob, { colorSpaceConversion: way, premultiplyAlpha: 'none' });
    if ('decode' in image) await image.decode();
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    context?.drawImage(image, 0, 0);
    if ('close' in image) image.close();
    // Any other body would be copied to Playwright, as text.
    const body = new Blob([context?.getImageData(0, 0, width, height).data ?? '']);
    await fetch('/pixels', { method: 'POST', body });
    return { width, height };
  } catch (error) {
    return { error: /** @type {Error} */ (error).message };
  }
}

/** @type {(ours: Result, theirs: Result, tolerance: number, percent: number) => [verdict: string, detail: string]} */
function judge(ours, theirs, tolerance, percent) {
  if ('error' in ours) return ['error' in theirs ? 'refused by both' : 'refused here', ours.error];
  if ('error' in theirs) return ['refused by Chromium', theirs.error];
  const [size, theirSize] = [ours, theirs].map(({ width, height }) => `${width} × ${height}`);
  if (size !== theirSize) return ['differ', `${size} here, ${theirSize} in Chromium`];

  /** @type {(data: ArrayLike<number>, at: number) => number} */
  const level = (data, at) => (at % 4 === 3 ? data[at] : Math.round((data[at] * data[at | 3]) / 255));
  let [worst, worstAt, count] = [0, 0, 0];
  for (let at = 0; at < ours.data.length; at++) {
    const distance = Math.abs(level(ours.data, at) - level(theirs.data, at));
    if (distance > tolerance) count++;
    if (distance > worst) [worst, worstAt] = [distance, at & ~3];
  }
  const share = (100 * count) / ours.data.length;
  if (share <= percent) return ['agree', `within ${worst}`];
  const [here, there] = [ours, theirs].map(({ data }) => data.subarray(worstAt, worstAt + 4).join());
  const place = `(${(worstAt / 4) % ours.width}, ${Math.floor(worstAt / 4 / ours.width)})`;
  return [
    'differ',
    `${share.toFixed(2)}% of values, by up to ${worst}: at ${place} ${here} here, ${there} in Chromium`,
  ];
}

await runCommand(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      tolerance: { type: 'string', default: '2' },
      percent: { type: 'string', default: '0' },
      verbose: { type: 'boolean' },
    },
  });
  if (!positionals.length) throw new Error('Name a folder of images');
  const [tolerance, percent] = [values.tolerance, values.percent].map(Number);
  if (!(tolerance >= 0 && percent >= 0)) throw new Error('--tolerance and --percent take a number');

  let file = Buffer.alloc(0);
  /** @type {Buffer} */
  let pixels = file;
  const server = createServer(async (request, response) => {
    if (request.url === '/pixels') pixels = await buffer(request);
    response.end(request.url === '/file' ? file : '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(
      `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}`,
    );
    for (const folder of positionals) {
      const counts = VERDICTS.map(() => 0);
      for (const path of imagesIn(folder)) {
        file = readFileSync(path);
        let worst = 0;
        for (const way of /** @type {Way[]} */ (/\.svg$/i.test(path) ? ['svg'] : ['default', 'none'])) {
          const [ours, theirs] = await Promise.all([decodeHere(file, way), page.evaluate(decodeInPage, way)]);
          const [verdict, detail] = judge(ours, { ...theirs, data: pixels }, tolerance, percent);
          const rank = VERDICTS.indexOf(verdict);
          if (values.verbose || rank > Math.max(worst, 1))
            console.log(`  ${path} (${way}): ${verdict}: ${detail}`);
          worst = Math.max(worst, rank);
        }
        counts[worst]++;
      }
      console.log(`${folder}: ${counts.map((count, rank) => `${count} ${VERDICTS[rank]}`).join(', ')}`);
      if (counts.at(-1)) process.exitCode = 1;
    }
  } finally {
    await browser.close();
    server.close();
  }
});
