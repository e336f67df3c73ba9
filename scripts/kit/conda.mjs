// Packages from conda-forge, through `micromamba`.

import { rmdirSync } from 'node:fs';
import { download, kitFolder } from './folder.mjs';

/**
 * @param {string} name
 * @param {string[]} packages each with its version
 * @param {{ dependencies?: boolean }} [options]
 * @returns {string} the environment's folder
 */
export function condaPackages(name, packages, { dependencies = true } = {}) {
  return kitFolder(name, [packages, dependencies], (folder) => {
    // micromamba takes no folder that is not already its own.
    rmdirSync(folder);
    const flags = ['--quiet', '--yes', '--channel', 'conda-forge', ...(dependencies ? [] : ['--no-deps'])];
    download('micromamba', ['create', '--prefix', folder, ...flags, ...packages]);
  });
}
