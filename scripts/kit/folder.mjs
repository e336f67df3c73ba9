// The kit: programs that the stand-ins and the other platforms need, unpacked into a folder and never installed.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const kit = process.env.NAVIGATOR_GPU_KIT ?? join(homedir(), '.cache', 'navigator-gpu');

/**
 * Gives a folder of the kit, which is filled on first use, and again when its recipe changes.
 * @param {string} name
 * @param {unknown} recipe all that decides the contents
 * @param {(folder: string) => void} fill works in place, since some programs remember where they were put
 */
export function kitFolder(name, recipe, fill) {
  const digest = createHash('sha256').update(JSON.stringify(recipe)).digest('hex').slice(0, 8);
  const folder = join(kit, `${name}-${digest}`);
  const mark = `${folder}.ready`;
  if (existsSync(mark) && existsSync(folder)) return folder;
  console.error(`Preparing ${folder}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  fill(folder);
  writeFileSync(mark, '');
  return folder;
}

/**
 * Runs a step of the set-up, with its output on stderr. Throws if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {{ cwd?: string, env?: NodeJS.ProcessEnv }} [options]
 */
export function run(command, args, options) {
  execFileSync(command, args, { stdio: ['ignore', 2, 2], ...options });
}

/**
 * As `run`, for a download, which gets three tries.
 * @type {typeof run}
 */
export function download(command, args, options) {
  for (const seconds of [10, 30]) {
    try {
      return run(command, args, options);
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code === 'ENOENT') break;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, seconds * 1000);
    }
  }
  run(command, args, options);
}
