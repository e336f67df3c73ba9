// Takes DXC, the shader compiler for D3D12, out of Microsoft's release. It validates and signs what it compiles,
// so the release's dxil.dll is not needed.

import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** @typedef {{ url: string, sha256: string }} Release */

/** @type {Release} */
const RELEASE = {
  url: 'https://github.com/microsoft/DirectXShaderCompiler/releases/download/v1.9.2609/dxc_2026_09_29.zip',
  sha256: 'ad31b1fc8443175d204f77a611fdb3ef2ec42759bdc2f1167368de24a4a7e7f1',
};

const LIBRARY = 'dxcompiler.dll';
const NOTICE = 'DXC-NOTICE.txt';
const IN_ARCHIVE = { library: `bin/x64/${LIBRARY}`, licence: 'LICENSE-LLVM.txt' };
const DOWNLOAD_MINUTES = 5;

/** @param {Release} release */
async function download({ url, sha256 }) {
  const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_MINUTES * 60_000) });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const archive = new Uint8Array(await response.arrayBuffer());
  const digest = createHash('sha256').update(archive).digest('hex');
  if (digest !== sha256) throw new Error(`its SHA-256 is ${digest}, and must be ${sha256}`);
  return archive;
}

/** @param {Uint8Array} archive */
async function unpack(archive) {
  // Imported late: a fresh clone has it only after the dependencies are installed.
  const { unzipSync } = await import('fflate');
  /** @param {string} path */
  const take = (path) => {
    // The release's paths have backslashes.
    const [file] = Object.values(
      unzipSync(archive, { filter: ({ name }) => name.replaceAll('\\', '/') === path }),
    );
    if (!file) throw new Error(`it has no ${path}`);
    return file;
  };
  return { library: take(IN_ARCHIVE.library), licence: take(IN_ARCHIVE.licence) };
}

/**
 * Only warns if DXC cannot be had, since the addon works without it. A release lists both files, and so fails.
 * @param {string} folder where the library and its licence notice go
 * @param {Release} release
 */
export async function bundleDxc(folder, release = RELEASE) {
  const [library, notice] = [join(folder, LIBRARY), join(folder, NOTICE)];
  const origin = `${LIBRARY} is the DirectX Shader Compiler, unchanged, from\n${release.url}\n\n`;
  if (existsSync(library) && existsSync(notice) && readFileSync(notice, 'utf8').startsWith(origin)) return;
  try {
    const files = await unpack(await download(release));
    writeFileSync(`${library}.new`, files.library);
    renameSync(`${library}.new`, library);
    writeFileSync(notice, Buffer.concat([Buffer.from(origin), files.licence]));
  } catch (error) {
    const { message, cause } = /** @type {Error} */ (error);
    const reason = cause instanceof Error ? cause.message : message;
    const outcome = existsSync(library)
      ? `The ${LIBRARY} of an earlier build stays.`
      : 'D3D12 will use FXC, which is slower and has no shader-f16 or subgroups.';
    console.warn(`warning: could not take DXC from ${release.url}: ${reason}.\n${outcome}`);
  }
}
