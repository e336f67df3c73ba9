'use strict';
// Draws the SVG text on standard input, at the size that the arguments give or else at its own. It writes a line of
// JSON, which is an `Answer`, and then the pixels.

const { writeSync } = require('node:fs');
const { text } = require('node:stream/consumers');
const native = require('../../addon/native.js');

/** @typedef {{ error?: string, width: number, height: number, omissions: string[] }} Answer */

const MAX_SECONDS = 10;
const MAX_GIB = 2;

/** @param {string} error */
function fail(error) {
  writeSync(1, `${JSON.stringify({ error })}\n`);
  // An exit would wait for the drawing.
  process.kill(process.pid, 'SIGKILL');
}

async function main() {
  const [width, height] = process.argv.slice(2).map(Number);
  const svg = await text(process.stdin);
  const watch = setInterval(() => {
    const { user, system } = process.cpuUsage();
    if (user + system > MAX_SECONDS * 1e6) fail(`it takes more than ${MAX_SECONDS} seconds`);
    if (process.memoryUsage.rss() > MAX_GIB * 2 ** 30) fail(`it takes more than ${MAX_GIB} GiB`);
  }, 10);
  const { pixels, ...answer } = await native.drawSvg(svg, width, height);
  clearInterval(watch);
  process.stdout.write(`${JSON.stringify(answer)}\n`);
  process.stdout.write(pixels);
}

main().catch((error) => fail(error.message));
