'use strict';
// A job's data and result as JSON, which is all that BullMQ carries. What JSON would change is wrapped, as
// `{ "$encoded": KIND, "value": … }`. Queues outlive releases, so a kind never changes its form: docs/jobs.md has them.

const { quoted, withFix } = require('../../base/words.js');
const { bytesOf, fromBytes, isBinary, isBinaryKind, kindOf, tagOf } = require('./binary.js');
const { checkValue } = require('./check.js');

const KEY = '$encoded';

/** Redis serves nobody else while it copies a value, and keeps a result twice. */
const MAX_ENCODED_BYTES = 2 ** 25;

/** @param {number} size @param {string} name */
function checkSize(size, name) {
  if (size <= MAX_ENCODED_BYTES) return;
  const problem =
    `${name} takes over ${MAX_ENCODED_BYTES} bytes as JSON, which is the most that a queue carries ` +
    '(32 MiB, or just under 24 MiB of binary data)';
  throw new RangeError(withFix(problem, 'put it in a file or an object store, and pass its name'));
}

/** @param {unknown} encoded @param {string} name */
const checkEncoded = (encoded, name) => checkSize(Buffer.byteLength(JSON.stringify(encoded) ?? ''), name);

/** @param {string} kind @param {unknown} [value] */
const wrap = (kind, value = null) => ({ [KEY]: kind, value });

/** @param {object} object @param {(member: unknown) => unknown} convert */
const mapMembers = (object, convert) =>
  Object.fromEntries(Object.entries(object).map(([key, member]) => [key, convert(member)]));

/**
 * @param {unknown} root
 * @param {string} name what a message calls it
 */
function encodeAs(root, name) {
  checkValue(root, name);
  const ancestors = new Set();
  /** No more than the size so far, so that a huge value is refused before it has been copied. */
  let size = 0;

  /** @param {any} value @returns {unknown} */
  function convert(value) {
    checkSize(++size, name);
    if (value === undefined) return wrap('undefined');
    if (typeof value === 'bigint') return wrap('BigInt', String(value));
    if (Object.is(value, -0)) return wrap('Number', '-0');
    if (typeof value === 'number' && !Number.isFinite(value)) return wrap('Number', String(value));
    if (typeof value !== 'object' || value === null) return value;
    if (isBinary(value)) {
      size += value.byteLength;
      checkSize(size, name);
      return wrap(kindOf(value), bytesOf(value).toString('base64'));
    }
    if (ancestors.has(value))
      throw new DOMException(`${name} contains itself, which JSON cannot hold`, 'DataCloneError');
    ancestors.add(value);
    const converted = convertObject(value);
    ancestors.delete(value);
    return converted;
  }

  /** @param {any} value */
  function convertObject(value) {
    const tag = tagOf(value);
    if (tag === 'Date') return wrap(tag, value.toJSON());
    if (tag === 'Array') return Array.from(value, convert);
    if (tag === 'Map' || tag === 'Set') return wrap(tag, Array.from(value, convert));
    const members = mapMembers(value, convert);
    return Object.hasOwn(members, KEY) ? wrap('Object', members) : members;
  }

  const encoded = convert(root);
  checkEncoded(encoded, name);
  return encoded;
}

/** @param {unknown} value */
const encode = (value) => encodeAs(value, 'encode: value');

/** @param {unknown} value */
const isString = (value) => typeof value === 'string';

/**
 * For each kind that is not binary, whether a value has its form, and what it stands for.
 * @type {Record<string, [(value: any) => boolean, (value: any) => unknown]>}
 */
const KINDS = {
  undefined: [() => true, () => undefined],
  BigInt: [(value) => isString(value) && /^-?\d+$/.test(value), BigInt],
  Number: [(value) => ['-0', 'NaN', 'Infinity', '-Infinity'].includes(value), Number],
  Date: [
    (value) => value === null || (isString(value) && !Number.isNaN(Date.parse(value))),
    (value) => new Date(value ?? Number.NaN),
  ],
  Map: [(value) => Array.isArray(value) && value.every(Array.isArray), (value) => new Map(value.map(decode))],
  Set: [Array.isArray, (value) => new Set(value.map(decode))],
  Object: [(value) => tagOf(value) === 'Object', (value) => mapMembers(value, decode)],
};

/** @param {string} kind @param {unknown} text */
function decodeBinary(kind, text) {
  const bytes = isString(text) && Buffer.from(text, 'base64');
  // Node passes over what is not base64, and so gives fewer bytes.
  if (!bytes || bytes.length !== Buffer.byteLength(text, 'base64') || text.length % 4 !== 0)
    throw new TypeError(`decode: the value of an encoded ${kind} is not padded base64`);
  const size = /** @type {any} */ (globalThis)[kind]?.BYTES_PER_ELEMENT ?? 1;
  if (bytes.length % size !== 0)
    throw new TypeError(
      `decode: an encoded ${kind} has ${bytes.length} bytes, which is not a multiple of ${size}`,
    );
  return fromBytes(kind, bytes);
}

/** @param {any} encoded @returns {any} */
function decode(encoded) {
  if (Array.isArray(encoded)) return encoded.map((item) => decode(item));
  if (typeof encoded !== 'object' || tagOf(encoded) !== 'Object') return encoded;
  if (!Object.hasOwn(encoded, KEY)) return mapMembers(encoded, decode);
  const kind = isString(encoded[KEY]) ? encoded[KEY] : '';
  if (isBinaryKind(kind)) return decodeBinary(kind, encoded.value);
  if (!Object.hasOwn(KINDS, kind))
    throw new TypeError(`decode: ${KEY} is ${quoted(kind)}, which is no kind that encode() writes`);
  const [hasForm, restore] = KINDS[kind];
  if (!hasForm(encoded.value)) throw new TypeError(`decode: the value of an encoded ${kind} is malformed`);
  return restore(encoded.value);
}

module.exports = { checkEncoded, decode, encode, encodeAs, MAX_ENCODED_BYTES };
