'use strict';
// From the words of the command line to the files of pages.

const fs = require('node:fs');
const path = require('node:path');
const { UsageError } = require('../exit-codes.js');

/**
 * The page itself, or the index.html of a folder.
 * @param {string} name
 */
function findPage(name) {
  try {
    const file = fs.statSync(name).isDirectory() ? path.join(name, 'index.html') : name;
    fs.accessSync(file, fs.constants.R_OK);
    return path.resolve(file);
  } catch (error) {
    throw new UsageError(`cannot read the page: ${/** @type {Error} */ (error).message}`);
  }
}

/** @param {string} word */
const isPattern = (word) => /[*?[{]|[@+!]\(/.test(word) && !fs.existsSync(word);

/**
 * The files that match, and the folders that match and have an index.html.
 * @param {string} pattern
 */
function expand(pattern) {
  const parts = pattern.split(path.sep === '\\' ? /(?<=[\\/])/ : /(?<=\/)/);
  // The folders that it starts with are taken as they are, since one may be called `[id]` or `Program Files (x86)`.
  let fixed = 0;
  while (fixed < parts.length - 1 && fs.existsSync(parts.slice(0, fixed + 1).join(''))) fixed++;
  const cwd = path.resolve(parts.slice(0, fixed).join(''));
  const rest = parts.slice(fixed).join('').replaceAll(path.sep, '/');

  const ignore = rest.includes('node_modules') ? [] : ['**/node_modules/**'];
  const pages = require('tinyglobby')
    .globSync(rest, {
      cwd,
      ignore,
      onlyFiles: false,
      onlyDirectories: rest.endsWith('/'),
      expandDirectories: false,
    })
    .sort()
    .map((match) => path.resolve(cwd, match))
    .filter((match) => !fs.statSync(match).isDirectory() || fs.existsSync(path.join(match, 'index.html')));
  if (pages.length === 0) throw new UsageError(`no page matches '${pattern}'`);
  return pages;
}

/** @param {string[]} words */
function findPages(words) {
  const files = words.flatMap((word) => (isPattern(word) ? expand(word) : word)).map(findPage);
  return { files, hasPattern: words.some(isPattern) };
}

module.exports = { findPages };
