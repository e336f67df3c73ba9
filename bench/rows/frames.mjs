// The GPU's part of examples/video, with frames that are in memory already.
import { readFile } from 'node:fs/promises';
import { shader } from '../../examples/video/shade.mjs';
import { expectEach } from '../gpu.mjs';

const [WIDTH, HEIGHT] = [1920, 1080];
const CENTRE = 4 * ((HEIGHT / 2) * WIDTH + WIDTH / 2);

export const readEffect = () =>
  readFile(new URL('../../examples/video/vignette.wgsl', import.meta.url), 'utf8');

/** @type {import('../rows.mjs').Prepare} */
export async function prepare(device, scale) {
  const shade = await shader(device, await readEffect(), { displayWidth: WIDTH, displayHeight: HEIGHT });
  const bytes = new Uint8Array(WIDTH * HEIGHT * 1.5).fill(128);
  const greys = new Uint8Array(12 * scale);
  /** @type {(run: number, index: number) => number} */
  const luma = (run, index) => 16 + ((run * 7 + index) % 220);

  /** @param {number} run */
  function* frames(run) {
    for (let timestamp = 0; timestamp < greys.length; timestamp++) {
      bytes.fill(luma(run, timestamp), (HEIGHT / 2 - 1) * WIDTH, (HEIGHT / 2 + 2) * WIDTH);
      yield new VideoFrame(bytes, { format: 'I420', codedWidth: WIDTH, codedHeight: HEIGHT, timestamp });
    }
  }

  return {
    async run(_wait, run) {
      let index = 0;
      for await (const picture of shade(frames(run))) greys[index++] = picture[CENTRE];
    },
    extras: ({ done }) => ({ frames: (1000 * greys.length) / done }),
    check: (run) => expectEach(greys, (index) => Math.round(((luma(run, index) - 16) * 255) / 219)),
  };
}
