// Packs a release: a package for each platform, and the main package, which depends on them and has no binary.

import { execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleDom } from './bundle-dom.mjs';
import { runCommand } from './command.mjs';
import { checkGlibc } from './glibc.mjs';
import { checkReleaseDriver, LIBRARY } from './swiftshader.mjs';

const USAGE = `Usage: node scripts/release.mjs BUILDS OUT

BUILDS holds each platform's native/ folder, named as that platform is in npm/. The tarballs go into OUT.`;

const root = fileURLToPath(new URL('..', import.meta.url));

/** @param {string} folder */
const readManifest = (folder) => JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));

const { scripts: _scripts, devDependencies: _devDependencies, ...main } = readManifest(root);

/**
 * @param {{ name: string }} manifest
 * @param {string} out
 * @param {(folder: string) => void} fill puts the package's files into a folder
 */
function pack(manifest, out, fill) {
  const folder = fs.mkdtempSync(join(os.tmpdir(), `${manifest.name}-`));
  try {
    fill(folder);
    fs.copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
    fs.writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
    const env = { ...process.env, npm_config_pack_destination: out };
    execSync('npm pack --loglevel=warn', { cwd: folder, env, stdio: 'inherit' });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/**
 * @param {string} platform
 * @param {string} build
 */
function checkBuild(platform, build) {
  const [system, arch] = platform.split('-');
  if (system !== 'linux') return;
  checkReleaseDriver(build, arch);
  for (const file of ['navigator-gpu.node', LIBRARY]) checkGlibc(join(build, file));
}

/**
 * @param {string} platform
 * @param {string} build
 * @param {string} out
 * @returns {string} the package's name
 */
function packPlatform(platform, build, out) {
  const own = readManifest(join(root, 'npm', platform));
  const { version, license, engines, repository } = main;
  const description = `The ${platform} binary of ${main.name}`;
  pack({ name: own.name, version, description, license, engines, repository, ...own }, out, (folder) => {
    for (const file of own.files) {
      fs.copyFileSync(join(build, file === own.main ? 'navigator-gpu.node' : file), join(folder, file));
    }
  });
  return own.name;
}

/**
 * @param {string[]} platformPackages
 * @param {string} out
 */
function packMain(platformPackages, out) {
  const optionalDependencies = Object.fromEntries(platformPackages.map((name) => [name, main.version]));
  const listing = execSync('npm pack --dry-run --ignore-scripts --json', { cwd: root, encoding: 'utf8' });
  pack({ ...main, optionalDependencies }, out, (folder) => {
    for (const { path } of JSON.parse(listing)[0].files) {
      if (!path.startsWith('native/')) fs.cpSync(join(root, path), join(folder, path));
    }
  });
}

await runCommand(async () => {
  const [builds, out] = process.argv.slice(2).map((path) => resolve(path));
  if (!out) throw new Error(USAGE);
  const platforms = fs.readdirSync(builds);
  if (platforms.length === 0) throw new Error(`${builds} holds no build`);
  for (const platform of platforms) checkBuild(platform, join(builds, platform));
  fs.mkdirSync(out, { recursive: true });
  await bundleDom(root);
  const names = platforms.map((platform) => packPlatform(platform, join(builds, platform), out));
  packMain(names, out);
});
