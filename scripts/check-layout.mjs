// Checks that each folder of lib/ and src/ uses only those below it in the table of docs/architecture.md.
// The argument, if any, is the root of another tree to check.

import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';

const PAGE = 'docs/architecture.md';
const root = process.argv[2] ?? fileURLToPath(new URL('..', import.meta.url));

/** @param {string} path */
const read = (path) => readFileSync(join(root, path), 'utf8');

/** The folders that begin a row of a table, top first. */
const rooms = [...read(PAGE).matchAll(/^\| `((?:lib|src)\/[\w/]+\/)`/gm)].map(([, room]) => room);

/** @param {string} path */
const isGenerated = (path) => /^\w+\/generated\//.test(path);

/**
 * The innermost listed folder that holds `path`.
 * @param {string} path
 */
const roomOf = (path) => rooms.filter((room) => path.startsWith(room)).sort((a, b) => b.length - a.length)[0];

/**
 * The files that a script requires, or takes types from. An entry point's types are in a file that uses nothing.
 * @param {string} file
 */
function usedByScript(file) {
  const references = [...read(file).matchAll(/(require|resolve|import|from)[( ]\s*'(\.[^']*\.[cm]?js)'/g)];
  return references.flatMap(([, how, specifier]) => {
    const path = posix.join(posix.dirname(file), specifier);
    const isPublicType = !path.includes('/') && (how === 'import' || how === 'from');
    return isPublicType ? [] : [path];
  });
}

/**
 * The folders that a Rust module names from the crate's root.
 * @param {string} file
 */
function usedByModule(file) {
  const depth = file.replace(/\/mod\.rs$/, '').split('/').length - 1;
  const fromRoot = new RegExp(String.raw`(?:\bcrate::|(?:super::){${depth}})(\w+|\{[^;]*)`, 'g');
  const paths = [
    ...read(file)
      .replace(/\/\/.*/g, '')
      .matchAll(fromRoot),
  ];
  const names = paths.flatMap(([, nameOrGroup]) => nameOrGroup.match(/(?<!::\{?)\b\w+/g) ?? []);
  return names.map((name) => `src/${name}/`).filter((folder) => rooms.includes(folder));
}

/** @param {string} file */
function faultsOf(file) {
  const room = roomOf(file);
  if (!room) return [`${file} is in no folder that ${PAGE} lists`];
  const used = new Set(file.endsWith('.rs') ? usedByModule(file) : usedByScript(file));
  // What is in no room, such as an entry point, has the index -1, and so is above them all.
  const isAbove = (/** @type {string} */ path) => rooms.indexOf(roomOf(path)) < rooms.indexOf(room);
  const above = [...used].filter((path) => !isGenerated(path) && isAbove(path));
  return above.map((path) => `${file} uses ${path}, which is above ${room}`);
}

const sources = ['lib', 'src']
  .flatMap((top) =>
    readdirSync(join(root, top), { recursive: true, encoding: 'utf8' }).map(
      (name) => `${top}/${name.replaceAll('\\', '/')}`,
    ),
  )
  .filter((file) => /\.([cm]?js|ts|rs)$/.test(file) && file !== 'src/lib.rs' && !isGenerated(file))
  .sort();
const emptyRooms = rooms.filter(
  (room) => !isGenerated(room) && !sources.some((file) => roomOf(file) === room),
);
const faults = [
  ...sources.flatMap(faultsOf),
  ...emptyRooms.map((room) => `${PAGE} lists ${room}, which has no file`),
];

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
