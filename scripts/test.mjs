// Runs the tests, on the adapter that the environment chooses. Arguments go to `node --test`.

import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const cwd = fileURLToPath(new URL('..', import.meta.url));
// Node 20 takes no patterns, and later versions take no folders.
const files = readdirSync(new URL('../__test__', import.meta.url), { recursive: true, encoding: 'utf8' })
  .filter((name) => /\.test\.m?js$/.test(name) && !name.includes('node_modules'))
  .map((name) => `__test__/${name}`);

const args = ['--test', '--test-reporter=spec', ...process.argv.slice(2), ...files];
process.exit(spawnSync(process.execPath, args, { cwd, stdio: 'inherit' }).status ?? 1);
