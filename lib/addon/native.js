'use strict';
// Finds and loads the addon. native-types.d.ts describes it.

const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');

/** @type {Record<string, string>} */
const ABI = { linux: '-gnu', win32: '-msvc' };

/** As napi-rs names it, and as the folders of npm/ are named. */
const platform = `${process.platform}-${process.arch}${ABI[process.platform] ?? ''}`;

/**
 * A copy of this code inside a bundle finds even this package by name. Otherwise that is spared, since going through
 * a package's `exports` can take Node 2 ms.
 * @param {string} name
 */
function packageFolder(name) {
  const { filename = '' } = /** @type {{ filename?: string }} */ (module);
  const inPlace = name === 'navigator-gpu' && filename.endsWith(join('lib', 'addon', 'native.js'));
  return inPlace ? join(filename, '../../..') : dirname(require.resolve(`${name}/package.json`));
}

/**
 * A file of an installed package, if it is there.
 * @param {string} name
 * @param {string} file
 */
function packageFile(name, file) {
  try {
    const path = join(packageFolder(name), file);
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

function load() {
  const file =
    packageFile('navigator-gpu', 'native/navigator-gpu.node') ??
    packageFile(`navigator-gpu-${platform}`, `navigator-gpu.${platform}.node`);
  if (!file) throw require('./load-error.js').notFound(platform, packageFile('navigator-gpu', 'Cargo.toml'));
  try {
    // The bundled driver is in the addon's folder.
    return Object.assign(require(file), { folder: dirname(file) });
  } catch (cause) {
    throw require('./load-error.js').notLoaded(file, /** @type {Error} */ (cause));
  }
}

/** @type {import('./native-types.js').Addon} */
module.exports = load();
