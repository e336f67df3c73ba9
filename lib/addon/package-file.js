'use strict';
// Finds the files that a bundler cannot take in.

const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');

/**
 * A copy of this code inside a bundle finds even this package by name. Otherwise that is spared, since going through
 * a package's `exports` can take Node 2 ms.
 * @param {string} name
 */
function packageFolder(name) {
  const { filename = '' } = /** @type {{ filename?: string }} */ (module);
  const inPlace = name === 'navigator-gpu' && filename.endsWith(join('lib', 'addon', 'package-file.js'));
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

module.exports = { packageFile };
