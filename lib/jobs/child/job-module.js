'use strict';
// Loads a job module, and gets the device that it asks for.

const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { fileURLToPath } = require('node:url');
const { withFix } = require('../../base/words.js');

/** @import { JobContext, SetupContext } from '../../../jobs.js' */

/**
 * @typedef {object} JobModule
 * @property {(data: unknown, context: JobContext<unknown>) => unknown} default
 * @property {(context: SetupContext) => unknown} [setup]
 * @property {unknown} [requiredFeatures]
 * @property {unknown} [requiredLimits]
 */

/** The exports that would be passed over in silence, and the names that they should have. */
const MISNAMED = { features: 'requiredFeatures', limits: 'requiredLimits' };

/**
 * The message of a SyntaxError does not say where it is. For an ES module that does not parse, nor does the stack.
 * @param {SyntaxError} error
 * @param {string} path the job's
 */
function placeOf({ stack = '' }, path) {
  /** @param {string} text */
  const placeIn = (text) => /^.*:\d+(?=\r?\n)/.exec(text)?.[0];
  if (/^ +at (?!.*\bnode:)/m.test(stack) && !placeIn(stack)) return '';
  const place =
    placeIn(stack) ??
    placeIn(spawnSync(process.execPath, ['--check', path], { encoding: 'utf8' }).stderr ?? '');
  return place ? `\n  at ${place}` : withFix(', in a module that it imports', `node ${path} shows where`);
}

/** @param {string} url @returns {Promise<JobModule>} */
async function loadJob(url) {
  const path = fileURLToPath(url);
  const loaded = await import(url).catch((error) => {
    if (error?.code === 'ERR_MODULE_NOT_FOUND' && !existsSync(path)) error.message = 'there is no such file';
    if (error instanceof SyntaxError) error.message += placeOf(error, path);
    throw error;
  });
  // CommonJS has its exports on the default one, which may be the job itself.
  const inner = loaded.default;
  const module = { ...inner, ...loaded, default: inner?.default ?? inner };
  if (typeof module.default !== 'function') {
    const remedy = 'export default async function (data, { device }) { … }';
    throw new TypeError(withFix('its default export is not a function', remedy));
  }
  if (module.setup !== undefined && typeof module.setup !== 'function')
    throw new TypeError('its export setup is not a function');
  for (const [wrong, right] of Object.entries(MISNAMED)) {
    if (wrong in module && !(right in module))
      console.error(
        `navigator-gpu: the job's export ${wrong} means nothing to the pool. Did you mean ${right}?`,
      );
  }
  return module;
}

/**
 * @param {JobModule} module
 * @param {string} adapterName
 * @returns {Promise<SetupContext>}
 */
async function requestDevice({ requiredFeatures, requiredLimits }, adapterName) {
  const adapter = await navigator.gpu.requestAdapter();
  // When a GPU goes, the next adapter has its number, and that may be a software one.
  if (!adapter?.info.description.startsWith(adapterName)) throw new Error('that adapter is no longer there');
  /** @param {unknown} need */
  const resolve = async (need) => (typeof need === 'function' ? need(adapter) : need);
  const descriptor = {
    requiredFeatures: await resolve(requiredFeatures),
    requiredLimits: await resolve(requiredLimits),
  };
  return { adapter, device: await adapter.requestDevice(descriptor) };
}

module.exports = { loadJob, requestDevice };
