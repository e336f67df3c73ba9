// Which glibc a Linux binary needs. That depends on the machine that linked it, as well as on its code.

import { execFileSync } from 'node:child_process';

/** Amazon Linux 2023 and RHEL 9 have this one. */
export const OLDEST_GLIBC = '2.34';

/**
 * Throws if a library asks for a symbol that came after `OLDEST_GLIBC`.
 * @param {string} file for any processor
 */
export function checkGlibc(file) {
  const table = execFileSync('readelf', ['--dyn-syms', '--wide', file], { encoding: 'utf8' });
  const symbols = [...table.matchAll(/\S+@GLIBC_([\d.]+)/g)];
  if (symbols.length === 0) throw new Error(`${file} is not linked with glibc`);
  const newer = symbols.filter(
    ([, version]) => version.localeCompare(OLDEST_GLIBC, 'en', { numeric: true }) > 0,
  );
  if (newer.length > 0) {
    const names = newer.map(([name]) => name).join(', ');
    throw new Error(`${file} would not load on glibc ${OLDEST_GLIBC}, since it needs ${names}`);
  }
}
