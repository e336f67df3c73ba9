// Which test files run here. `NAME.NEED.test.js` runs only where each of its needs is met; no test skips itself.

import { readdirSync } from 'node:fs';
import { posix } from 'node:path';

/**
 * What the tests run on.
 * @typedef {object} Host
 * @property {NodeJS.Platform} platform
 * @property {{ isSoftware: boolean, features: string[] }} adapter
 */

/** @typedef {{ what: string, isMet: (host: Host) => boolean }} Need */

/** The optional features that tests use, and that some desktop GPUs or back ends lack. */
const FEATURES = [
  'atomic-vec2u-min-max',
  'clip-distances',
  'shader-f16',
  'subgroup-size-control',
  'subgroups',
  'texture-compression-unaligned',
  'timestamp-query',
];

/** @type {(name: string) => Need} */
const feature = (name) => ({
  what: `an adapter with '${name}'`,
  isMet: ({ adapter }) => adapter.features.includes(name),
});

/** @type {Record<string, Need>} */
const NEEDS = {
  linux: {
    what: "Linux (/proc, prlimit, the Vulkan loader's variables or the bundled SwiftShader)",
    isMet: ({ platform }) => platform === 'linux',
  },
  posix: { what: 'signals or a POSIX shell', isMet: ({ platform }) => platform !== 'win32' },
  windows: { what: 'Windows', isMet: ({ platform }) => platform === 'win32' },
  software: {
    what: "a software adapter (endless work does not reset it, and its memory is the process's)",
    isMet: ({ adapter }) => adapter.isSoftware,
  },
  // These take more than Node and Rust, so they are met only when said to be.
  card: { what: 'a stand-in for a graphics card', isMet: () => false },
  ffmpeg: { what: 'ffmpeg', isMet: () => false },
  redis: { what: 'redis-server', isMet: () => false },
  ...Object.fromEntries(FEATURES.map((name) => [name, feature(name)])),
};

/** @param {string[]} needs @param {string} source who names them */
function known(needs, source) {
  const unknown = needs.find((need) => !Object.hasOwn(NEEDS, need));
  if (unknown !== undefined) throw new Error(`${source} names a need that is not known: '${unknown}'`);
  return needs;
}

/** @param {string} file */
export const needsOf = (file) => known(posix.basename(file).split('.').slice(1, -2), file);

/**
 * The test files at or under some paths, whatever their needs.
 * @param {string[]} [paths] from the project's folder. None stands for all.
 */
export function testFiles(paths = []) {
  const all = readdirSync(new URL('../__test__', import.meta.url), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.test\.m?js$/.test(name) && !name.includes('node_modules'))
    .map((name) => `__test__/${name.replaceAll('\\', '/')}`)
    .sort();
  const named = paths.flatMap((path) => {
    const prefix = posix.join(path.replaceAll('\\', '/'), '/');
    const found = all.filter((file) => `${file}/`.startsWith(prefix));
    if (found.length === 0) throw new Error(`There is no test file at ${path}`);
    return found;
  });
  return paths.length > 0 ? [...new Set(named)] : all;
}

/**
 * Gives the files that a host can run, and a note on the others.
 * @param {string[]} files
 * @param {Host} host
 * @param {string[]} [assumed] needs that count as met
 */
export function chooseTests(files, host, assumed = []) {
  known(assumed, '--assume');
  const unmet = (/** @type {string} */ file) =>
    needsOf(file).find((need) => !assumed.includes(need) && !NEEDS[need].isMet(host));
  const leftOut = Object.entries(NEEDS).flatMap(([need, { what }]) => {
    const wanting = files.filter((file) => unmet(file) === need);
    return wanting.length > 0
      ? [`Left out, for want of ${what}:`, ...wanting.map((file) => `  ${file}`)]
      : [];
  });
  return { chosen: files.filter((file) => !unmet(file)), note: leftOut.map((line) => `${line}\n`).join('') };
}
