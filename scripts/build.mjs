// Builds the addon into native/, and on Linux puts the bundled driver beside it. Bundles the DOM into bundled/.
// `--quick` trades the addon's speed for a shorter rebuild.

import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleDom } from './bundle-dom.mjs';
import { bundleDxc } from './dxc.mjs';
import { bundleSwiftShader } from './swiftshader.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const native = join(root, 'native');

/**
 * @param {string} command
 * @param {string[]} args
 * @param {string} advice what to do if the command does not exist
 */
function run(command, args, advice) {
  const shell = command === 'npm' && process.platform === 'win32';
  const { error, status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell });
  if (error) console.error(`${command} could not be run: ${advice}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Installs the dependencies if they are missing or older than the lock file. Its scripts would start this again. */
function installDependencies() {
  const installed = join(root, 'node_modules', '.package-lock.json');
  const lock = join(root, 'package-lock.json');
  const changed = (/** @type {string} */ file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (existsSync(installed) && changed(installed) >= changed(lock)) return;
  const flags = ['--ignore-scripts', '--include=dev', '--no-save', '--no-audit', '--no-fund'];
  run('npm', ['install', ...flags], 'install npm.');
}

function buildAddon() {
  const quick = ['opt-level=1', 'incremental=true'].flatMap((setting) => [
    '--config',
    `profile.release.package.navigator-gpu.${setting}`,
  ]);
  const args = ['build', '--release', ...(process.argv.includes('--quick') ? quick : [])];
  run('cargo', args, 'install Rust from https://rustup.rs.');
  const library =
    { win32: 'navigator_gpu.dll', darwin: 'libnavigator_gpu.dylib' }[String(process.platform)] ??
    'libnavigator_gpu.so';
  const addon = join(native, 'navigator-gpu.node');
  // Writing over the file would crash a process that has it loaded.
  copyFileSync(
    join(process.env.CARGO_TARGET_DIR ?? join(root, 'target'), 'release', library),
    `${addon}.new`,
  );
  renameSync(`${addon}.new`, addon);
}

installDependencies();
mkdirSync(native, { recursive: true });
await bundleDom(root);
buildAddon();
if (process.platform === 'linux') await bundleSwiftShader(native);
if (process.platform === 'win32' && process.arch === 'x64') await bundleDxc(native);
