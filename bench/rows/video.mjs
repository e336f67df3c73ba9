// All of examples/video, from one file to another. ffmpeg must be on the path.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { probe } from '../../examples/video/probe.mjs';
import { transcode } from '../../examples/video/transcode.mjs';
import { readEffect } from './frames.mjs';

/** @type {import('../rows.mjs').Prepare} */
export async function prepare(device, scale) {
  const folder = mkdtempSync(join(tmpdir(), 'navigator-gpu-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const [input, output] = ['in.mp4', 'out.mp4'].map((name) => join(folder, name));
  const count = 60 * scale;
  const source = `-v error -f lavfi -i testsrc2=size=1920x1080:rate=30 -frames:v ${count} -preset veryfast`;
  execFileSync('ffmpeg', [...source.split(' '), input]);
  const effect = await readEffect();

  return {
    run: async () => void (await transcode(device, effect, input, output)),
    extras: ({ done }) => ({ frames: (1000 * count) / done }),
    async check() {
      const { expected } = await probe(output);
      if (expected !== count) throw new Error(`the result has ${expected} frames, and not ${count}`);
    },
    reset: () => rmSync(output),
  };
}
