// How to start each implementation on a chosen Vulkan driver.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { benchPath, WEBGPU_PRELOAD } from './peers.mjs';

export const OURS = 'navigator-gpu';
/** The implementation that ratios refer to. */
export const BASELINE = 'webgpu';

const TIMEOUT_MS = 600_000;
const ICD_DIRECTORY = '/usr/share/vulkan/icd.d';

/** Deno's own executable. The package's `bin` is a Node script, whose start would be timed too. */
const denoPath = () => createRequire(import.meta.url)('deno/install_api.cjs').runInstall();

/** @type {Record<string, () => string[]>} */
export const IMPLEMENTATIONS = {
  [OURS]: () => [process.execPath, '--import', 'navigator-gpu/register'],
  [BASELINE]: () => [process.execPath, '--import', pathToFileURL(WEBGPU_PRELOAD).href],
  deno: () => [denoPath(), 'run', '--allow-all', '--no-config', '--unstable-webgpu'],
};

function lavapipe() {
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

/**
 * For each driver, the environment that selects it and what its adapter must be called.
 * @type {Record<string, { environment: () => Record<string, string>, adapter: RegExp }>}
 */
export const DRIVERS = {
  system: { environment: () => ({}), adapter: /^/ },
  lavapipe: { environment: lavapipe, adapter: /llvmpipe/i },
  swiftshader: { environment: swiftshader, adapter: /swiftshader/i },
};

/**
 * Runs a script to its end. Returns the JSON lines that it printed, merged, and the time that it took.
 * @param {string} implementation
 * @param {Record<string, string>} environment
 * @param {string[]} script its path and arguments
 * @returns {{ printed: any, ms: number }}
 */
export function launch(implementation, environment, script) {
  const [command, ...flags] = IMPLEMENTATIONS[implementation]();
  const memory = new URL('preload/memory.mjs', import.meta.url).href;
  // Mesa's disk cache would let one trial use the shaders that another compiled.
  const env = {
    ...process.env,
    MESA_SHADER_CACHE_DISABLE: 'true',
    DENO_NO_UPDATE_CHECK: '1',
    ...environment,
  };
  const start = performance.now();
  const { status, signal, error, stdout, stderr } = spawnSync(
    command,
    [...flags, '--import', memory, ...script],
    {
      cwd: benchPath('..'),
      env,
      encoding: 'utf8',
      timeout: TIMEOUT_MS,
    },
  );
  const ms = performance.now() - start;
  if (status !== 0) throw new Error(`${error?.message ?? signal ?? `exit code ${status}`}\n${stderr ?? ''}`);
  const lines = stdout.split('\n').filter((line) => line.startsWith('{'));
  return { printed: Object.assign({}, ...lines.map((line) => JSON.parse(line))), ms };
}
