'use strict';
// https://w3c.github.io/webcodecs/#pixel-format

/**
 * @typedef {object} Plane
 * @property {GPUTextureFormat} format that of the image which holds it
 * @property {number} bytes in one sample
 * @property {number} across how many pixels of a row share a sample
 * @property {number} down how many rows do
 *
 * @typedef {object} Format
 * @property {Plane[]} planes
 * @property {number} bits that a sample uses
 * @property {string} opaque the name of the same format without alpha
 */

/** @type {(format: GPUTextureFormat, bytes: number, across?: number, down?: number) => Plane} */
const plane = (format, bytes, across = 1, down = 1) => ({ format, bytes, across, down });

/** @type {Record<string, Format>} */
const FORMATS = Object.create(null);

for (const [family, across, down] of /** @type {const} */ ([
  ['I420', 2, 2],
  ['I422', 2, 1],
  ['I444', 1, 1],
])) {
  for (const bits of [8, 10, 12]) {
    const luma = bits === 8 ? plane('r8unorm', 1) : plane('r16unorm', 2);
    const chroma = { ...luma, across, down };
    const depth = bits === 8 ? '' : `P${bits}`;
    const opaque = `${family}${depth}`;
    FORMATS[opaque] = { planes: [luma, chroma, chroma], bits, opaque };
    FORMATS[`${family}A${depth}`] = { planes: [luma, chroma, chroma, luma], bits, opaque };
  }
}
FORMATS.NV12 = { planes: [plane('r8unorm', 1), plane('rg8unorm', 2, 2, 2)], bits: 8, opaque: 'NV12' };
FORMATS.RGBA = FORMATS.RGBX = { planes: [plane('rgba8unorm', 4)], bits: 8, opaque: 'RGBX' };
FORMATS.BGRA = FORMATS.BGRX = { planes: [plane('bgra8unorm', 4)], bits: 8, opaque: 'BGRX' };

/** @param {string} name */
const isRgb = (name) => FORMATS[name].planes.length === 1;

/** @param {string} name */
const hasAlpha = (name) => FORMATS[name].opaque !== name;

/**
 * The format that ffmpeg's `-pix_fmt` calls `text`, if there is one.
 * @param {string} text
 */
function fromFfmpeg(text) {
  const [, alpha, family, bits] = /^yuvj?(a?)(4\d\d)p(?:(\d\d)le)?$/.exec(text) ?? [];
  const name = family ? `I${family}${alpha}${bits ? `P${bits}` : ''}` : text.replace(/0$/, 'x');
  return name.toUpperCase() in FORMATS ? name.toUpperCase() : undefined;
}

module.exports = { FORMATS, fromFfmpeg, hasAlpha, isRgb };
