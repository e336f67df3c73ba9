'use strict';
// Refuses what would not arrive in another process as it left. V8 would make `{}` of a GPUBuffer, and an empty array
// of a range that has been unmapped.

const { types } = require('node:util');
const { quoted, withFix } = require('../../base/words.js');
const { isBinary, isDetached, tagOf } = require('./binary.js');

/** @typedef {{ path: string, what: string, remedy?: string }} Fault */

const PIXELS = 'pass its pixels as a typed array, or the bytes of a PNG file from convertToBlob()';

/** @type {Record<string, string | undefined>} */
const REMEDIES = {
  Blob: 'pass await blob.arrayBuffer()',
  Error: 'throw it, or pass its message',
  GPUBuffer: 'map it, and pass getMappedRange().slice(0)',
  GPUTexture: PIXELS,
  ImageBitmap: PIXELS,
  ImageData: 'pass { width, height, data }',
  OffscreenCanvas: PIXELS,
  Promise: 'await it',
  SharedArrayBuffer: 'pass a typed array over it, which is copied',
  URL: 'pass its href',
  VideoFrame: 'copyTo() a typed array, and pass that',
};

/** The way from an object to one of its members, as a script would write it. @param {string} key */
function step(key) {
  if (/^[a-z_$][\w$]{0,63}$/i.test(key)) return `.${key}`;
  return `[${/^\d+$/.test(key) ? key : quoted(key)}]`;
}

/**
 * @param {any} value
 * @param {Set<object>} seen
 * @returns {Fault | undefined}
 */
function faultOf(value, seen) {
  if (typeof value === 'function' || typeof value === 'symbol')
    return { path: '', what: `a ${typeof value}` };
  if (typeof value !== 'object' || value === null || seen.has(value)) return undefined;
  if (types.isProxy(value)) return { path: '', what: 'a proxy', remedy: 'pass the object behind it' };
  if (isBinary(value)) {
    const remedy = 'copy a mapped range with slice() before unmap() or destroy()';
    return isDetached(value) ? { path: '', what: 'detached memory', remedy } : undefined;
  }
  const tag = tagOf(value);
  if (tag === 'Date') return undefined;
  if (!['Array', 'Map', 'Object', 'Set'].includes(tag)) {
    const remedy = REMEDIES[tag] ?? 'pass what is needed of it as plain data';
    return { path: '', what: `${/^[AEIO]/.test(tag) ? 'an' : 'a'} ${tag}`, remedy };
  }
  seen.add(value);
  const members = tag === 'Map' || tag === 'Set' ? [...value] : value;
  const inner = Object.values(members);
  for (let index = 0; index < inner.length; index++) {
    const fault = faultOf(inner[index], seen);
    if (fault) return { ...fault, path: step(Object.keys(members)[index]) + fault.path };
  }
  return undefined;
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
