'use strict';
// Node's structured clone, taught our own objects: ImageBitmap, ImageData, OffscreenCanvas, VideoFrame and Float16Array.

const { types } = require('node:util');
const { MessagePort } = require('node:worker_threads');
const webidl = require('../../base/webidl.js');
const { ImageBitmap } = require('../../image/image-bitmap.js');
const { ImageData } = require('../../image/image-data.js');
const { snapshot, sources } = require('../../image/sources.js');
const { Frame } = require('../../image/video/frame.js');
const { VideoFrame } = require('../../image/video/video-frame.js');
const { surfaceOf } = require('../canvas/element.js');
const { OffscreenCanvas } = require('../canvas/offscreen-canvas.js');
const { float16Array } = require('../scope/float16.js');
const { fromPixels, toPixels } = require('./pixels.js');
const { giveLink, takeLink } = require('./placeholder.js');

/** The key of an object that stands for one of ours, and of a message that has any. */
const TOKEN = '\0navigator-gpu';

/** The canvases that have gone to another thread. @type {WeakSet<object>} */
const detached = new WeakSet();

/** @type {(message: string, name?: string) => DOMException} */
const refusal = (message, name = 'DataCloneError') => new DOMException(`postMessage: ${message}.`, name);

/** @param {unknown} value */
const tagOf = (value) => Object.prototype.toString.call(value).slice(8, -1);

/** A worker has no such classes, and gets their members. @param {any} value */
const isGeometry = (value) =>
  /^DOM(Rect|Point|Matrix)/.test(value.constructor?.name) && typeof value.toJSON === 'function';

/** @param {any} value */
const isOurs = (value) =>
  value instanceof ImageBitmap ||
  value instanceof ImageData ||
  value instanceof OffscreenCanvas ||
  value instanceof VideoFrame ||
  webidl.BITS in value ||
  isGeometry(value);

/**
 * What is inside a value that the structured clone walks through.
 * @param {object} value
 * @returns {unknown[] | undefined}
 */
function contentsOf(value) {
  if (types.isMap(value)) return [...value].flat();
  if (types.isSet(value)) return [...value];
  return Array.isArray(value) || tagOf(value) === 'Object' ? Object.values(value) : undefined;
}

/**
 * The objects in `root` that the structured clone does not walk through, or for which `isLeaf` holds.
 * @param {unknown} root
 * @param {(value: object) => boolean} isLeaf
 */
function leavesOf(root, isLeaf) {
  const leaves = [];
  /** @type {Set<any>} */
  const found = new Set(typeof root === 'object' && root ? [root] : []);
  for (const value of found) {
    const contents = isLeaf(value) ? undefined : contentsOf(value);
    if (!contents) leaves.push(value);
    for (const inner of contents ?? []) if (typeof inner === 'object' && inner) found.add(inner);
  }
  return leaves;
}

/**
 * A copy of the containers in `value`, with each key of `copies` replaced by its value.
 * @param {any} value
 * @param {Map<unknown, unknown>} copies
 * @returns {unknown}
 */
function replace(value, copies) {
  if (copies.has(value)) return copies.get(value);
  if (typeof value !== 'object' || !value || !contentsOf(value)) return value;
  /** @type {any} */
  const copy = types.isMap(value)
    ? new Map()
    : types.isSet(value)
      ? new Set()
      : Array.isArray(value)
        ? Array(value.length)
        : {};
  copies.set(value, copy);
  if (types.isMap(value))
    for (const [key, inner] of value) copy.set(replace(key, copies), replace(inner, copies));
  else if (types.isSet(value)) for (const inner of value) copy.add(replace(inner, copies));
  else {
    for (const [key, inner] of Object.entries(value)) {
      Object.defineProperty(copy, key, {
        value: replace(inner, copies),
        writable: true,
        enumerable: true,
        configurable: true,
      });
    }
  }
  return copy;
}

/** @type {(value: any, transfer: unknown[]) => void} */
function check(value, transfer) {
  // Node would send each of these as an empty object.
  if (/^(GPU|HTML|SVG)/.test(tagOf(value))) throw refusal(`a ${tagOf(value)} cannot be cloned`);
  if (value instanceof ImageBitmap && value.width === 0) throw refusal('the ImageBitmap is closed');
  if (value instanceof VideoFrame && !value.format) throw refusal('the VideoFrame is closed');
  if (!(value instanceof OffscreenCanvas)) return;
  if (detached.has(value)) throw refusal('the OffscreenCanvas has already been transferred');
  if (!transfer.includes(value)) throw refusal('an OffscreenCanvas must be in the list of what to transfer');
  if (surfaceOf(value)?.context)
    throw refusal('an OffscreenCanvas with a context cannot be transferred', 'InvalidStateError');
}

/** @type {(value: any, transfer: unknown[]) => object} */
function toToken(value, transfer) {
  if (isGeometry(value)) return value.toJSON();
  const { width, height } = value;
  if (value instanceof ImageData)
    return { [TOKEN]: 'data', width, height, data: value.data, colorSpace: value.colorSpace };
  if (value instanceof ImageBitmap) {
    const pixels = toPixels(snapshot(value, 'postMessage'));
    transfer.push(pixels.bytes.buffer);
    return { [TOKEN]: 'bitmap', pixels };
  }
  const frame = sources.get(value)?.frame?.('postMessage');
  if (frame) {
    const planes = frame.planes.map((plane) => toPixels(plane.share()));
    transfer.push(...planes.map(({ bytes }) => bytes.buffer));
    return { [TOKEN]: 'frame', planes, slots: frame.slots };
  }
  if (!(value instanceof OffscreenCanvas)) return { [TOKEN]: 'float16', bits: value[webidl.BITS] };
  const link = takeLink(value);
  if (link) transfer.push(link);
  return { [TOKEN]: 'canvas', width, height, link };
}

/** @param {any} token */
function fromToken({ [TOKEN]: kind, width, height, data, colorSpace, pixels, planes, slots, bits, link }) {
  if (kind === 'data') return new ImageData(data, width, height, { colorSpace });
  if (kind === 'bitmap') return new ImageBitmap(webidl.INTERNAL, fromPixels(pixels));
  if (kind === 'frame') return new VideoFrame(webidl.INTERNAL, new Frame(planes.map(fromPixels), slots));
  if (kind === 'float16') return new (float16Array())(bits.buffer, bits.byteOffset, bits.length);
  const canvas = new OffscreenCanvas(width, height);
  if (link) giveLink(canvas, link);
  return canvas;
}

/**
 * Has `send` clone `data`. A message that holds nothing of ours and no port is left as it is.
 * @template T
 * @param {unknown} data
 * @param {any} options What to transfer, as a list or as `{ transfer }`.
 * @param {(message: unknown, transfer: any[]) => T} send
 */
function pack(data, options, send) {
  const listed = [...(options?.[Symbol.iterator] ? options : (options?.transfer ?? []))];
  const leaves = leavesOf(data, isOurs);
  for (const value of [...leaves, ...listed]) check(value, listed);
  const ours = leaves.filter(isOurs);
  const transfer = listed.filter((value) => !isOurs(Object(value)));
  const ports = transfer.filter((value) => value instanceof MessagePort);
  const tokens = new Map(ours.map((value) => [value, toToken(value, transfer)]));
  const isPlain = ours.length === 0 && ports.length === 0;
  const result = send(isPlain ? data : { [TOKEN]: 'message', data: replace(data, tokens), ports }, transfer);
  for (const value of listed) {
    if (value instanceof ImageBitmap || value instanceof VideoFrame) value.close();
    if (value instanceof OffscreenCanvas) {
      detached.add(value);
      value.width = value.height = 0;
    }
  }
  return result;
}

/**
 * @param {any} message
 * @returns {{ data: unknown, ports: MessagePort[] }}
 */
function unpack(message) {
  if (message?.[TOKEN] !== 'message') return { data: message, ports: [] };
  const isToken = (/** @type {object} */ value) => TOKEN in value;
  const tokens = leavesOf(message.data, isToken).filter(isToken);
  const data = replace(message.data, new Map(tokens.map((token) => [token, fromToken(token)])));
  return { data, ports: message.ports };
}

module.exports = { pack, unpack };
