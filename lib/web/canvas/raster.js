'use strict';
// The pixels of a 2D context: RGBA bytes with straight alpha, so that what is put in comes out unchanged.

const { blankPixels } = require('../../image/image.js');

/** @typedef {import('../../image/image.js').Rect} Rect */

/** @type {(a: Rect, b: Rect) => Rect | null} */
function intersect(a, b) {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : null;
}

/** A block of pixels, and where it lies. */
class Raster {
  /**
   * @param {Rect} rect
   * @param {Uint8ClampedArray} [data]
   */
  constructor(rect, data = blankPixels(rect.width, rect.height)) {
    this.rect = rect;
    this.data = data;
  }

  /** @type {(x: number, y: number, width: number) => Uint8ClampedArray} */
  #row(x, y, width) {
    const start = ((y - this.rect.y) * this.rect.width + x - this.rect.x) * 4;
    return this.data.subarray(start, start + width * 4);
  }

  /**
   * Visits each row of the part of `rect` that lies inside.
   * @param {Rect} rect
   * @param {(row: Uint8ClampedArray, x: number, y: number) => void} visit
   */
  #rows(rect, visit) {
    const area = intersect(rect, this.rect);
    if (!area) return;
    for (let y = area.y; y < area.y + area.height; y++) visit(this.#row(area.x, y, area.width), area.x, y);
  }

  /** @param {Rect} rect */
  clear(rect) {
    this.#rows(rect, (row) => row.fill(0));
  }

  /** @param {Raster} source */
  put(source) {
    this.#rows(source.rect, (row, x, y) => row.set(source.#row(x, y, row.length / 4)));
  }

  /** @param {Raster} source */
  draw(source) {
    this.#rows(source.rect, (row, x, y) => blend(row, source.#row(x, y, row.length / 4), 4));
  }

  /**
   * @param {Rect} rect
   * @param {Uint8ClampedArray} color
   */
  fill(rect, color) {
    this.#rows(rect, (row) => blend(row, color, 0));
  }
}

/**
 * Source-over compositing.
 * @param {Uint8ClampedArray} row
 * @param {Uint8ClampedArray} source
 * @param {number} step The bytes from one source pixel to the next.
 */
function blend(row, source, step) {
  for (let to = 0, from = 0; to < row.length; to += 4, from += step) {
    const above = source[from + 3];
    if (above === 0) continue;
    const below = (row[to + 3] * (255 - above)) / 255;
    const share = above / (above + below);
    for (let channel = 0; channel < 3; channel++) {
      row[to + channel] += (source[from + channel] - row[to + channel]) * share;
    }
    row[to + 3] = above + below;
  }
}

exports.Raster = Raster;
exports.intersect = intersect;
