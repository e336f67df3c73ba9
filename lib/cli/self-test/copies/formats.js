'use strict';
// What the bytes of each format mean: to a shader that reads them, and to one that writes them.

const { COVER, TEXTURE } = require('../bench.js');
const { times } = require('../numbers.js');
const FORMATS = require('./format-table.js');

/** @import { Bench, Check } from '../bench.js' */

const ARRAYS = { f32: Float32Array, u32: Uint32Array, i32: Int32Array };

/** Gives a function that has a shader load a texture's first texel. @param {Bench} bench */
function loader(bench) {
  /** @type {Record<string, Promise<GPUComputePipeline>>} */
  const pipelines = {};
  return async (/** @type {GPUTexture} */ texture, /** @type {keyof typeof ARRAYS} */ scalar) => {
    pipelines[scalar] ??= bench.computePipeline(`
      @group(0) @binding(0) var image: texture_2d<${scalar}>;
      @group(0) @binding(1) var<storage, read_write> texel: vec4<${scalar}>;
      @compute @workgroup_size(1) fn main() { texel = textureLoad(image, vec2i(), 0); }`);
    const texel = bench.buffer(16);
    bench.dispatch(await pipelines[scalar], [texture.createView(), texel]);
    return new ARRAYS[scalar]((await bench.words(texel)).buffer);
  };
}

/**
 * @param {GPUFeatureName} feature
 * @param {GPUTextureFormat} format
 * @param {number[]} block
 * @param {number[]} color Of the block's first texel, out of 255.
 * @returns {Check}
 */
const decoding = (feature, format, block, color) => ({
  name: `decoding ${format}`,
  needs: [feature],
  async run(bench) {
    const texture = bench.fill(bench.texture(format, [4, 4]), Uint8Array.from(block), { block: 4 });
    const expected = color.map((code) => code / 255);
    bench.expect.equal(format, await loader(bench)(texture, 'f32'), expected, 2 / 255);
  },
});

/** @type {Check[]} */
module.exports = [
  {
    name: 'loading',
    async run(bench) {
      const load = loader(bench);
      for (const { format, scalar, texel, value, tolerance } of FORMATS) {
        const texture = bench.fill(bench.texture(format, [1, 1]), texel);
        bench.expect.equal(format, await load(texture, scalar), value, tolerance);
      }
    },
  },
  {
    name: 'drawing and clearing',
    async run(bench) {
      const load = loader(bench);
      for (const { format, scalar, value, tolerance } of FORMATS.filter(({ renderable }) => renderable)) {
        const code = `${COVER}
          @group(0) @binding(0) var<storage> color: vec4<${scalar}>;
          @fragment fn main() -> @location(0) vec4<${scalar}> { return color; }`;
        const [drawn, cleared] = times(2, () => bench.target(format, [1, 1]));
        const pipeline = await bench.renderPipeline(code, { targets: [{ format }] });
        bench.triangle([drawn], pipeline, [bench.buffer(ARRAYS[scalar].from(value))]);
        bench.expect.equal(`${format}, drawn`, await load(drawn, scalar), value, tolerance);
        // Some APIs take a clear value as floats.
        const clearValue = value.map((channel) => channel % 2 ** 24);
        bench.render([{ view: cleared.createView(), clearValue }], () => {});
        bench.expect.equal(`${format}, cleared`, await load(cleared, scalar), clearValue, tolerance);
      }
    },
  },
  {
    name: 'storing',
    async run(bench) {
      const load = loader(bench);
      for (const { format, scalar, value, tolerance } of FORMATS.filter(({ storable }) => storable)) {
        const code = `
          @group(0) @binding(0) var image: texture_storage_2d<${format}, write>;
          @group(0) @binding(1) var<storage> color: vec4<${scalar}>;
          @compute @workgroup_size(1) fn main() { textureStore(image, vec2i(), color); }`;
        const texture = bench.texture(format, [1, 1], { usage: TEXTURE.STORAGE_BINDING });
        await bench.compute(code, [texture.createView(), bench.buffer(ARRAYS[scalar].from(value))]);
        bench.expect.equal(format, await load(texture, scalar), value, tolerance);
      }
    },
  },
  // The first of two end points, magenta in 5, 6 and 5 bits.
  decoding('texture-compression-bc', 'bc1-rgba-unorm', [0x1f, 0xf8, 0, 0, 0, 0, 0, 0], [255, 0, 255, 255]),
  // Four bits a channel, which are repeated, and the smallest modifier, which is 2.
  decoding(
    'texture-compression-etc2',
    'etc2-rgb8unorm',
    [0xcc, 0x33, 0x88, 0, 0, 0, 0, 0],
    [0xce, 0x35, 0x8a, 255],
  ),
  // A block of one color, in 16 bits a channel.
  decoding(
    'texture-compression-astc',
    'astc-4x4-unorm',
    [0xfc, 0xfd, 255, 255, 255, 255, 255, 255, 0xcc, 0xcc, 0x33, 0x33, 0x88, 0x88, 255, 255],
    [0xcc, 0x33, 0x88, 255],
  ),
];
