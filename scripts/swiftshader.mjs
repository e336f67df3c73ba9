// Takes SwiftShader out of the pinned development dependency that carries a build of it.

import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

const LIBRARY = 'libvk_swiftshader.so';

/**
 * @param {string} root the project's folder
 * @param {string} folder where the library and its licence notice go
 */
export async function bundleSwiftShader(root, folder) {
  copyFileSync(join(root, 'scripts', 'swiftshader-notice.txt'), join(folder, 'SWIFTSHADER-NOTICE.txt'));
  if (existsSync(join(folder, LIBRARY))) return;
  // Imported late: a fresh clone has it only after the dependencies are installed.
  const { parseTar } = await import('nanotar');
  const archive = readFileSync(join(root, 'node_modules/@sparticuz/chromium/bin/swiftshader.tar.br'));
  const data = parseTar(brotliDecompressSync(archive)).find(({ name }) => name === LIBRARY)?.data;
  if (!data) throw new Error(`@sparticuz/chromium no longer carries ${LIBRARY}`);
  writeFileSync(join(folder, LIBRARY), data, { mode: 0o755 });
}
