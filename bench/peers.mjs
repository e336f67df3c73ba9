// The implementations that this package is compared with. They are installed here, on first use.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

/** @param {string} file a path from this directory */
export const benchPath = (file) => fileURLToPath(new URL(file, import.meta.url));

export const WEBGPU_PRELOAD = benchPath('preload/webgpu.mjs');

/** @param {string} file */
const readJson = (file) => JSON.parse(fs.readFileSync(benchPath(file), 'utf8'));

/** @type {Record<string, string>} */
export const PEER_VERSIONS = readJson('package.json').dependencies;

export function installPeers() {
  const installed = Object.entries(PEER_VERSIONS).every(([name, version]) => {
    const manifest = `node_modules/${name}/package.json`;
    return fs.existsSync(benchPath(manifest)) && readJson(manifest).version === version;
  });
  if (!installed) execSync('npm ci --no-audit --no-fund', { cwd: benchPath('.'), stdio: ['ignore', 2, 2] });
}
