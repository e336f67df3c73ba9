'use strict';
// Filters, address modes and mip levels, for each dimension of view.

const { COVER } = require('../bench.js');
const { clamp, hash, times } = require('../numbers.js');

/** @import { Bench, Check } from '../bench.js' */

/** Weights may have as few as four bits, so points lie at quarters of a texel, and this is for rounding alone. */
const TOLERANCE = 3;

/**
 * What `call` gives at each point `p`, out of 255.
 * @param {Bench} bench
 * @param {{ view: GPUTextureView, type: string, sampler: GPUSamplerDescriptor, call: string }} source
 * @param {number[][]} points
 */
async function sample(bench, { view, type, sampler, call }, points) {
  const code = `
    @group(0) @binding(0) var t: ${type};
    @group(0) @binding(1) var s: ${sampler.compare ? 'sampler_comparison' : 'sampler'};
    @group(0) @binding(2) var<storage> points: array<vec4f>;
    @group(0) @binding(3) var<storage, read_write> results: array<f32>;
    @compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) {
      let p = points[id.x];
      results[id.x] = 255 * ${call};
    }`;
  const input = bench.buffer(Float32Array.from(points.flatMap(([x, y, z = 0, w = 0]) => [x, y, z, w])));
  const results = bench.buffer(4 * points.length);
  await bench.compute(code, [view, bench.device.createSampler(sampler), input, results], [points.length]);
  return bench.floats(results);
}

const REDS = Uint8Array.from(times(16, (index) => hash(1, index)));

/** Which of four texels an index means. @type {[GPUAddressMode, (index: number) => number][]} */
const ADDRESS_MODES = [
  ['clamp-to-edge', (index) => clamp(index, 0, 3)],
  ['repeat', (index) => index & 3],
  ['mirror-repeat', (index) => (index & 4 ? 3 - (index & 3) : index & 3)],
];

const LEVELS = [40, 200, 120, 240];

/** Eight texels wide, with one value for each mip level. @param {Bench} bench */
function mipmapped(bench) {
  const texture = bench.texture('r8unorm', [8, 8], { mipLevelCount: 4 });
  for (const [mipLevel, red] of LEVELS.entries())
    bench.fill(texture, new Uint8Array((8 >> mipLevel) ** 2).fill(red), { mipLevel });
  return texture;
}

/** @type {Check[]} */
module.exports = [
  {
    name: 'filters and address modes',
    async run(bench) {
      const view = bench.fill(bench.texture('r8unorm', [4, 4]), REDS).createView();
      const texels = times(64, (index) => [2, 3].map((seed) => (hash(seed, index) % 24) / 2 - 3.75));
      const points = texels.map(([x, y]) => [x / 4, y / 4]);
      for (const [mode, wrap] of ADDRESS_MODES) {
        /** @type {(x: number, y: number) => number} */
        const nearest = (x, y) => REDS[4 * wrap(Math.floor(y)) + wrap(Math.floor(x))];
        /** @type {(at: number, value: (at: number) => number) => number} */
        const between = (at, value) => {
          const weight = at - 0.5 - Math.floor(at - 0.5);
          return value(at - 0.5) * (1 - weight) + value(at + 0.5) * weight;
        };
        /** @type {typeof nearest} */
        const linear = (x, y) => between(y, (row) => between(x, (column) => nearest(column, row)));
        for (const [filter, model] of /** @type {const} */ ([
          ['nearest', nearest],
          ['linear', linear],
        ])) {
          const sampler = { addressModeU: mode, addressModeV: mode, magFilter: filter, minFilter: filter };
          const actual = await sample(
            bench,
            { view, type: 'texture_2d<f32>', sampler, call: 'textureSampleLevel(t, s, p.xy, 0).r' },
            points,
          );
          bench.expect.equal(
            `${filter}, ${mode}`,
            actual,
            texels.map(([x, y]) => model(x, y)),
            TOLERANCE,
          );
        }
      }
      const gather = {
        view,
        type: 'texture_2d<f32>',
        sampler: {},
        call: 'textureGather(0, t, s, p.xy)[u32(p.z)]',
      };
      const gathered = await sample(
        bench,
        gather,
        times(4, (corner) => [0.5, 0.25, corner]),
      );
      bench.expect.equal(
        'textureGather',
        gathered,
        [5, 6, 2, 1].map((index) => REDS[index]),
        TOLERANCE,
      );
    },
  },
  {
    name: 'mip levels',
    async run(bench) {
      const texture = mipmapped(bench);
      const source = {
        view: texture.createView(),
        type: 'texture_2d<f32>',
        call: 'textureSampleLevel(t, s, p.xy, p.z).r',
      };
      const points = [0, 1, 2, 3].map((level) => [0.5, 0.5, level]);
      bench.expect.equal(
        'each level',
        await sample(bench, { ...source, sampler: {} }, points),
        LEVELS,
        TOLERANCE,
      );
      const clamped = await sample(bench, { ...source, sampler: { lodMinClamp: 1, lodMaxClamp: 2 } }, points);
      bench.expect.equal(
        'clamped',
        clamped,
        [1, 1, 2, 2].map((level) => LEVELS[level]),
        TOLERANCE,
      );
      const based = await sample(
        bench,
        { ...source, view: texture.createView({ baseMipLevel: 2 }), sampler: {} },
        points,
      );
      bench.expect.equal(
        'from a base level',
        based,
        [2, 3, 3, 3].map((level) => LEVELS[level]),
        TOLERANCE,
      );
      // GPUs differ much in how they weigh two levels.
      const halfway = await sample(bench, { ...source, sampler: { mipmapFilter: 'linear' } }, [
        [0.5, 0.5, 0.5],
      ]);
      bench.expect.equal('between two levels', halfway, [(LEVELS[0] + LEVELS[1]) / 2], 32);
    },
  },
  {
    name: 'derivatives',
    async run(bench) {
      // A pixel spans two texels, which is level 1.
      const pipeline = await bench.renderPipeline(`${COVER}
        @group(0) @binding(0) var t: texture_2d<f32>;
        @group(0) @binding(1) var s: sampler;
        @fragment fn paint(@builtin(position) at: vec4f) -> @location(0) vec4f {
          let uv = at.xy / 4;
          return vec4f(textureSample(t, s, uv).r, textureSampleBias(t, s, uv, 1).r, dpdx(at.x * 0.2), dpdy(at.y * 0.4));
        }`);
      const target = bench.target('rgba8unorm', [4, 4]);
      bench.triangle([target], pipeline, [mipmapped(bench).createView(), bench.device.createSampler()]);
      const expected = times(16, () => [LEVELS[1], LEVELS[2], 51, 102]).flat();
      bench.expect.equal(
        'textureSample, textureSampleBias, dpdx and dpdy',
        await bench.texels(target),
        expected,
        TOLERANCE,
      );
    },
  },
  {
    name: 'arrays, cubes and volumes',
    async run(bench) {
      const reds = REDS.slice(0, 12);
      const layers = bench.fill(bench.texture('r8unorm', [1, 1, 12]), reds);
      const volume = bench.fill(bench.texture('r8unorm', [1, 1, 12], { dimension: '3d' }), reds);
      const faces = times(6, (face) => times(3, (axis) => (axis === face >> 1 ? 1 - 2 * (face & 1) : 0.1)));
      /** @type {[GPUTexture, GPUTextureViewDescriptor, string, number[][]][]} */
      const views = [
        [layers, { dimension: '2d-array' }, 'p.xy, u32(p.z)', times(12, (layer) => [0.5, 0.5, layer])],
        [layers, { dimension: 'cube', arrayLayerCount: 6 }, 'p.xyz', faces],
        [
          layers,
          { dimension: 'cube-array' },
          'p.xyz, u32(p.w)',
          [0, 1].flatMap((cube) => faces.map((face) => [...face, cube])),
        ],
        [volume, { dimension: '3d' }, 'p.xyz', times(12, (slice) => [0.5, 0.5, (slice + 0.5) / 12])],
      ];
      for (const [texture, descriptor, coordinates, points] of views) {
        const type = `texture_${descriptor.dimension?.replace('-', '_')}<f32>`;
        const source = {
          view: texture.createView(descriptor),
          type,
          sampler: {},
          call: `textureSampleLevel(t, s, ${coordinates}, 0).r`,
        };
        bench.expect.equal(
          type,
          await sample(bench, source, points),
          reds.subarray(0, points.length),
          TOLERANCE,
        );
      }
    },
  },
  {
    name: 'depth comparison',
    async run(bench) {
      const view = bench
        .fill(bench.texture('depth16unorm', [2, 1]), Uint16Array.of(0x4000, 0xc000))
        .createView();
      const call = 'textureSampleCompareLevel(t, s, p.xy, p.z)';
      const points = [0.1, 0.5, 0.9].flatMap((depth) => [
        [0.25, 0.5, depth],
        [0.75, 0.5, depth],
      ]);
      const actual = await sample(
        bench,
        { view, type: 'texture_depth_2d', sampler: { compare: 'less' }, call },
        points,
      );
      bench.expect.equal('less', actual, [255, 255, 0, 255, 0, 0], TOLERANCE);
    },
  },
];
