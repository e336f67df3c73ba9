// Debian 13's Wine 10, made to run from the kit on an older Debian. Direct3D 12 needs a Wine as new as that.

import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unpackDebian } from '../kit/debian.mjs';
import { kitFolder, run } from '../kit/folder.mjs';

const WINE = { suites: ['trixie'], packages: ['wine', 'wine64'], dependencies: true };
const PATCHELF = { suites: ['bookworm'], packages: ['patchelf'] };
const LIBRARIES = 'usr/lib/x86_64-linux-gnu';
const DLLS = `${LIBRARIES}/wine/x86_64-windows`;

/**
 * Has Wine's two programs use the C library that came with them.
 * @param {string} folder
 */
function useOwnLibraries(folder) {
  const tools = kitFolder('patchelf', PATCHELF, (into) => unpackDebian(into, PATCHELF));
  const libraries = join(folder, LIBRARIES);
  const loader = join(libraries, 'ld-linux-x86-64.so.2');
  for (const program of ['wine64', 'wineserver64']) {
    const args = ['--set-interpreter', loader, '--force-rpath', '--set-rpath', libraries];
    run(join(tools, 'usr/bin/patchelf'), [...args, join(folder, 'usr/lib/wine', program)]);
  }
}

/**
 * What the packages' install scripts would do, and what Wine needs to find its files outside /usr.
 * @param {string} folder
 */
function finishInstalling(folder) {
  rmSync(join(folder, 'usr/lib/wine/wineserver'));
  symlinkSync('wineserver64', join(folder, 'usr/lib/wine/wineserver'));
  symlinkSync('.', join(folder, 'usr/share/wine/wine'));
  // Wine takes a DLL from its own folder only if it has this mark after the DOS header.
  const zlib = readFileSync(join(folder, 'usr/x86_64-w64-mingw32/lib/zlib1.dll'));
  zlib.write('Wine builtin DLL\0', 64, 'latin1');
  rmSync(join(folder, DLLS, 'zlib1.dll'), { force: true });
  writeFileSync(join(folder, DLLS, 'zlib1.dll'), zlib);
}

/** Where Wine's programs and DLLs are. */
export function wineFiles() {
  const folder = kitFolder('wine', WINE, (into) => {
    unpackDebian(into, WINE);
    useOwnLibraries(into);
    finishInstalling(into);
  });
  return {
    loader: join(folder, 'usr/lib/wine/wine64'),
    server: join(folder, 'usr/lib/wine/wineserver64'),
    dlls: join(folder, DLLS),
  };
}
