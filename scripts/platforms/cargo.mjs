// Cargo for another platform. It is the oldest Rust that we support, so these builds check `rust-version` too.

import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { condaPackages } from '../kit/conda.mjs';
import { run } from '../kit/folder.mjs';

const RUST = '1.94.0';
const HOST = 'x86_64-unknown-linux-gnu';
const TARGETS = [HOST, 'x86_64-pc-windows-msvc', 'aarch64-unknown-linux-gnu', 'aarch64-apple-darwin'];

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const crossFolder = join(root, 'target', 'cross');

function toolchain() {
  const packages = ['rust', ...TARGETS.map((target) => `rust-std-${target}`)];
  const pinned = packages.map((name) => `${name}=${RUST}`);
  return condaPackages('rust', pinned, { dependencies: false });
}

/** LLVM's linker, which links for Windows and macOS too. */
export const lld = () => join(toolchain(), 'lib', 'rustlib', HOST, 'bin', 'rust-lld');

/**
 * Runs `cargo VERB` on the addon, lightly optimized, which builds sooner than a release and runs fast enough.
 * @param {string} verb
 * @param {string} target
 * @param {string[]} compilerArgs
 * @param {NodeJS.ProcessEnv} [more]
 * @returns {string} the folder of what was built
 */
export function cargo(verb, target, compilerArgs, more) {
  const env = {
    ...process.env,
    PATH: `${join(toolchain(), 'bin')}${delimiter}${process.env.PATH}`,
    CARGO_TARGET_DIR: crossFolder,
    CARGO_PROFILE_RELEASE_OPT_LEVEL: '1',
    ...more,
  };
  run('cargo', [verb, '--locked', '--release', '--lib', '--target', target, '--', ...compilerArgs], {
    cwd: root,
    env,
  });
  return join(crossFolder, target, 'release');
}
