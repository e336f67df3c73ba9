'use strict';
// One layout of a document, and the geometry of each element in it.
const native = require('../../addon/native.js');

/**
 * @typedef {import('./box-tree.js').Rendered} Rendered
 * @typedef {{ x: number, y: number, width: number, height: number }} Rect
 * @typedef {[top: number, right: number, bottom: number, left: number]} Edges
 *
 * @typedef {object} Details
 * @property {Edges} border
 * @property {Edges} padding
 * @property {{ width: number, height: number }} reach Of the content, from the corner of the padding box.
 * @property {Rendered} rendered
 * @property {boolean} isRefused Whether the addon did not understand one of its declarations.
 * @typedef {Rect & Details} Geometry The rectangle is the border box in the viewport, before transforms.
 */

/** How many numbers the addon gives for each box. */
const STRIDE = 15;

/** Browsers lay out in 64ths of a pixel. The margin is for a float that is just short of one. @param {number} length */
const snap = (length) => Math.trunc(length * 64 + Math.sign(length) * 0.05) / 64;

class Snapshot {
  #numbers;

  /** @param {import('./box-tree.js').BoxTree} tree */
  constructor(tree) {
    this.tree = tree;
    const numbers = native.layOut(tree.boxes, tree.calcs);
    this.isIncomplete = !numbers || tree.isTruncated;
    this.#numbers = numbers ?? new Float32Array(tree.boxes.length * STRIDE);
    this.reach = { width: this.#numbers[12], height: this.#numbers[13] };
  }

  /** @type {(box: number, rendered: Rendered) => Geometry} */
  #read(box, rendered) {
    const row = Array.from(this.#numbers.subarray(box * STRIDE, (box + 1) * STRIDE), snap);
    const [x, y, width, height] = row;
    const [border, padding] = [4, 8].map((at) => /** @type {Edges} */ (row.slice(at, at + 4)));
    return {
      x,
      y,
      width,
      height,
      border,
      padding,
      reach: { width: row[12], height: row[13] },
      rendered,
      isRefused: row[14] > 0,
    };
  }

  /**
   * @param {any} element
   * @returns {Geometry | undefined} Undefined if it has no box.
   */
  geometryOf(element) {
    const rendered = this.tree.rendered.get(element);
    if (rendered?.box !== undefined) return this.#read(rendered.box, rendered);
    if (!rendered?.parts) return undefined;
    const parts = rendered.parts.map((box) => this.#read(box, rendered)).filter(({ height }) => height > 0);
    const [x, y] = parts.reduce(
      ([x, y], part) => [Math.min(x, part.x), Math.min(y, part.y)],
      [parts[0]?.x ?? 0, parts[0]?.y ?? 0],
    );
    const width = parts.reduce((most, part) => Math.max(most, part.x + part.width - x), 0);
    const height = parts.reduce((most, part) => Math.max(most, part.y + part.height - y), 0);
    return { ...this.#read(0, rendered), x, y, width, height };
  }
}

/**
 * The size inside some of a box's edges.
 * @param {Geometry} geometry
 * @param {('border' | 'padding')[]} kinds
 */
function inside(geometry, ...kinds) {
  let { width, height } = geometry;
  for (const [top, right, bottom, left] of kinds.map((kind) => geometry[kind])) {
    width = Math.max(0, width - left - right);
    height = Math.max(0, height - top - bottom);
  }
  return { width, height };
}

exports.Snapshot = Snapshot;
exports.inside = inside;
