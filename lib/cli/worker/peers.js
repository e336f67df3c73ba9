'use strict';
// Finds BullMQ and its Redis client, which are optional peer dependencies.

const { createRequire } = require('node:module');
const { join, resolve } = require('node:path');
const { withFix } = require('../../base/words.js');

/**
 * @param {string} name
 * @param {string[]} files those from which to look, in turn
 */
function find(name, files) {
  for (const file of files) {
    try {
      return createRequire(file).resolve(name);
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  const problem = `worker needs the package ${name}, which is not installed`;
  throw new Error(withFix(problem, 'npm install bullmq ioredis'));
}

/**
 * Those beside the job come first, since this package may be installed globally.
 * @param {string} job the path of its module
 * @returns {{ bullmq: typeof import('bullmq'), Redis: typeof import('ioredis').Redis }}
 */
function loadPeers(job) {
  const files = [resolve(job), join(process.cwd(), 'package.json'), __filename];
  const bullmq = find('bullmq', files);
  const ioredis = find('ioredis', [bullmq]);
  return { bullmq: require(bullmq), Redis: require(ioredis).default };
}

module.exports = { loadPeers };
