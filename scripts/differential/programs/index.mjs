// The program of a seed.
import { Draft } from './draft.mjs';
import { kernelStep } from './kernel.mjs';
import { choosePalette } from './palette.mjs';
import { Random } from './random.mjs';
import { writeProgram } from './timeline.mjs';

/** @import { Profile } from '../profiles.mjs' */
/** @import { Step } from './draft.mjs' */
/** @import { Palette } from './palette.mjs' */
/** @typedef {{ steps: Step[], kind: 'calls' | 'kernel', mistake?: string }} Program */

const MISTAKES = 0.1;

/** @type {Map<string, Palette>} */
const palettes = new Map();

/** @type {(seed: number, profile: Profile) => Palette} */
function paletteOf(seed, { features, seedsPerPalette }) {
  const index = Math.floor(seed / seedsPerPalette);
  const key = `${index} ${features}`;
  const palette = palettes.get(key) ?? choosePalette(new Random(~index), features);
  if (palettes.size > 16) palettes.clear();
  palettes.set(key, palette);
  return palette;
}

/** @type {(seed: number, profile: Profile) => Program} */
export function generate(seed, profile) {
  if ((seed + 1) % profile.seedsPerKernel === 0)
    return { steps: [kernelStep(new Random(seed))], kind: 'kernel' };
  /** @param {number} [planted] */
  const write = (planted) => {
    const draft = new Draft(new Random(seed), paletteOf(seed, profile), planted);
    writeProgram(draft);
    return draft;
  };
  const { steps, openings, random } = write();
  if (!random.chance(MISTAKES)) return { steps, kind: 'calls' };
  // By name first, so that a mistake with few openings is as likely as any.
  const mistake = random.pick([...new Set(openings)]);
  const planted = random.pick(openings.flatMap((name, index) => (name === mistake ? index : [])));
  return { steps: write(planted).steps, kind: 'calls', mistake };
}
