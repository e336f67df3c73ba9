// The variables that put every implementation on the same Vulkan driver.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { mesa } from '../scripts/kit/mesa.mjs';
import { parseWords } from '../scripts/stand-ins/environment.mjs';
import { provenEnvironment } from '../scripts/stand-ins/proof.mjs';
import { benchPath } from './peers.mjs';

const ICD_DIRECTORY = '/usr/share/vulkan/icd.d';
const DEBIAN_VERSION = '/etc/debian_version';

export function systemLavapipe() {
  const files = fs.existsSync(ICD_DIRECTORY) ? fs.readdirSync(ICD_DIRECTORY) : [];
  const manifest = files.find((file) => file.startsWith('lvp_icd'));
  if (!manifest) throw new Error(`lavapipe is not in ${ICD_DIRECTORY}: install mesa-vulkan-drivers`);
  return { VK_ICD_FILENAMES: path.join(ICD_DIRECTORY, manifest), DENO_WEBGPU_BACKEND: 'vulkan' };
}

/** We load the bundled library ourselves. The peers reach the same file through the Vulkan loader. */
function swiftshader() {
  const library = benchPath('../native/libvk_swiftshader.so');
  if (!fs.existsSync(library)) throw new Error(`${library} is missing: run npm run build`);
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'navigator-gpu-bench-'));
  process.on('exit', () => fs.rmSync(directory, { recursive: true }));
  const manifest = path.join(directory, 'swiftshader_icd.json');
  const ICD = { library_path: library, api_version: '1.3.0' };
  fs.writeFileSync(manifest, JSON.stringify({ file_format_version: '1.0.0', ICD }));
  return { VK_ICD_FILENAMES: manifest, DENO_WEBGPU_BACKEND: 'vulkan', NAVIGATOR_GPU_ADAPTER: 'swiftshader' };
}

/** Dawn needs Mesa 25. Debian 12's own is older, and is the one system that the kit's was built for. */
function lavapipe() {
  const release = fs.existsSync(DEBIAN_VERSION) ? fs.readFileSync(DEBIAN_VERSION, 'utf8') : '';
  if (!release.startsWith('12.') || process.arch !== 'x64') return systemLavapipe();
  const { libraries, variables } = mesa('lvp');
  const LD_LIBRARY_PATH = [libraries, process.env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  return { ...systemLavapipe(), ...variables, LD_LIBRARY_PATH };
}

/** @param {string} words see docs/stand-ins.md */
const standIn = (words) => ({ ...provenEnvironment(parseWords([words])), DENO_WEBGPU_BACKEND: 'vulkan' });

/**
 * @typedef {object} Driver
 * @property {() => NodeJS.ProcessEnv} environment the variables that select it
 * @property {RegExp} adapter what its adapter must be called
 * @property {boolean} [idle] executes nothing, so only the host's cost is left and no result can be checked
 */

/** @type {Record<string, Driver>} */
export const DRIVERS = {
  system: { environment: () => ({}), adapter: /^/ },
  lavapipe: { environment: lavapipe, adapter: /llvmpipe/i },
  swiftshader: { environment: swiftshader, adapter: /swiftshader/i },
  discrete: { environment: () => standIn('discrete'), adapter: /llvmpipe/i },
  amd: { environment: () => standIn('amd=navi21'), adapter: /navi21/i, idle: true },
};
