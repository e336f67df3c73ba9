'use strict';
// An SVG picture, which is drawn again for each size so that its edges stay sharp.

const { keepFor } = require('../image.js');
const { sources } = require('../sources.js');

/** @typedef {import('../image.js').Image} Image */
/** @typedef {{ localName: 'img', width: number, height: number }} Copy A source with the picture at one size. */

/** @typedef {{ image: Image, omissions: string[], vector: Vector }} Loaded */

/** `drawImage` waits for each, so an animation that zooms gets only so many. */
const MAX_COPIES = 8;
const MAX_COPY_SIDE = 4096;

/** Those of the <img> elements that show one. @type {WeakMap<object, Vector>} */
const vectors = new WeakMap();

/** A page may have a hundred of one icon, which is drawn once. @type {Map<string, Promise<Loaded>>} */
const loading = new Map();

/** Loaded late, since few programs have an SVG image. */
const drawing = () => require('./draw.js');

/** By its byte order mark or its XML declaration, and else as UTF-8. @param {Uint8Array} bytes */
function decodeXml(bytes) {
  const start = Buffer.from(bytes.subarray(0, 200)).toString('latin1');
  const marked = { '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' }[start.slice(0, 2)];
  const declared = /^<\?xml[^>]* encoding=["'](?!utf-16)([\w-]+)/i.exec(start)?.[1];
  return new TextDecoder(marked ?? declared).decode(bytes);
}

class Vector {
  #text;
  /** @type {Copy[]} */
  #copies = [];

  /** @param {Uint8Array} bytes */
  static async load(bytes) {
    const text = decodeXml(bytes);
    if (!loading.has(text))
      loading.set(
        text,
        Vector.#loadText(text).finally(() => loading.delete(text)),
      );
    const { image, omissions, vector } = await /** @type {Promise<Loaded>} */ (loading.get(text));
    return { image: image.share(), omissions, vector };
  }

  /** @param {string} text @returns {Promise<Loaded>} */
  static async #loadText(text) {
    const { image, omissions } = await drawing().drawSvg(text, []);
    const vector = new Vector(text, image);
    keepFor(image, vector);
    return { image, omissions, vector };
  }

  /** @param {string} text @param {Image} natural */
  constructor(text, { width, height }) {
    this.#text = text;
    this.width = width;
    this.height = height;
  }

  /** @param {number} width @param {number} height */
  async draw(width, height) {
    return (await drawing().drawSvg(this.#text, [width, height])).image;
  }

  /** @type {(width: number, height: number) => Copy} */
  copyFor(width, height) {
    const known = this.#copies.find((copy) => copy.width === width && copy.height === height);
    if (known) return known;
    const largest = this.#copies.toSorted((a, b) => b.width - a.width)[0];
    if (this.#copies.length >= MAX_COPIES && width < 1.5 * largest.width) return largest;

    const { image } = drawing().drawSvgNow(this.#text, [width, height]);
    /** @type {Copy} */
    const copy = { localName: 'img', width, height };
    keepFor(image, copy);
    sources.set(copy, { snapshot: () => image.share() });
    this.#copies.push(copy);
    return copy;
  }
}

/**
 * The arguments of `drawImage`. For an SVG picture, they are changed to a copy with the pixels that it will cover.
 * @param {any} source
 * @param {number[]} values
 * @param {() => { a: number, b: number, c: number, d: number }} [getTransform]
 * @returns {[any, number[]]}
 */
function sharpen(source, values, getTransform = () => ({ a: 1, b: 0, c: 0, d: 1 })) {
  const vector = vectors.get(source);
  if (!vector || ![2, 4, 8].includes(values.length)) return [source, values];
  const natural = [vector.width, vector.height];
  const from = values.length === 8 ? values.slice(0, 4) : [0, 0, ...natural];
  const to = values.length === 2 ? [...values, ...natural] : values.slice(-4);
  const { a, b, c, d } = getTransform();
  const size = [Math.hypot(a, b), Math.hypot(c, d)].map((scale, axis) => {
    const side = natural[axis] * scale * Math.abs(to[2 + axis] / from[2 + axis]);
    return Math.min(Math.round(side), Math.max(MAX_COPY_SIDE, natural[axis]));
  });
  if (!size.every((side) => side > 0) || `${size}` === `${natural}`) return [source, values];
  const copy = vector.copyFor(size[0], size[1]);
  const scales = [copy.width / vector.width, copy.height / vector.height];
  return [copy, [...from.map((value, index) => value * scales[index % 2]), ...to]];
}

module.exports = { Vector, sharpen, vectors };
