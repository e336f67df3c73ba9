'use strict';
// The largest textures and buffer bindings. Textures are thin and buffers capped, so that none takes much memory.

const { BUFFER, COVER } = require('../bench.js');
const { MiB, randomWords, times } = require('../numbers.js');

/** @type {import('../bench.js').Check[]} */
module.exports = [
  {
    name: 'textures',
    bestLimits: true,
    async run(bench) {
      const { limits } = bench.device;
      const along = (/** @type {number} */ axis, /** @type {number} */ length) =>
        times(3, (at) => (at === axis ? length : 1));
      /** @type {[string, number[], string][]} */
      const shapes = [
        ['1d', along(0, limits.maxTextureDimension1D), 'last.x'],
        ['2d', along(0, limits.maxTextureDimension2D), 'last.xy'],
        ['2d', along(1, limits.maxTextureDimension2D), 'last.xy'],
        ['2d-array', along(2, limits.maxTextureArrayLayers), 'last.xy, last.z'],
        ...times(
          3,
          (axis) =>
            /** @type {[string, number[], string]} */ ([
              '3d',
              along(axis, limits.maxTextureDimension3D),
              'last',
            ]),
        ),
      ];
      for (const [view, size, coordinates] of shapes) {
        const data = randomWords(Math.max(...size), 1);
        const dimension = /** @type {GPUTextureDimension} */ (view.slice(0, 2));
        const texture = bench.fill(bench.texture('r32uint', size, { dimension }), data);
        const what = `${view} of ${size.join(' × ')}`;
        bench.expect.equal(`${what}, copied`, new Uint32Array((await bench.texels(texture)).buffer), data);
        const code = `
          @group(0) @binding(0) var image: texture_${view.replace('-', '_')}<u32>;
          @group(0) @binding(1) var<storage, read_write> output: u32;
          @compute @workgroup_size(1) fn main() { let last = vec3(${size}) - 1; output = textureLoad(image, ${coordinates}, 0).r; }`;
        const output = bench.buffer(4);
        await bench.compute(code, [texture.createView(), output]);
        bench.expect.equal(`${what}, its last texel`, await bench.words(output), data.subarray(-1));
        texture.destroy();
      }
    },
  },
  {
    name: 'render targets',
    bestLimits: true,
    async run(bench) {
      const length = bench.device.limits.maxTextureDimension2D;
      const code = `${COVER} @fragment fn paint(@builtin(position) at: vec4f) -> @location(0) u32 { return u32(at.x) + u32(at.y) + 1; }`;
      const pipeline = await bench.renderPipeline(code, { targets: [{ format: 'r32uint' }] });
      for (const size of [
        [length, 1],
        [1, length],
      ]) {
        const target = bench.target('r32uint', size);
        bench.triangle([target], pipeline);
        bench.expect.equal(
          size.join(' × '),
          new Uint32Array((await bench.texels(target)).buffer),
          times(length, (at) => at + 1),
        );
      }
    },
  },
  {
    name: 'buffer bindings',
    bestLimits: true,
    async run(bench) {
      const { limits } = bench.device;
      const lengths = {
        storage: Math.floor(Math.min(limits.maxStorageBufferBindingSize, 256 * MiB) / 16),
        uniform: Math.floor(Math.min(limits.maxUniformBufferBindingSize, MiB) / 16),
      };
      for (const [space, length] of Object.entries(lengths)) {
        const code = `
          @group(0) @binding(0) var<${space}> data: array<vec4u${space === 'uniform' ? `, ${length}` : ''}>;
          @group(0) @binding(1) var<storage, read_write> output: array<u32, 3>;
          @compute @workgroup_size(1) fn main() {
            let last = ${space === 'uniform' ? 'output[0]' : 'arrayLength(&data) - 1'};
            output = array(last, data[last].w, data[last / 2].w);
          }`;
        const data = bench.buffer(16 * length, space === 'uniform' ? BUFFER.UNIFORM : BUFFER.STORAGE);
        bench.device.queue.writeBuffer(data, data.size - 4, Uint32Array.of(77));
        const output = bench.buffer(Uint32Array.of(length - 1, 1, 1));
        await bench.compute(code, [data, output]);
        bench.expect.equal(
          `${data.size} bytes of ${space}: the last index, the end and the middle`,
          await bench.words(output),
          [length - 1, 77, 0],
        );
        data.destroy();
      }
    },
  },
];
