// Runs generated programs on this package alone, for a stand-in to watch: `alone.mjs FIRST_SEED COUNT`.

import { gpu, install } from '../../index.js';
import { runCommand } from '../command.mjs';
import { execute } from './execute.mjs';
import { PROFILES } from './profiles.mjs';
import { generate } from './programs/index.mjs';
import { SharedDevice } from './shared-device.mjs';

const PROFILE = {
  ...PROFILES.lavapipe,
  // Where blocks overhang a level's edge, the validation layer sees hazards between different levels and layers.
  features: PROFILES.lavapipe.features.filter((feature) => !feature.startsWith('texture-compression')),
  // More kinds of pipeline show more than further programs with the same few.
  seedsPerPalette: 100,
};

await runCommand(async () => {
  const [first, count] = process.argv.slice(2).map(Number);
  if (!(Number.isInteger(first) && count > 0)) throw new Error('Usage: alone.mjs FIRST_SEED COUNT');
  install();
  const adapter = await gpu.requestAdapter();
  if (!adapter) throw new Error('There is no adapter');
  const requiredFeatures = /** @type {GPUFeatureName[]} */ (PROFILE.features);
  const shared = new SharedDevice(await adapter.requestDevice({ requiredFeatures }));
  for (let seed = first; seed < first + count; seed++) {
    const { steps, mistake } = generate(seed, PROFILE);
    const statements = steps.map(({ code }) => code);
    const [failure] = (await execute(shared, statements)).failures;
    if (shared.lost) throw new Error(`Seed ${seed} lost the device: ${(await shared.device.lost).message}`);
    if (failure && !mistake) throw new Error(`Seed ${seed} is valid, and failed: ${failure.message}`);
  }
  shared.device.destroy();
});
