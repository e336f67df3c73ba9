'use strict';
// Refuses what would not arrive in another process as it left. V8 would make `{}` of a GPUBuffer, and an empty array
// of a range that has been unmapped.

const { withFix } = require('../../base/words.js');
const { isBinary, isDetached, tagOf } = require('./binary.js');

/** @typedef {{ path: string, what: string, remedy?: string }} Fault */

const PIXELS = 'pass its pixels as a typed array, or the bytes of a PNG file from convertToBlob()';

/** @type {Record<string, string | undefined>} */
const REMEDIES = {
  Blob: 'pass await blob.arrayBuffer()',
  GPUBuffer: 'map it, and pass getMappedRange().slice(0)',
  GPUTexture: PIXELS,
  ImageBitmap: PIXELS,
  ImageData: 'pass { width, height, data }',
  OffscreenCanvas: PIXELS,
  Promise: 'await it',
  SharedArrayBuffer: 'pass a typed array over it, which is copied',
  URL: 'pass its href',
};

/** The way from an object to one of its members, as a script would write it. @param {string | number} key */
const step = (key) =>
  typeof key === 'string' && /^[a-z_$][\w$]{0,63}$/i.test(key)
    ? `.${key}`
    : `[${JSON.stringify(typeof key === 'string' && /^\d+$/.test(key) ? Number(key) : key).slice(0, 64)}]`;

/**
 * @param {any} value
 * @param {Set<object>} seen
 * @returns {Fault | undefined}
 */
function faultOf(value, seen) {
  if (typeof value === 'function' || typeof value === 'symbol')
    return { path: '', what: `a ${typeof value}` };
  if (typeof value !== 'object' || value === null || seen.has(value)) return undefined;
  if (isBinary(value)) {
    const remedy = 'copy a mapped range with slice() before unmap() or destroy()';
    return isDetached(value) ? { path: '', what: 'detached memory', remedy } : undefined;
  }
  const tag = tagOf(value);
  if (tag === 'Date') return undefined;
  if (!['Array', 'Map', 'Object', 'Set'].includes(tag)) {
    const remedy = value instanceof Error ? 'throw it, or pass its message' : REMEDIES[tag];
    return { path: '', what: `${/^[AEIO]/.test(tag) ? 'an' : 'a'} ${tag}`, remedy };
  }
  seen.add(value);
  const members = tag === 'Map' || tag === 'Set' ? [...value] : value;
  /** @type {Fault | undefined} */
  let fault;
  /** @param {any} member @param {string | number} key */
  const isAtFault = (member, key) => {
    fault = faultOf(member, seen);
    if (fault) fault.path = step(key) + fault.path;
    return fault;
  };
  if (Array.isArray(members)) members.some(isAtFault);
  else Object.keys(members).some((key) => isAtFault(members[key], key));
  return fault;
}

/**
 * @param {unknown} value
 * @param {string} name what a message calls it
 */
function checkValue(value, name) {
  const fault = faultOf(value, new Set());
  if (!fault) return;
  const problem = `${name}${fault.path} is ${fault.what}, which cannot pass to another process`;
  throw new DOMException(withFix(problem, fault.remedy), 'DataCloneError');
}

module.exports = { checkValue };
