// Puts translated shaders through DXC. The tests cannot: Wine's D3D12 lacks shader model 6, so there they use FXC.

import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from '../kit/folder.mjs';
import { crossFolder } from './cargo.mjs';
import { compilersFolder, windowsPath, withWine } from './wine.mjs';

const SOURCE = fileURLToPath(new URL('compile-hlsl.c', import.meta.url));
/** As on the addon's own threads. */
const STACK_BYTES = 64 << 20;

/** Beyond this are the generated programs that test limits, which take DXC seconds each. */
const MOST_BYTES = String(32 << 10);

/** @param {string[]} args the folder that `crates/wgsl/examples/translate` wrote, and the largest file to take */
export function compileWithDxc([folder, mostBytes = MOST_BYTES]) {
  if (!folder) throw new Error('Usage: npm run platform -- windows dxc FOLDER [MOST_BYTES]');
  const program = join(crossFolder, 'compile-hlsl.exe');
  mkdirSync(crossFolder, { recursive: true });
  run('x86_64-w64-mingw32-gcc', ['-O1', '-Wall', `-Wl,--stack,${STACK_BYTES}`, SOURCE, '-o', program]);
  const dxc = windowsPath(join(compilersFolder(), 'dxcompiler.dll'));
  return withWine((runUnderWine) => runUnderWine(program, [dxc, mostBytes], { cwd: resolve(folder) }));
}
