// Installs the libraries, and then this checkout as a user gets it: from the tarball that `npm pack` makes.

import { execSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

const npm = (command) =>
  execSync(`npm ${command} --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error`, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
const changed = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changed('node_modules/.package-lock.json') < changed('package-lock.json')) npm('ci');

rmSync('out', { recursive: true, force: true });
mkdirSync('out');
const [{ filename }] = JSON.parse(npm('pack .. --json --pack-destination out'));
renameSync(`out/${filename}`, 'out/navigator-gpu.tgz');
npm('install --no-save ./out/navigator-gpu.tgz');
