'use strict';
// WebCodecs' dictionaries. Their members are read in the order of their names, as WebIDL has it.

const { isArrayBuffer } = require('node:util').types;
const webidl = require('../../base/webidl.js');
const { choice, colorSpace } = require('../arguments.js');
const { FORMATS, fromFfmpeg } = require('./formats.js');

/** @template T @typedef {(value: any, where: string) => T} Convert */

/**
 * @template {Record<string, Convert<unknown>>} Members
 * @param {string} type
 * @param {Members} members
 * @param {(keyof Members)[]} [required]
 * @returns {Convert<{ [Name in keyof Members]: ReturnType<Members[Name]> }>}
 */
const dictionary =
  (type, members, required = []) =>
  (value, where) => {
    const given = webidl.dictionary(value, where, `an object, a ${type}`);
    const names = Object.keys(members);
    /** @param {string} name */
    const read = (name) => {
      const member = given[name];
      if (member === undefined && required.includes(name))
        throw webidl.missing(given, type, name, names.join(' '));
      return [name, members[name](member, name)];
    };
    try {
      return Object.fromEntries(names.map(read));
    } catch (error) {
      throw webidl.inside(where, error);
    }
  };

/** @type {<T>(convert: Convert<T>) => Convert<T | undefined>} */
const optional = (convert) => (value, where) => (value === undefined ? undefined : convert(value, where));

/** @type {<T>(convert: Convert<T>) => Convert<T | null>} */
const nullable = (convert) => (value, where) =>
  value === undefined || value === null ? null : convert(value, where);

/** @type {<const T extends string>(...names: T[]) => Convert<T>} */
const oneOf =
  (...names) =>
  (value, where) =>
    choice(value, names, where);

/** @type {Convert<string>} */
function format(value, where) {
  const name = webidl.domString(value, where);
  if (name in FORMATS) return name;
  const meant = fromFfmpeg(name);
  if (!meant) return webidl.refuseTerm(name, where, Object.keys(FORMATS), 'VideoPixelFormat');
  return webidl.refuse(name, where, 'a VideoPixelFormat', `did you mean '${meant}'?`);
}

/** @type {Convert<number>} */
const microseconds = (value, where) => {
  const number = Math.trunc(webidl.f64(value, where)) + 0;
  return Number.isSafeInteger(number) ? number : webidl.refuse(value, where, 'a safe integer');
};

/** @type {Convert<number>} */
const coordinate = (value = 0, where = '') =>
  webidl.f64(value, where) >= 0 ? Math.trunc(value) + 0 : webidl.refuse(value, where, 'at least 0');

/** @type {Convert<number>} */
const length = (value = 0, where = '') =>
  webidl.u32EnforceRange(value, where) || webidl.refuse(value, where, 'at least 1');

/** Clockwise, from 0 to 3. @type {Convert<number>} */
const quarterTurns = (value = 0, where = '') => ((Math.round(webidl.f64(value, where) / 90) % 4) + 4) % 4;

const rect = optional(
  dictionary('DOMRectInit', { height: length, width: length, x: coordinate, y: coordinate }),
);

const planeLayout = dictionary(
  'PlaneLayout',
  { offset: webidl.u32EnforceRange, stride: webidl.u32EnforceRange },
  ['offset', 'stride'],
);
const layout = optional((value, where) => webidl.sequence(value, where, planeLayout));

/** @type {Convert<ArrayBuffer>} */
const arrayBuffer = (value, where) =>
  isArrayBuffer(value)
    ? value
    : webidl.refuse(
        value,
        where,
        'an ArrayBuffer',
        ArrayBuffer.isView(value) ? 'pass its buffer' : undefined,
      );

const colorSpaceInit = dictionary('VideoColorSpaceInit', {
  fullRange: nullable(webidl.bool),
  matrix: nullable(oneOf('rgb', 'bt709', 'bt470bg', 'smpte170m', 'bt2020-ncl')),
  primaries: nullable(oneOf('bt709', 'bt470bg', 'smpte170m', 'bt2020', 'smpte432')),
  transfer: nullable(oneOf('bt709', 'smpte170m', 'iec61966-2-1', 'linear', 'pq', 'hlg')),
});

const DISPLAY = {
  displayHeight: optional(length),
  displayWidth: optional(length),
  duration: optional(webidl.u64EnforceRange),
  flip: webidl.bool,
};

const frameInit = dictionary('VideoFrameInit', {
  alpha: oneOf('keep', 'discard'),
  ...DISPLAY,
  rotation: quarterTurns,
  timestamp: optional(microseconds),
  visibleRect: rect,
});

const bufferInit = dictionary(
  'VideoFrameBufferInit',
  {
    codedHeight: length,
    codedWidth: length,
    colorSpace: optional(colorSpaceInit),
    ...DISPLAY,
    format,
    layout,
    rotation: quarterTurns,
    timestamp: microseconds,
    transfer: (value = [], where = '') => webidl.sequence(value, where, arrayBuffer),
    visibleRect: rect,
  },
  ['codedHeight', 'codedWidth', 'format', 'timestamp'],
);

const copyToOptions = dictionary('VideoFrameCopyToOptions', {
  colorSpace,
  format: optional(format),
  layout,
  rect,
});

/**
 * @typedef {ReturnType<typeof colorSpaceInit>} ColorSpaceInit
 * @typedef {ReturnType<typeof frameInit>} FrameInit
 * @typedef {ReturnType<typeof bufferInit>} BufferInit
 * @typedef {ReturnType<typeof copyToOptions>} CopyToOptions
 */

/**
 * @template T
 * @param {string} method
 * @param {Convert<T>} convert
 * @param {unknown} value
 * @param {string} where
 */
function argument(method, convert, value, where) {
  try {
    return convert(value, where);
  } catch (error) {
    throw webidl.inMethod(method, error);
  }
}

/**
 * To be called once no more of the script's code will run, which could shrink or detach the buffer.
 * @param {ArrayBufferLike | ArrayBufferView} source
 */
function bytesOf(source) {
  const isView = ArrayBuffer.isView(source);
  const buffer = isView ? source.buffer : source;
  if (buffer.byteLength === 0) return new Uint8Array();
  return isView ? new Uint8Array(buffer, source.byteOffset, source.byteLength) : new Uint8Array(buffer);
}

module.exports = { argument, bufferInit, bytesOf, colorSpaceInit, copyToOptions, frameInit };
