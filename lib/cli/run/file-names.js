'use strict';
// What pages are called, and where their pictures go. Golden files are kept under these names, so this is a stored
// format: docs/visual-tests.md describes it.

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { UsageError } = require('../exit-codes.js');

/**
 * @typedef {object} Page
 * @property {string} file
 * @property {string} name Its path from the project's folder, with `/` between the parts.
 * @property {string} stem What the paths of its pictures start with.
 */

/** Means the same, and only itself, on every file system. It has no `~` or `@`, which mark what we add. */
const PORTABLE = /^[a-z0-9._-]{0,99}[a-z0-9_-]$/;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** The nearest folder with a package.json or a .git, so that names are the same from any folder of a project. */
function projectFolder() {
  const start = fs.realpathSync.native('.');
  for (let folder = start; ; folder = path.dirname(folder)) {
    if (['package.json', '.git'].some((mark) => fs.existsSync(path.join(folder, mark)))) return folder;
    if (folder === path.dirname(folder)) return start;
  }
}

/** @param {string} relative */
const leadsOut = (relative) => relative.split(path.sep)[0] === '..' || path.isAbsolute(relative);

/**
 * The path to a page, spelled as the file system has it.
 * @param {string} project
 * @param {string} file
 */
function pathTo(project, file) {
  // A link to a file is a page of its own, since its URLs start from where the link is.
  const real = fs.lstatSync(file).isSymbolicLink()
    ? path.join(fs.realpathSync.native(path.dirname(file)), path.basename(file))
    : fs.realpathSync.native(file);
  const [byTarget, byLink] = [real, file].map((each) => path.relative(project, each));
  // Where a link out of the project leads is apt to differ between machines.
  return leadsOut(byTarget) && !leadsOut(byLink) ? byLink : byTarget;
}

/** @param {string} part of a path */
function portable(part) {
  if (part === '..') return '~up';
  const isDevice = WINDOWS_DEVICE.test(part);
  if (PORTABLE.test(part) && !isDevice) return part;
  const legible = [...part.replace(/[^\p{L}\p{N}._-]+/gu, '-')].slice(0, 40).join('');
  const hash = createHash('sha256').update(part).digest('hex').slice(0, 8);
  return `${isDevice ? '_' : ''}${legible}~${hash}`;
}

/**
 * Each page once, in the order given.
 * @param {string[]} files
 * @returns {Page[]}
 */
function namePages(files) {
  const project = projectFolder();
  /** @type {Map<string, Page>} */
  const pages = new Map();
  for (const file of files) {
    const parts = pathTo(project, file).split(path.sep);
    const name = parts.join('/');
    // macOS may spell an accent as a character of its own.
    const stem = path.join(...parts.map((part) => portable(part.normalize())));
    const other = pages.get(stem);
    if (!other) pages.set(stem, { file, name, stem });
    else if (other.name !== name) {
      throw new UsageError(`the pictures of ${other.name} and ${name} would have the same names: rename one`);
    }
  }
  return [...pages.values()];
}

/**
 * @param {string} folder
 * @param {Page} page
 * @param {string} canvas
 */
const pictureFile = (folder, page, canvas) => path.join(folder, `${page.stem}@${canvas}.png`);

/**
 * The canvases of a page that have a picture in `folder`.
 * @param {string} folder
 * @param {Page} page
 */
async function storedCanvases(folder, page) {
  const prefix = `${path.basename(page.stem)}@`;
  const names = await fs.promises
    .readdir(path.join(folder, path.dirname(page.stem)))
    .catch((error) => (error.code === 'ENOENT' ? [] : Promise.reject(error)));
  return names
    .map((name) => name.normalize())
    .filter((name) => name.startsWith(prefix))
    .flatMap((name) => /^([^.]+)\.png$/.exec(name.slice(prefix.length))?.[1] ?? []);
}

module.exports = { namePages, pictureFile, storedCanvases };
