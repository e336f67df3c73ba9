// Makes happy-dom one file, in bundled/. As a package it is 600 modules and 23 MB, and takes four times as long to load.
// The host also gets classes of its own that way, so it changes nothing for a project that uses happy-dom itself.

import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Only its own `fetch` and WebSocket need these, and the host uses neither. */
const UNUSED = /^(ws|child_process|https?|net|zlib)$/;

/** @type {import('esbuild').Plugin} */
const leaveOutNetwork = {
  name: 'leave out the network',
  setup(build) {
    build.onResolve({ filter: UNUSED }, ({ path }) => ({ path, namespace: 'unused' }));
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'module.exports = {}' }));
  },
};

/** @param {string} folder A package's. */
function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file to ship with it`);
  return `${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`;
}

/** @param {string} root */
export async function bundleDom(root) {
  // Not at the top, since the build may only just have installed it.
  const { build } = await import('esbuild');
  const { metafile, outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ['happy-dom'],
    bundle: true,
    platform: 'node',
    minify: true,
    keepNames: true,
    // Node prints the line of an uncaught exception.
    lineLimit: 200,
    plugins: [leaveOutNetwork],
    metafile: true,
    write: false,
  });
  const packages = Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/[^/]+/.exec(file) ?? []);
  const notices = [...new Set(packages)].map((folder) => noticeOf(join(root, folder)));

  const file = join(root, 'bundled', 'happy-dom.js');
  mkdirSync(join(root, 'bundled'), { recursive: true });
  writeFileSync(join(root, 'bundled', 'NOTICE.txt'), notices.join(`\n${'-'.repeat(80)}\n\n`));
  // A page may be starting meanwhile.
  writeFileSync(`${file}.${process.pid}`, outputFiles[0].contents);
  renameSync(`${file}.${process.pid}`, file);
}
