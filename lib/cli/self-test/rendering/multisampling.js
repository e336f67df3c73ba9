'use strict';
// Four samples a pixel, and their resolve. Nothing here depends on where in its pixel a sample lies.

const { COVER } = require('../bench.js');
const { times } = require('../numbers.js');

/** @import { Bench, Check } from '../bench.js' */

const SIDE = 8;

/** @param {Bench} bench @param {string} code @param {GPUMultisampleState} [state] */
async function draw(bench, code, state) {
  const pipeline = await bench.renderPipeline(code, { multisample: { count: 4, ...state } });
  const samples = bench.target('rgba8unorm', [SIDE, SIDE], { sampleCount: 4 });
  const resolved = bench.target('rgba8unorm', [SIDE, SIDE]);
  bench.triangle([{ view: samples.createView(), resolveTarget: resolved.createView() }], pipeline);
  return { samples, reds: (await bench.texels(resolved)).filter((_, index) => index % 4 === 0) };
}

/** @param {number} value */
const everywhere = (value) => times(SIDE * SIDE, () => value);

/** @type {Check[]} */
module.exports = [
  {
    name: 'an edge',
    async run(bench) {
      // The triangle covers what is left of the middle of column 4.
      const { reds } = await draw(
        bench,
        `@vertex fn place(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
          return vec4f(array(vec2f(0.125, -3), vec2f(0.125, 3), vec2f(-3, 0))[i], 0, 1);
        }
        @fragment fn paint() -> @location(0) vec4f { return vec4f(1); }`,
      );
      bench.expect.each('resolved', reds, (red, index) => {
        const x = index % SIDE;
        const allowed = x === 4 ? [64, 128, 191] : [x < 4 ? 255 : 0];
        return !allowed.some((value) => Math.abs(red - value) <= 2) && `${allowed.join(' or ')} ± 2`;
      });
    },
  },
  {
    name: 'each sample',
    async run(bench) {
      const { samples, reds } = await draw(
        bench,
        `${COVER} @fragment fn paint(@builtin(sample_index) i: u32) -> @location(0) vec4f { return vec4f(f32(i + 1) / 5); }`,
      );
      bench.expect.equal('resolved', reds, everywhere(127.5), 2);
      const code = `
        @group(0) @binding(0) var image: texture_multisampled_2d<f32>;
        @group(0) @binding(1) var<storage, read_write> reds: array<f32, 4>;
        @compute @workgroup_size(4) fn main(@builtin(local_invocation_index) i: u32) { reds[i] = textureLoad(image, vec2(3, 5), i).r; }`;
      const output = bench.buffer(16);
      await bench.compute(code, [samples.createView(), output]);
      bench.expect.equal('loaded', await bench.floats(output), [0.2, 0.4, 0.6, 0.8], 1.5 / 255);
    },
  },
  {
    name: 'masks',
    async run(bench) {
      const plain = (/** @type {number} */ alpha) =>
        `${COVER} @fragment fn paint() -> @location(0) vec4f { return vec4f(1, 1, 1, ${alpha}); }`;
      const masking = `${COVER}
        struct Fragment { @location(0) color: vec4f, @builtin(sample_mask) mask: u32 }
        @fragment fn paint() -> Fragment { return Fragment(vec4f(1), 7); }`;
      /** @type {[string, string, GPUMultisampleState, number][]} */
      const cases = [
        ["the pipeline's mask", plain(1), { mask: 5 }, 2],
        ["the shader's mask", masking, {}, 3],
        ['both masks', masking, { mask: 12 }, 1],
        ['alpha 0 to coverage', plain(0), { alphaToCoverageEnabled: true }, 0],
        ['alpha 1 to coverage', plain(1), { alphaToCoverageEnabled: true }, 4],
      ];
      for (const [what, code, state, covered] of cases)
        bench.expect.equal(what, (await draw(bench, code, state)).reds, everywhere((255 * covered) / 4), 2);
    },
  },
];
