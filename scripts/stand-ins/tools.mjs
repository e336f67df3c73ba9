// The programs that stand-ins are made of. Each function gives a folder, and fetches or builds it if need be.

import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { condaPackages } from '../kit/conda.mjs';
import { run } from '../kit/folder.mjs';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** The validation layer and spirv-val. */
export const khronos = () =>
  condaPackages('khronos', ['vulkan-validation-layers=1.4.341.0', 'spirv-tools=2026.4']);

/** The folder of the layer's manifest, which names a library in `target/`. */
export function disguise() {
  const flags = ['--quiet', '--release', '--target-dir', 'target'];
  run('cargo', ['build', '--package', 'navigator-gpu-disguise', ...flags], { cwd: root });
  return join(root, 'crates', 'disguise');
}
