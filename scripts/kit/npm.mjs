// Packages from npm that are for another platform, and that `npm install` would therefore refuse.

import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { download, kitFolder, run } from './folder.mjs';

/**
 * @param {string} name
 * @param {string} version
 * @returns {string} the package's folder
 */
export function npmPackage(name, version) {
  return kitFolder(name.replace(/^@.*\//, ''), [name, version], (folder) => {
    download('npm', ['pack', '--loglevel=error', `${name}@${version}`], { cwd: folder });
    const [tarball] = readdirSync(folder);
    run('tar', ['--extract', '--strip-components=1', '--file', tarball], { cwd: folder });
    rmSync(join(folder, tarball));
  });
}
