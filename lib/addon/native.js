'use strict';
// Finds and loads the addon. native-types.d.ts describes it.

const { dirname } = require('node:path');
const { packageFile } = require('./package-file.js');

/** @type {Record<string, string>} */
const ABI = { linux: '-gnu', win32: '-msvc' };

/** As napi-rs names it, and as the folders of npm/ are named. */
const platform = `${process.platform}-${process.arch}${ABI[process.platform] ?? ''}`;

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
