// One trial of the row of pages. It prints the figures that row.mjs names.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { assertImage } from '../../testing.js';
import { benchPath } from '../peers.mjs';
import { measureTree } from './tree.mjs';

const SITE = 'bench/pages/site';
/** As many as the animated pages draw. */
const FRAMES = 10;
/** The two have different builds of SwiftShader, and different shader compilers. */
const MAX_DIFFERENT_PIXELS = 100;

const cwd = benchPath('..');
const jobs = Math.min(os.availableParallelism(), 8);
const pages = fs
  .readdirSync(path.join(cwd, SITE))
  .filter((name) => name.endsWith('.html'))
  .map((name) => `${SITE}/${name}`);

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'navigator-gpu-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));
const [ourFolder, theirFolder] = ['ours', 'theirs'].map((name) => path.join(scratch, name));
fs.mkdirSync(theirFolder);

const COMMANDS = {
  ours: [
    'bin/navigator-gpu.js',
    'run',
    ...pages,
    `--golden=${ourFolder}`,
    `--jobs=${jobs}`,
    `--frames=${FRAMES}`,
  ],
  theirs: ['bench/pages/playwright.mjs', theirFolder, `${jobs}`, ...pages],
};
const env = {
  ...process.env,
  NAVIGATOR_GPU_ADAPTER: 'swiftshader',
  NAVIGATOR_GPU_UPDATE_GOLDENS: '',
  CI: '',
};

/** @param {boolean} weigh */
const runBoth = async (weigh) => ({
  ours: await measureTree(COMMANDS.ours, { cwd, env }, weigh),
  theirs: await measureTree(COMMANDS.theirs, { cwd, env }, weigh),
});

async function assertSamePictures() {
  const names = fs.readdirSync(theirFolder);
  assert.deepEqual(fs.readdirSync(path.join(ourFolder, SITE)), names);
  for (const name of names) {
    const ours = await createImageBitmap(new Blob([fs.readFileSync(path.join(ourFolder, SITE, name))]));
    await assertImage(ours, path.join(theirFolder, name), {
      maxDifferentPixels: MAX_DIFFERENT_PIXELS,
      update: false,
    });
  }
}

// The first run of each writes its golden files, and brings its own into the page cache.
await runBoth(false);
await assertSamePictures();
const timed = await runBoth(false);
const weighed = await runBoth(true);

/** @param {keyof typeof COMMANDS} side */
const costOf = (side) => ({
  wall: timed[side].wall / 1000,
  cpu: timed[side].cpu / 1000,
  memory: weighed[side].memory,
});
const peer = /^peer: (.*)/m.exec(timed.theirs.printed)?.[1];
console.log(JSON.stringify({ ours: costOf('ours'), theirs: costOf('theirs'), jobs, peer }));
