// Expected failures: paragraphs, each a reason (lines that start with `#`) and then its queries.
import fs from 'node:fs';
import path from 'node:path';
import { matcher } from './query.mjs';
import { failed } from './results.mjs';

/** @import { Result } from './results.mjs' */

/**
 * The queries of every `.txt` file in a directory.
 * @param {string} directory
 */
export function readExpectations(directory) {
  const files = fs.readdirSync(directory).filter((file) => file.endsWith('.txt'));
  return files.flatMap((file) => {
    const paragraphs = fs.readFileSync(path.join(directory, file), 'utf8').split(/\n\s*\n/);
    return paragraphs.flatMap((paragraph) => {
      const lines = paragraph.split('\n').map((line) => line.trim());
      const queries = lines.filter((line) => line && !line.startsWith('#'));
      if (queries.length > 0 && !lines.some((line) => /^#\s*\S/.test(line))) {
        throw new Error(`${file}: ${queries[0]} has no reason above it`);
      }
      return queries;
    });
  });
}

/**
 * @param {Result[]} results
 * @param {string[]} expectations
 */
export function surprises(results, expectations) {
  const expected = matcher(expectations);
  return {
    newFailures: results.filter((result) => failed(result) && !expected(result.name)),
    unexpectedPasses: results.filter((result) => result.status === 'pass' && expected(result.name)),
  };
}
