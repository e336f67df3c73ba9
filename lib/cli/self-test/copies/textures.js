'use strict';
// Copies into, between and out of textures, across formats, layers, mip levels and dimensions.

const { levelSize } = require('../bench.js');
const { randomBytes, times } = require('../numbers.js');
const FORMATS = require('./format-table.js');

/** @import { Bench, Check } from '../bench.js' */

/** @typedef {{ format: GPUTextureFormat, bytes: number, block?: number }} Blocks */

/**
 * A copy may replace a value's bytes with others that mean the same, and need not keep NaNs or subnormal numbers.
 * Odd bytes from 0x43 to 0x5f make none of those.
 * @param {GPUTextureFormat} format @param {number} count @param {number} seed
 */
function contents(format, count, seed) {
  const bytes = randomBytes(count, seed);
  return /^r.*(float|snorm)/.test(format) ? bytes.map((byte) => 0x43 + 2 * (byte % 15)) : bytes;
}

/**
 * Fills a level with `writeTexture`, and another texture's from a padded buffer. Then copies all but the first column,
 * row and image of one to the origin of the other.
 * @param {Bench} bench @param {Blocks} blocks @param {GPUTexture[]} textures @param {number} mipLevel
 */
async function copyLevel(bench, { format, bytes, block = 1 }, [source, destination], mipLevel) {
  const { columns, rows, images, extent } = levelSize(source, mipLevel, block);
  const rowBytes = columns * bytes;
  const [written, model] = times(2, (side) =>
    contents(format, rowBytes * rows * images, 2 * mipLevel + side),
  );
  bench.fill(source, written, { mipLevel, block });

  const layout = { offset: 48, bytesPerRow: Math.ceil(rowBytes / 256) * 256, rowsPerImage: rows + 1 };
  const padded = new Uint8Array(layout.offset + layout.bytesPerRow * layout.rowsPerImage * images);
  const [x, y, z] = [columns, rows, images].map((side) => Math.min(side - 1, 1));
  for (let row = 0; row < rows * images; row++) {
    const at = layout.offset + (row + Math.floor(row / rows)) * layout.bytesPerRow;
    padded.set(model.subarray(row * rowBytes, (row + 1) * rowBytes), at);
    if (row % rows >= rows - y || row >= rows * (images - z)) continue;
    const from = (row + y + z * rows) * rowBytes;
    model.set(written.subarray(from + x * bytes, from + rowBytes), row * rowBytes);
  }
  bench.submit((encoder) => {
    const buffer = bench.buffer(padded);
    encoder.copyBufferToTexture({ buffer, ...layout }, { texture: destination, mipLevel }, extent);
    const origin = [x * block, y * block, z];
    const size = extent.map((side, axis) => side - origin[axis]);
    encoder.copyTextureToTexture(
      { texture: source, mipLevel, origin },
      { texture: destination, mipLevel },
      size,
    );
  });
  const what = `${format}, level ${mipLevel}`;
  const part = { bytes, mipLevel, block };
  bench.expect.equal(`${what}, as written`, await bench.texels(source, part), written);
  bench.expect.equal(`${what}, after copies`, await bench.texels(destination, part), model);
}

/**
 * @param {string} name
 * @param {Blocks[]} formats
 * @param {{ size: number[], dimension?: GPUTextureDimension, mipLevelCount?: number, needs?: GPUFeatureName[] }} shape In blocks.
 * @returns {Check}
 */
const copying = (name, formats, { size, dimension, mipLevelCount = 1, needs }) => ({
  name,
  needs,
  async run(bench) {
    for (const blocks of formats) {
      const texels = size.map((side, axis) => (axis < 2 ? side * (blocks.block ?? 1) : side));
      const textures = times(2, () => bench.texture(blocks.format, texels, { dimension, mipLevelCount }));
      for (let level = 0; level < mipLevelCount; level++) await copyLevel(bench, blocks, textures, level);
      for (const texture of textures) texture.destroy();
    }
  },
});

const COLORS = FORMATS.map(({ format, texel }) => ({ format, bytes: texel.length }));

/** @param {string} family @param {[GPUTextureFormat, number, number][]} formats With a block's bytes and side. */
function compressed(family, formats) {
  const blocks = formats.map(([format, bytes, block]) => ({ format, bytes, block }));
  const needs = [/** @type {GPUFeatureName} */ (`texture-compression-${family}`)];
  // The last levels are smaller than a block.
  return copying(`${family} blocks`, blocks, { size: [5, 3, 2], mipLevelCount: 5, needs });
}

/** @type {Check[]} */
module.exports = [
  copying('layers and mip levels', COLORS, { size: [13, 7, 3], mipLevelCount: 3 }),
  copying('3D', COLORS, { size: [9, 6, 5], dimension: '3d', mipLevelCount: 3 }),
  copying('1D', COLORS, { size: [37, 1, 1], dimension: '1d' }),
  copying('large images', [{ format: 'rgba8unorm', bytes: 4 }], { size: [1001, 600, 2], mipLevelCount: 5 }),
  compressed('bc', [
    ['bc1-rgba-unorm', 8, 4],
    ['bc3-rgba-unorm', 16, 4],
    ['bc4-r-unorm', 8, 4],
    ['bc7-rgba-unorm', 16, 4],
  ]),
  compressed('etc2', [
    ['etc2-rgb8unorm', 8, 4],
    ['etc2-rgba8unorm', 16, 4],
    ['eac-r11unorm', 8, 4],
  ]),
  compressed('astc', [
    ['astc-4x4-unorm', 16, 4],
    ['astc-6x6-unorm', 16, 6],
    ['astc-12x12-unorm', 16, 12],
  ]),
  {
    name: 'depth and stencil',
    async run(bench) {
      /** @type {[GPUTextureFormat, GPUTextureAspect, number][]} */
      const aspects = [
        ['depth16unorm', 'depth-only', 2],
        ['stencil8', 'stencil-only', 1],
        ['depth24plus-stencil8', 'stencil-only', 1],
      ];
      for (const [format, aspect, bytes] of aspects) {
        const size = [12, 5, 2];
        const [source, destination] = times(2, () => bench.target(format, size));
        const data = randomBytes(12 * 5 * 2 * bytes, bytes);
        bench.fill(source, data, { aspect });
        bench.submit((encoder) =>
          encoder.copyTextureToTexture({ texture: source }, { texture: destination }, size),
        );
        bench.expect.equal(format, await bench.texels(destination, { aspect, bytes }), data);
      }
    },
  },
];
