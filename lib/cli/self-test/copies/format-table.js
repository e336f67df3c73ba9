'use strict';
// The color formats of WebGPU's core, each with one texel whose bytes and value are known.

const { halfBits, srgbToLinear } = require('../numbers.js');

/**
 * @typedef {object} Format
 * @property {GPUTextureFormat} format
 * @property {'f32' | 'u32' | 'i32'} scalar
 * @property {Uint8Array<ArrayBuffer>} texel
 * @property {number[]} value As a shader reads it.
 * @property {number} tolerance Of a value that is read, or written and read.
 * @property {boolean} renderable
 * @property {boolean} storable
 */

const UNSIGNED = { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array };

/** @param {string} channels @param {8 | 16 | 32} bits @param {string} kind @returns {Format} */
function plain(channels, bits, kind) {
  const top = 2 ** (bits - 1);
  const floats = [0.375, -2.5, 100, 0.75];
  const [unsigned, signed] = [
    [51, 2 * top - 3, 7, top + 20],
    [-51, top - 3, 7, 20 - top],
  ];
  /** @type {Record<string, [number[], number[]]>} */
  const codesAndValues = {
    uint: [unsigned, unsigned],
    sint: [signed, signed],
    unorm: [unsigned, unsigned.map((code) => code / 255)],
    'unorm-srgb': [
      unsigned,
      unsigned.map((code, index) => (index < 3 ? srgbToLinear(code / 255) : code / 255)),
    ],
    snorm: [signed, signed.map((code) => code / 127)],
    float: [
      bits === 16 ? floats.map(halfBits) : [...new Uint32Array(Float32Array.from(floats).buffer)],
      floats,
    ],
  };
  const [codes, values] = codesAndValues[kind];
  const stored = UNSIGNED[bits].from([...channels].map((channel) => codes['rgba'.indexOf(channel)]));
  return {
    format: /** @type {GPUTextureFormat} */ (`${channels}${bits}${kind}`),
    scalar: kind === 'uint' ? 'u32' : kind === 'sint' ? 'i32' : 'f32',
    texel: new Uint8Array(stored.buffer),
    value: [0, 0, 0, 1].map((absent, index) => (index < channels.length ? values[index] : absent)),
    // A step and a half. Near 1, a step of sRGB is 2.3 linear ones.
    tolerance: { unorm: 1.5 / 255, 'unorm-srgb': 3.5 / 255, snorm: 1.5 / 127 }[kind] ?? 0,
    renderable: kind !== 'snorm',
    storable: bits === 32 || (channels === 'rgba' && kind !== 'unorm-srgb'),
  };
}

/** @param {GPUTextureFormat} format @param {number} word @param {number[]} value @param {Partial<Format>} [more] @returns {Format} */
function packed(format, word, value, more) {
  const texel = new Uint8Array(Uint32Array.of(word).buffer);
  return { format, scalar: 'f32', texel, value, tolerance: 0, renderable: false, storable: false, ...more };
}

const RGB10A2 = 100 | (1000 << 10) | (7 << 20) | (2 << 30);

/** @type {Format[]} */
module.exports = [
  ...['r', 'rg', 'rgba'].flatMap((channels) => [
    ...['unorm', 'snorm', 'uint', 'sint'].map((kind) => plain(channels, 8, kind)),
    ...['uint', 'sint', 'float'].flatMap((kind) => [plain(channels, 16, kind), plain(channels, 32, kind)]),
  ]),
  plain('rgba', 8, 'unorm-srgb'),
  plain('bgra', 8, 'unorm'),
  plain('bgra', 8, 'unorm-srgb'),
  packed('rgb10a2uint', RGB10A2, [100, 1000, 7, 2], { scalar: 'u32', renderable: true }),
  packed('rgb10a2unorm', RGB10A2, [100 / 1023, 1000 / 1023, 7 / 1023, 2 / 3], {
    tolerance: 1.5 / 1023,
    renderable: true,
  }),
  packed(
    'rg11b10ufloat',
    (halfBits(0.375) >> 4) | ((halfBits(2.5) >> 4) << 11) | ((halfBits(12) >> 5) << 22),
    [0.375, 2.5, 12, 1],
  ),
  packed('rgb9e5ufloat', 384 | (64 << 9) | (8 << 18) | (17 << 27), [3, 0.5, 0.0625, 1]),
];
