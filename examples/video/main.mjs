// Runs each frame of a video through a shader: node examples/video/main.mjs INPUT OUTPUT [EFFECT.wgsl]
// It needs ffmpeg and ffprobe on the path. The effect is a function like the one in vignette.wgsl.
import 'navigator-gpu/register';
import { readFile } from 'node:fs/promises';
import { transcode } from './transcode.mjs';

const [input, output, effectFile = new URL('vignette.wgsl', import.meta.url)] = process.argv.slice(2);
if (!output) {
  console.error('Usage: node examples/video/main.mjs INPUT OUTPUT [EFFECT.wgsl]');
  process.exit(2);
}

const start = performance.now();
const rate = (frames) => `${((1000 * frames) / (performance.now() - start)).toFixed(1)} frames a second`;
let shown = start;

/** A terminal gets one line that changes, and a log a new one every few seconds. */
function showProgress(done, expected) {
  const { isTTY } = process.stderr;
  if (performance.now() - shown < (isTTY ? 100 : 5000)) return;
  shown = performance.now();
  const line = `frame ${done}${expected >= done ? ` of ${expected}` : ''}, ${rate(done)}`;
  process.stderr.write(isTTY ? `${line}\x1b[K\r` : `${line}\n`);
}

try {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const effect = await readFile(effectFile, 'utf8');
  const frames = await transcode(device, effect, input, output, showProgress);
  console.log(`Wrote ${frames} frames to ${output}, at ${rate(frames)}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
