// Checks of the pictures that the examples write.

import 'navigator-gpu/register';
import { readFileSync } from 'node:fs';
import { readCanvas } from 'navigator-gpu/testing';
import { assertClose } from './helpers.mjs';

export const PLAYCANVAS_COLORS = {
  background: [10, 10, [26, 51, 102]],
  top: [250, 100, [238, 95, 23]],
  left: [185, 160, [127, 47, 7]],
  right: [275, 185, [183, 71, 15]],
};

/** @param {string | Uint8Array} png a path, or the file's bytes */
export async function readPicture(png) {
  const blob = new Blob([typeof png === 'string' ? readFileSync(png) : png]);
  const { width, height, data } = await readCanvas(await createImageBitmap(blob));
  const colorAt = (x, y) => [...data.subarray((y * width + x) * 4).subarray(0, 3)];
  return { width, height, colorAt };
}

/** @param {Record<string, [x: number, y: number, color: number[]]>} probes */
export function assertColors(colorAt, probes) {
  for (const [what, [x, y, color]] of Object.entries(probes)) assertClose(colorAt(x, y), color, 6, what);
}
