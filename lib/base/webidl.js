'use strict';
// WebIDL's conversions and object model, for the generated faces. https://webidl.spec.whatwg.org/

const { inspect, types } = require('node:util');
const failures = require('./failures.js');
const { count, quoted } = require('./words.js');

const { failure, inside, refuse } = failures;

/** Longer sequences are refused, so that an endless iterable ends. */
const MAX_SEQUENCE_LENGTH = 2 ** 20;
const MAX_STRING_LENGTH = 2 ** 26;

/** Lets an implementation construct its face. */
const INTERNAL = Symbol('internal');
/** @type {readonly never[]} */
const NO_ITEMS = [];
/** @type {ReadonlyMap<string, never>} */
const NO_ENTRIES = new Map(NO_ITEMS);
const NO_MEMBERS = Object.freeze(Object.create(null));

/** Counts every sequence's items, so that those of nested sequences count towards the outer one's limit. */
let collected = 0;

const arrayIterator = Array.prototype[Symbol.iterator];

/**
 * @param {unknown} value
 * @returns {value is object}
 */
function isObject(value) {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** @param {unknown} value */
const isLiteral = (value) => isObject(value) && Object.getPrototypeOf(value) === Object.prototype;

/** @param {any} value @param {string} where */
function finite(value, where) {
  const number = typeof value === 'bigint' || typeof value === 'symbol' ? Number.NaN : +value;
  return Number.isFinite(number) ? number : refuseNumber(value, where);
}

/** @param {unknown} value @param {string} where */
const refuseNumber = (value, where) =>
  refuse(
    value,
    where,
    'a finite number',
    typeof value === 'bigint' ? 'convert the bigint to a number' : undefined,
  );

/** @param {any} value @param {string} where @param {number} least @param {number} most */
function enforceRange(value, where, least, most) {
  const integer = Math.trunc(finite(value, where)) + 0;
  return integer >= least && integer <= most ? integer : refuse(value, where, `from ${least} to ${most}`);
}

/** @typedef {(value: any, where: string) => number} ToNumber */

/** @type {ToNumber} */
const u32EnforceRange = (value, where) =>
  typeof value === 'number' && value >>> 0 === value
    ? value >>> 0
    : enforceRange(value, where, 0, 0xffffffff);

/** @type {ToNumber} */
const u64EnforceRange = (value, where) =>
  typeof value === 'number' && value >>> 0 === value
    ? value >>> 0
    : enforceRange(value, where, 0, Number.MAX_SAFE_INTEGER);

/** @type {ToNumber} */
const i32EnforceRange = (value, where) =>
  typeof value === 'number' && (value | 0) === value
    ? value | 0
    : enforceRange(value, where, -(2 ** 31), 2 ** 31 - 1);

/** @type {ToNumber} */
const u32 = (value) => value >>> 0;

/** @type {ToNumber} */
function u16Clamp(value) {
  const clamped = Math.min(Math.max(+value || 0, 0), 0xffff);
  const rounded = Math.round(clamped);
  // A tie goes to the even neighbour.
  return rounded - clamped === 0.5 ? rounded & ~1 : rounded;
}

/** @type {ToNumber} */
function f32(value, where) {
  const single = Math.fround(finite(value, where));
  return Number.isFinite(single) ? single : refuse(value, where, 'within the range of a 32-bit float');
}

/** @type {(value: unknown, where: string) => boolean} */
const bool = (value) => !!value;

/** @param {unknown} value @param {string} where */
function domString(value, where) {
  if (typeof value === 'symbol') refuse(value, where, 'a string');
  const string = `${value}`;
  if (string.length > MAX_STRING_LENGTH)
    throw failure(where, `is longer than ${MAX_STRING_LENGTH} characters`);
  return string;
}

/** @param {unknown} value @param {string} where */
const usvString = (value, where) => domString(value, where).toWellFormed();

/**
 * @template {string} T
 * @param {unknown} value
 * @param {string} where
 * @param {Record<T, number>} codes
 * @param {string} [type] the enumeration's name
 */
function enumeration(value, where, codes, type) {
  const string = /** @type {T} */ (typeof value === 'string' ? value : domString(value, where));
  return codes[string] !== undefined ? string : failures.refuseTerm(string, where, Object.keys(codes), type);
}

/**
 * The string in a union with an interface. A wrong object is described as it is, and not as the string it gives.
 * @template {string} T
 * @param {unknown} value
 * @param {string} where
 * @param {Record<T, number>} codes
 * @param {string} expected
 */
function enumerationInUnion(value, where, codes, expected) {
  const string = /** @type {T} */ (domString(value, where));
  return codes[string] !== undefined ? string : failures.refuseObject(value, where, expected);
}

/** @param {unknown} value @param {string} where @param {string} [expected] */
const object = (value, where, expected) =>
  isObject(value) ? value : refuse(value, where, expected ?? 'an object');

/** @param {unknown} value @param {string} where @param {string} [expected] @returns {any} */
const dictionary = (value, where, expected) =>
  value === undefined || value === null ? NO_MEMBERS : object(value, where, expected);

/**
 * @template T
 * @param {any} value
 * @param {Function} iterate the value's `Symbol.iterator`, which may be read only once
 * @param {string} where
 * @param {(item: any, where: string) => T} convert
 */
function collect(value, iterate, where, convert) {
  const items = [];
  const limit = collected + MAX_SEQUENCE_LENGTH;
  try {
    if (iterate === arrayIterator && Array.isArray(value) && value.length <= MAX_SEQUENCE_LENGTH) {
      for (let i = 0; i < value.length && collected + i <= limit; i++) items.push(convert(value[i], ''));
    } else {
      for (const item of { [Symbol.iterator]: () => iterate.call(value) }) {
        if (items.push(convert(item, '')) + collected > limit) break;
      }
    }
  } catch (error) {
    throw inside(`${where}[${items.length}]`, error);
  }
  collected += items.length;
  if (collected > limit) throw failure(where, `has more than ${MAX_SEQUENCE_LENGTH} items`);
  return items;
}

/**
 * @template T
 * @param {any} value
 * @param {string} where
 * @param {(item: any, where: string) => T} convert
 * @returns {T[]}
 */
function sequence(value, where, convert) {
  const iterate = isObject(value) ? /** @type {any} */ (value)[Symbol.iterator] : undefined;
  return typeof iterate === 'function'
    ? collect(value, iterate, where, convert)
    : refuseSequence(value, where);
}

/** @param {unknown} value @param {string} where */
function refuseSequence(value, where) {
  const isOneItem = typeof value === 'string' || (isObject(value) && !types.isPromise(value));
  const remedy = isOneItem ? 'put it in [ ], even if there is only one' : undefined;
  return refuse(value, where, 'an array or another iterable', remedy);
}

/**
 * The sequence form of a size, an origin or a colour, or undefined if the value is not iterable.
 * @param {any} value
 * @param {string} where
 * @param {ToNumber} convert
 * @param {number} least
 * @param {number} most
 */
function tuple(value, where, convert, least, most) {
  const iterate = isObject(value) ? /** @type {any} */ (value)[Symbol.iterator] : undefined;
  if (iterate === undefined || iterate === null) return undefined;
  const items = collect(value, iterate, where, convert);
  if (items.length >= least && items.length <= most) return items;
  const allowed = least === most ? most : `${least} to ${most}`;
  throw failure(where, `has ${count(items.length, 'item')}, and must have ${allowed}`);
}

/**
 * @template T
 * @param {any} value
 * @param {string} where
 * @param {(key: unknown, where: string) => string} convertKey
 * @param {(item: any, where: string) => T} convert
 */
function record(value, where, convertKey, convert) {
  /** @type {Map<string, T>} */
  const entries = new Map();
  for (const key of Reflect.ownKeys(object(value, where))) {
    if (!Reflect.getOwnPropertyDescriptor(value, key)?.enumerable) continue;
    if (typeof key === 'symbol') throw failure(where, 'has a symbol as a key, and must have only strings');
    const name = convertKey(key, where);
    try {
      entries.set(name, convert(value[key], ''));
    } catch (error) {
      throw inside(/^[a-z]\w{0,59}$/i.test(name) ? `${where}.${name}` : `${where}[${quoted(name)}]`, error);
    }
  }
  return entries;
}

const { isView } = ArrayBuffer;

/** The host's Float16Array, on a Node that has none, is no real view. Under this key it has one, of its bits. */
const BITS = Symbol('bits');

/** @param {any} value @param {string} where @returns {ArrayBufferLike | ArrayBufferView} */
function bufferSource(value, where) {
  if (isView(value) || types.isAnyArrayBuffer(value)) return value;
  const view = value?.[BITS];
  return isView(view) ? view : refuseData(value, where);
}

/** @param {unknown} value @param {string} where */
function refuseData(value, where) {
  const areNumbers = Array.isArray(value) || typeof value === 'number';
  const remedy = areNumbers ? 'put the numbers in a typed array, such as a Float32Array' : undefined;
  return refuse(value, where, 'a typed array, a DataView or an ArrayBuffer', remedy);
}

/** @param {unknown} value @param {string} where */
const uint32Array = (value, where) =>
  types.isUint32Array(value) ? value : refuse(value, where, 'a Uint32Array');

/**
 * Shows an object's attributes in `console.log`, as a browser's console does.
 * @this {any}
 * @param {number} depth
 * @param {import('node:util').InspectOptions} options
 */
function inspectFace(depth, options) {
  const name = this[Symbol.toStringTag];
  if (depth < 0 || Object.hasOwn(this, 'constructor')) return `[${name}]`;
  /** @type {Record<string, unknown>} */
  const attributes = {};
  for (const key in this) if (typeof this[key] !== 'function') attributes[key] = this[key];
  return `${name} ${inspect(Symbol.iterator in this ? [...this] : attributes, { ...options, depth })}`;
}

/**
 * Gives a class's prototype the shape of a WebIDL interface.
 * @param {{ prototype: any }} face
 * @param {string} name
 */
function defineInterface(face, name) {
  const { prototype } = face;
  failures.interfaceNames.set(prototype, name);
  // A bundler may have renamed the class.
  Object.defineProperty(face, 'name', { value: name });
  for (const key of Object.getOwnPropertyNames(prototype)) {
    if (key !== 'constructor') Object.defineProperty(prototype, key, { enumerable: true });
  }
  const hidden = { writable: true, configurable: true };
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
  if (!(prototype instanceof Error))
    Object.defineProperty(prototype, inspect.custom, { value: inspectFace, ...hidden });
  if (prototype.values)
    Object.defineProperty(prototype, Symbol.iterator, { value: prototype.values, ...hidden });
}

/**
 * @template {object} T
 * @param {string} name
 * @param {T} constants
 */
function namespace(name, constants) {
  for (const key of Object.keys(constants))
    Object.defineProperty(constants, key, { writable: false, configurable: false });
  return Object.defineProperty(constants, Symbol.toStringTag, { value: name, configurable: true });
}

module.exports = {
  INTERNAL,
  NO_ENTRIES,
  NO_ITEMS,
  bool,
  bufferSource,
  defineInterface,
  dictionary,
  domString,
  enumeration,
  enumerationInUnion,
  f32,
  f64: finite,
  i32EnforceRange,
  illegalConstructor: failures.illegalConstructor,
  inMethod: failures.inMethod,
  inside,
  isLiteral,
  missing: failures.missing,
  namespace,
  object,
  record,
  refuse,
  refuseObject: failures.refuseObject,
  refuseTerm: failures.refuseTerm,
  sequence,
  tooFew: failures.tooFew,
  tuple,
  u16Clamp,
  u32,
  u32EnforceRange,
  u64EnforceRange,
  uint32Array,
  BITS,
  usvString,
  wrongReceiver: failures.wrongReceiver,
};
