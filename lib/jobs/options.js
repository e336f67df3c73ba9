'use strict';
// Checks the arguments of `createPool`. jobs.d.ts describes them.

const { resolve } = require('node:path');
const { pathToFileURL } = require('node:url');
const { inspect } = require('node:util');
const { nearest, quoted, terms, withFix } = require('../base/words.js');
const { tagOf } = require('./values/binary.js');

/** @import { PoolOptions } from '../../jobs.js' */

/** Beyond it, a timer fires at once. */
const MAX_MS = 2 ** 31 - 1;
const MAX_PROCESSES_PER_ADAPTER = 64;

/** @param {string} where @param {unknown} value @param {string} expected */
const refusal = (where, value, expected) =>
  new TypeError(`${where} is ${inspect(value, { depth: 1, maxStringLength: 200 })}, and must be ${expected}`);

/** @typedef {{ initial: unknown, expected: string, accepts: (value: any) => boolean }} Rule */

/** @type {Rule} */
const TIME_LIMIT = {
  initial: 60_000,
  expected: `a number of milliseconds above 0 and up to ${MAX_MS}, or Infinity`,
  accepts: (ms) => typeof ms === 'number' && ms > 0 && (ms <= MAX_MS || ms === Infinity),
};

/** @param {any} adapter */
const flagOf = (adapter) => adapter?.flag ?? adapter;

/** @type {Record<keyof PoolOptions, Rule>} */
const POOL_RULES = {
  timeout: TIME_LIMIT,
  setupTimeout: TIME_LIMIT,
  adapters: {
    initial: [''],
    expected: 'an array of one or more items of listAdapters(), their flags, or parts of names',
    accepts: (list) =>
      Array.isArray(list) && list.length > 0 && [...list].every((each) => typeof flagOf(each) === 'string'),
  },
  processesPerAdapter: {
    initial: 1,
    expected: `a whole number from 1 to ${MAX_PROCESSES_PER_ADAPTER}`,
    accepts: (count) => Number.isInteger(count) && count >= 1 && count <= MAX_PROCESSES_PER_ADAPTER,
  },
  maxQueue: {
    initial: Infinity,
    expected: 'a whole number from 0, or Infinity',
    accepts: (count) => (Number.isInteger(count) && count >= 0) || count === Infinity,
  },
  env: { initial: {}, expected: 'an object', accepts: (env) => typeof env === 'object' && env !== null },
};

/** @type {Record<string, Rule>} */
const RUN_RULES = {
  signal: {
    initial: null,
    expected: "an AbortSignal, such as a controller's signal",
    accepts: (signal) =>
      signal === null || (typeof signal.addEventListener === 'function' && 'aborted' in signal),
  },
};

/** @type {Record<string, Rule>} */
const CLOSE_RULES = {
  force: { initial: false, expected: 'a boolean', accepts: (force) => typeof force === 'boolean' },
};

/**
 * An option that is misspelt is refused, since it may have been a limit.
 * @param {string} method
 * @param {Record<string, Rule>} rules
 * @param {any} options
 * @returns {any}
 */
function read(method, rules, options = {}) {
  const names = Object.keys(rules);
  if (!['Object', 'AbortController'].includes(tagOf(options)))
    throw refusal(`${method}: options`, options, `an object, such as { ${names[0]} }`);
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const near = nearest(unknown, names);
    const remedy = near.length > 0 ? `did you mean ${terms(near)}?` : `it takes ${terms(names, 'and')}`;
    throw new TypeError(withFix(`${method}: there is no option ${quoted(unknown)}`, remedy));
  }
  const entries = Object.entries(rules).map(([name, { initial, expected, accepts }]) => {
    const { [name]: value = initial } = options;
    if (!accepts(value)) throw refusal(`${method}: ${name}`, value, expected);
    return [name, value];
  });
  return Object.fromEntries(entries);
}

/** @param {any} module @returns {string} */
function urlOf(module) {
  const text = module?.href ?? module;
  // One letter before a colon is a drive.
  if (typeof text === 'string' && text && !/^[a-z][a-z\d+.-]+:/i.test(text))
    return pathToFileURL(resolve(text)).href;
  if (typeof text === 'string' && text.startsWith('file:')) return text;
  throw refusal(
    'createPool: module',
    text,
    "a path, or a file: URL such as new URL('job.mjs', import.meta.url)",
  );
}

/**
 * @param {unknown} module
 * @param {unknown} options
 */
function poolSettings(module, options) {
  const url = urlOf(module);
  /** @type {Required<PoolOptions>} */
  const given = read('createPool', POOL_RULES, options);
  return {
    ...given,
    url,
    /** Each as NAVIGATOR_GPU_ADAPTER takes it. An empty one leaves the choice to that. @type {string[]} */
    adapters: given.adapters.map((adapter) => flagOf(adapter).replace(/^adapter=/, '')),
    // A replacement is to be as the process that it replaces, whatever the script has changed since.
    env: { ...process.env, ...given.env },
    cwd: process.cwd(),
  };
}

/** @typedef {ReturnType<typeof poolSettings>} Settings */

/** @type {(options: unknown) => { signal: AbortSignal | null }} */
const runOptions = (options) => read('run', RUN_RULES, options);

/** @type {(options: unknown) => { force: boolean }} */
const closeOptions = (options) => read('close', CLOSE_RULES, options);

module.exports = { closeOptions, MAX_PROCESSES_PER_ADAPTER, poolSettings, runOptions };
