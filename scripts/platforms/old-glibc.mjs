// This machine's own build, on the oldest glibc that a tarball from Debian 12 is to load on.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { checkGlibc, OLDEST_GLIBC } from '../glibc.mjs';
import { condaPackages } from '../kit/conda.mjs';
import { bundleDebianSwiftShader, LIBRARY } from '../swiftshader.mjs';
import { root } from './cargo.mjs';
import { stageFolder } from './stage.mjs';

/**
 * Runs this Node with the old glibc's loader and libraries, and with no driver of the system's.
 * @param {string} cwd
 * @param {string[]} args
 */
function oldNode(cwd, args) {
  // The system's C++ libraries need its own glibc.
  const packages = [`sysroot_linux-64=${OLDEST_GLIBC}`, 'libstdcxx=15', 'libgcc=15'];
  const kit = condaPackages('glibc', packages, { dependencies: false });
  const glibc = join(kit, 'x86_64-conda-linux-gnu/sysroot/lib64');
  const loader = ['--inhibit-cache', '--library-path', `${glibc}:${join(kit, 'lib')}`, process.execPath];
  const env = { ...process.env, NAVIGATOR_GPU_ADAPTER: 'swiftshader' };
  return execFileSync(join(glibc, 'ld-linux-x86-64.so.2'), [...loader, ...args], {
    cwd,
    env,
    encoding: 'utf8',
  });
}

/** @param {string} checkout */
function compute(checkout) {
  for (const file of ['navigator-gpu.node', LIBRARY]) checkGlibc(join(checkout, 'native', file));
  const output = oldNode(checkout, ['--import', 'navigator-gpu/register', 'examples/compute.mjs']);
  assert.equal(output, '1229 primes below 10000, the last being 9973\n');
}

/** @type {import('./main.mjs').Commands} */
export const commands = {
  test() {
    const version = oldNode(root, ['--print', 'process.report.getReport().header.glibcVersionRuntime']);
    assert.equal(version.trim(), OLDEST_GLIBC);
    compute(root);

    const release = stageFolder('old-glibc');
    rmSync(release, { recursive: true, force: true });
    for (const name of ['package.json', 'index.js', 'register.js', 'lib', 'native', 'examples/compute.mjs']) {
      cpSync(join(root, name), join(release, name), { recursive: true });
    }
    bundleDebianSwiftShader(join(release, 'native'), 'x64');
    compute(release);
    console.log(
      `The addon computes on glibc ${OLDEST_GLIBC}, with this build's driver and with a release's.`,
    );
  },
};
