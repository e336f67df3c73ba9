// How to start each implementation.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { benchPath, WEBGPU_PRELOAD } from './peers.mjs';

export const OURS = 'navigator-gpu';
/** The implementation that ratios refer to. */
export const BASELINE = 'webgpu';

const TIMEOUT_MS = 600_000;

/** Deno's own executable. The package's `bin` is a Node script, whose start would be timed too. */
const denoPath = () => createRequire(import.meta.url)('deno/install_api.cjs').runInstall();

/** @type {Record<string, () => string[]>} */
export const IMPLEMENTATIONS = {
  [OURS]: () => [process.execPath, '--import', 'navigator-gpu/register'],
  [BASELINE]: () => [process.execPath, '--import', pathToFileURL(WEBGPU_PRELOAD).href],
  deno: () => [denoPath(), 'run', '--allow-all', '--no-config', '--unstable-webgpu'],
};

/**
 * Runs a script to its end. Returns the JSON lines that it printed, merged, and the time that it took.
 * @param {string} implementation
 * @param {NodeJS.ProcessEnv} environment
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
