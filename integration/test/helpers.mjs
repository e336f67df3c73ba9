// What the tests share.

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

/** The absolute form of a path from integration/. */
export const at = (...path) => join(fileURLToPath(new URL('..', import.meta.url)), ...path);

export const TARBALL = at('out/navigator-gpu.tgz');
export const COMPUTE_EXAMPLE = at('../examples/compute.mjs');
export const COMPUTE_OUTPUT = '1229 primes below 10000, the last being 9973\n';

// Without it Mesa 22 writes to stderr, which tests compare exactly.
process.env.XDG_RUNTIME_DIR ||= tmpdir();
// transformers.js loads onnxruntime-node even where it does not use it.
process.env.ORT_DISABLE_TELEMETRY = '1';

/** A user's shell has none of the variables that `npm run` and `node --test` set. */
const shellEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache))|NODE_TEST_)/.test(name)),
);

/** Runs a program, which must succeed and end by itself, and gives its output. */
export function run(command, args, { env, ...options } = {}) {
  const defaults = { cwd: at(), timeout: 600_000, env: { ...shellEnv, ...env } };
  return promisify(execFile)(command, args, { ...defaults, ...options }).catch((error) => {
    throw new Error(`${error.signal ?? error.code}: ${error.message}\n${error.stdout}`);
  });
}

/**
 * Runs this Node or another `version`, and gives its standard output. It must print no warning, but for lines that
 * match `tolerated`.
 */
export async function node(args, { version, tolerated, ...options } = {}) {
  const executable = version ? at(`node_modules/node-${version}/bin/node`) : process.execPath;
  const { stdout, stderr } = await run(executable, args, options);
  const warnings = stderr.split('\n').filter((line) => line && !tolerated?.test(line));
  assert.deepEqual(warnings, []);
  return stdout;
}

/** A folder outside the checkout, which is removed after test `t`. */
export function folderFor(t) {
  const folder = mkdtempSync(join(tmpdir(), 'navigator-gpu-'));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function assertClose(actual, expected, tolerance, what) {
  assert.equal(actual.length, expected.length);
  const difference = Math.max(...Array.from(actual, (value, i) => Math.abs(value - expected[i])));
  const values = actual.length <= 4 ? `${actual} and ${expected} ` : '';
  assert.ok(difference <= tolerance, `${what}: ${values}differ by ${difference}`);
}

/** A new project outside the checkout, after `npm install` with `args`. */
export async function projectWith(t, ...args) {
  const cwd = folderFor(t);
  writeFileSync(join(cwd, 'package.json'), '{}');
  // An install that builds reuses the crates that the checkout has compiled.
  const env = { CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR ?? at('../target') };
  const flags = ['--no-audit', '--no-fund', '--prefer-offline'];
  await run('npm', ['install', ...flags, ...args], { cwd, env, timeout: 1_800_000 });
  return cwd;
}

/** As `node`, and also gives the number of the program's compute dispatches, which a CPU fallback has none of. */
export async function countDispatches(args, options) {
  const lines = (await node(['--import', at('test/count-dispatches.mjs'), ...args], options))
    .trimEnd()
    .split('\n');
  return { dispatches: Number(lines.pop()), output: lines.join('\n') };
}
