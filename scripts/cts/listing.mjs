// Chooses the cases of a run.
import fs from 'node:fs';
import path from 'node:path';
import { matcher, mayMatchFile } from './query.mjs';

/** @import { Suite } from './suite.mjs' */

/**
 * Each test of a spec file with the parameters of its cases. Tests that the suite has not written yet are
 * left out.
 * @param {Suite} suite
 * @param {string} file
 * @returns {Promise<[string, string[]][]>}
 */
async function listFile(suite, file) {
  const name = `cases/${file}.json`;
  const cached = path.join(suite.cache, name);
  if (fs.existsSync(cached)) return JSON.parse(fs.readFileSync(cached, 'utf8'));

  const { stringifyPublicParams } = await suite.import('common/internal/query/stringify_params.js');
  /** @type {[string, string[]][]} */
  const listing = [];
  for (const [testName, test] of await suite.tests(file)) {
    if (test.isUnimplemented) continue;
    listing.push([testName, Array.from(test.iterate(null), ({ id }) => stringifyPublicParams(id.params))]);
  }
  suite.remember(name, JSON.stringify(listing));
  return listing;
}

/**
 * FNV-1a with a closing mix, so that names which differ only at the end still land far apart.
 * @param {string} text
 */
function hash(text) {
  let h = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) h = Math.imul(h ^ text.charCodeAt(i), 0x01000193);
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  return (h ^ (h >>> 13)) >>> 0;
}

/**
 * The `count` names with the lowest hashes, in their first order. A larger sample holds every smaller one.
 * @param {string[]} names
 * @param {number} count
 */
function sample(names, count) {
  if (names.length <= count) return names;
  const hashes = Uint32Array.from(names, hash);
  const highest = hashes.toSorted()[count - 1];
  return names.filter((_, i) => hashes[i] <= highest).slice(0, count);
}

/**
 * The names of the cases that match any of the queries, at most `perTest` of each test and `perQuery` for
 * each query.
 * @param {Suite} suite
 * @param {string[]} queries
 * @param {number} perTest
 * @param {number} perQuery
 */
export async function listCases(suite, queries, perTest, perQuery) {
  const wanted = matcher(queries);
  const unmatched = new Set(queries);
  const chosen = [];
  for (const file of suite.files()) {
    if (!queries.some((query) => mayMatchFile(query, file))) continue;
    for (const [test, cases] of await listFile(suite, file)) {
      const names = cases.map((params) => `webgpu:${file}:${test}:${params}`).filter(wanted);
      for (const query of unmatched) if (names.some(matcher([query]))) unmatched.delete(query);
      chosen.push(sample(names, perTest));
    }
  }
  if (unmatched.size > 0) throw new Error(`no case matches ${[...unmatched].join(' or ')}`);
  const names = chosen.flat();
  const kept = new Set(queries.flatMap((query) => sample(names.filter(matcher([query])), perQuery)));
  return names.filter((name) => kept.has(name));
}
