'use strict';
// Draws SVG in a process of its own, since a small file can take any time and memory, or overflow the stack.

const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const process = require('node:process');
const { buffer } = require('node:stream/consumers');
const { packageFile } = require('../../addon/package-file.js');
const { copyImage } = require('../image.js');

/** @typedef {{ image: import('../image.js').Image, omissions: string[] }} Drawing */
/** @typedef {[] | [width: number, height: number]} Size With none, the natural size. */

/** The last job of each of the processes that may run at once. @type {Promise<unknown>[]} */
const lanes = Array(4).fill(Promise.resolve());

/** @param {Size} size */
function argumentsFor(size) {
  const script = packageFile('navigator-gpu', 'lib/image/svg/child.js');
  if (!script)
    throw new Error('the SVG file cannot be drawn: a bundle needs navigator-gpu in node_modules for that');
  return [script, ...size.map(String)];
}

/** What the application preloads is not for this process. */
const options = () => ({
  env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
  windowsHide: true,
});

/** @type {(output: Buffer, code: number | null, signal: string | null) => Drawing} */
function readAnswer(output, code, signal) {
  const end = output.indexOf('\n');
  /** @type {Partial<import('./child.js').Answer>} */
  const {
    error,
    width = 0,
    height = 0,
    omissions = [],
  } = end < 0 ? {} : JSON.parse(output.toString('utf8', 0, end));
  if (error || code !== 0) {
    const cause = error ?? `its process ended with ${signal ?? code}, as when a file is too deeply nested`;
    throw new Error(`the SVG file cannot be drawn: ${cause}`);
  }
  const pixels = output.subarray(end + 1);
  const image = copyImage(pixels, width, height, {
    format: 'rgba8unorm',
    alpha: 'premultiplied',
    colorSpace: 'srgb',
  });
  return { image, omissions };
}

/** @type {(text: string, size: Size) => Promise<Drawing>} */
function drawSvg(text, size) {
  const drawing = /** @type {Promise<unknown>} */ (lanes.shift()).then(async () => {
    const child = spawn(process.execPath, argumentsFor(size), {
      ...options(),
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    // If it ends before it has read everything, its status says so.
    child.stdin?.on('error', () => {}).end(text);
    const [[code, signal], output] = await Promise.all([
      once(child, 'close'),
      child.stdout && buffer(child.stdout),
    ]);
    return readAnswer(output, code, signal);
  });
  lanes.push(Promise.allSettled([drawing]).then(() => {}));
  return drawing;
}

/** @type {(text: string, size: Size) => Drawing} */
function drawSvgNow(text, size) {
  const settings = { ...options(), input: Buffer.from(text), maxBuffer: Number.POSITIVE_INFINITY };
  const { error, stdout, status, signal } = spawnSync(process.execPath, argumentsFor(size), settings);
  if (!stdout) throw error;
  return readAnswer(stdout, status, signal);
}

module.exports = { drawSvg, drawSvgNow };
