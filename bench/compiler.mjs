// The row that times the WGSL front end against naga alone, through crates/wgsl/examples/overhead.rs.
import { execFileSync } from 'node:child_process';
import { benchPath } from './peers.mjs';

/** @typedef {{ ours: number, naga: number }} Times medians, in ms */

export const COMPILER_ROW = {
  name: 'wgsl',
  work: 'a vertex and a fragment shader from source to SPIR-V, against naga alone',
};

/**
 * @param {number} trials
 * @returns {Times[]}
 */
export function measureCompiler(trials) {
  // With the whole workspace, naga has the features that it has in the addon, and is not built again.
  const build = ['build', '--release', '--workspace', '--example', 'overhead', '--message-format=json'];
  /** @type {import('node:child_process').ExecFileSyncOptionsWithStringEncoding} */
  const options = {
    cwd: benchPath('..'),
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 2],
    maxBuffer: Infinity,
  };
  const messages = execFileSync('cargo', build, options).trim().split('\n');
  const executable = messages.map((line) => JSON.parse(line).executable).find(Boolean);
  return Array.from({ length: trials }, () => JSON.parse(execFileSync(executable, options)));
}
