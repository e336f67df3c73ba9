// A copy of the checkout for another platform, so that its addon does not take the place of this machine's.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../kit/folder.mjs';
import { npmPackage } from '../kit/npm.mjs';
import { root } from './cargo.mjs';

/** @param {string} platform */
export const stageFolder = (platform) => join(root, 'target', 'stage', platform);

/**
 * Copies the dependencies, unless the copy is of this same installation.
 * @param {string} folder
 * @param {string} platform
 */
function stageDependencies(folder, platform) {
  const [from, to] = [root, folder].map((each) => join(each, 'node_modules'));
  const canvas = join('@napi-rs', 'canvas');
  const record = (/** @type {string} */ modules) => readFileSync(join(modules, '.package-lock.json'), 'utf8');
  if (existsSync(join(to, `${canvas}-${platform}`)) && record(to) === record(from)) return;
  rmSync(to, { recursive: true, force: true });
  // Hard links: through a symbolic one, a package would look for its binary in the checkout.
  run('cp', ['--archive', '--link', `${from}/.`, to]);
  // npm writes this one in place.
  rmSync(join(to, '.package-lock.json'));
  cpSync(join(from, '.package-lock.json'), join(to, '.package-lock.json'));
  const { version } = JSON.parse(readFileSync(join(from, canvas, 'package.json'), 'utf8'));
  symlinkSync(npmPackage(`@napi-rs/canvas-${platform}`, version), join(to, `${canvas}-${platform}`));
}

/**
 * Copies the files that git does not ignore, and the dependencies. The copy's `native/` is left as it is.
 * @param {string} platform as napi-rs names it, such as `win32-x64-msvc`
 * @returns {string} the copy
 */
export function stage(platform) {
  const folder = stageFolder(platform);
  mkdirSync(join(folder, 'native'), { recursive: true });
  for (const name of readdirSync(folder)) {
    if (name !== 'native' && name !== 'node_modules') rmSync(join(folder, name), { recursive: true });
  }
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const file of execFileSync('git', args, { cwd: root, encoding: 'utf8' }).split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  stageDependencies(folder, platform);
  return folder;
}
