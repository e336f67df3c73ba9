// Mesa 25, so that the stand-ins and Wine have the same drivers whichever the machine has.

import { join } from 'node:path';
import { unpackDebian } from './debian.mjs';
import { kitFolder } from './folder.mjs';

/**
 * The loader and the libraries not named here are those of Debian 12's own `mesa-vulkan-drivers`.
 * @param {'lvp' | 'radeon'} driver
 * @returns the folder for `LD_LIBRARY_PATH`, and the variables that make this the only driver
 */
export function mesa(driver) {
  const names = ['mesa-vulkan-drivers', 'mesa-drm-shim', 'libdrm2', 'libdrm-amdgpu1'];
  const recipe = { suites: ['bookworm-backports'], packages: names };
  const folder = kitFolder('mesa', recipe, (each) => unpackDebian(each, recipe));
  const manifest = join(folder, 'usr/share/vulkan/icd.d', `${driver}_icd.json`);
  return {
    libraries: join(folder, 'usr/lib/x86_64-linux-gnu'),
    variables: { VK_DRIVER_FILES: manifest, VK_ICD_FILENAMES: manifest, NODEVICE_SELECT: '1' },
  };
}
