'use strict';
// A new resource reads as zeros, though its memory was just another's.

const { BUFFER, MAP, TEXTURE } = require('../bench.js');
const { KiB, MiB, times } = require('../numbers.js');

/** @import { Bench, Check } from '../bench.js' */

/** Leaves memory that is full of ones for the next resources. @param {Bench} bench @param {number} size */
async function soil(bench, size) {
  const ones = new Uint8Array(size).fill(255);
  const used = [
    ...times(3, () => bench.buffer(ones)),
    ...times(3, () => bench.fill(bench.target('rgba8unorm', [64, size / 256]), ones)),
  ];
  await bench.device.queue.onSubmittedWorkDone();
  for (const resource of used) resource.destroy();
  await bench.device.queue.onSubmittedWorkDone();
}

/** @type {Check[]} */
module.exports = [
  {
    name: 'buffers',
    async run(bench) {
      const copier = await bench.computePipeline(`
        @group(0) @binding(0) var<storage> input: array<u32>;
        @group(0) @binding(1) var<storage, read_write> output: array<u32>;
        @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) { output[id.x] = input[id.x] + 1; }`);
      for (const size of [256, 64 * KiB, 2 * MiB]) {
        await soil(bench, size);
        const [copied, bound, output, partly] = times(4, () => bench.buffer(size));
        bench.expect.among(`${size} bytes, copied`, await bench.words(copied), [0]);
        bench.dispatch(copier, [bound, output], [size / 256]);
        bench.expect.among(`${size} bytes, plus 1 in a shader`, await bench.words(output), [1]);
        bench.device.queue.writeBuffer(partly, 20, Uint32Array.of(7));
        const model = new Uint32Array(size / 4).fill(7, 5, 6);
        bench.expect.equal(`${size} bytes, partly written`, await bench.words(partly), model);
        for (const mode of /** @type {const} */ (['READ', 'WRITE'])) {
          const mapped = bench.device.createBuffer({ size, usage: BUFFER[`MAP_${mode}`] });
          await mapped.mapAsync(MAP[mode]);
          bench.expect.among(`${size} bytes of MAP_${mode}`, new Uint32Array(mapped.getMappedRange()), [0]);
        }
      }
    },
  },
  {
    name: 'textures',
    async run(bench) {
      /** @type {[GPUTextureFormat, number, Partial<GPUTextureDescriptor>, GPUTextureAspect?][]} */
      const kinds = [
        ['rgba8unorm', 4, {}],
        ['rgba16float', 8, { dimension: '3d' }],
        ['r32uint', 4, { usage: TEXTURE.STORAGE_BINDING }],
        ['bgra8unorm', 4, { usage: TEXTURE.RENDER_ATTACHMENT }],
        ['depth32float', 4, { usage: TEXTURE.RENDER_ATTACHMENT }],
        ['depth24plus-stencil8', 1, { usage: TEXTURE.RENDER_ATTACHMENT }, 'stencil-only'],
      ];
      for (const [format, bytes, more, aspect] of kinds) {
        await soil(bench, 256 * KiB);
        const texture = bench.texture(format, [64, 64, 3], { mipLevelCount: 2, ...more });
        for (const mipLevel of [1, 0])
          bench.expect.among(
            `${format}, level ${mipLevel}`,
            await bench.texels(texture, { bytes, mipLevel, aspect }),
            [0],
          );
      }
    },
  },
  {
    name: 'textures in use',
    async run(bench) {
      await soil(bench, 16 * KiB);
      const [partly, bound, loaded, discarded] = times(4, () => bench.target('rgba8unorm', [64, 64]));
      bench.device.queue.writeTexture(
        { texture: partly, origin: [2, 0] },
        new Uint8Array(4).fill(7),
        {},
        [1],
      );
      bench.expect.equal(
        'partly written',
        await bench.texels(partly),
        new Uint8Array(16 * KiB).fill(7, 8, 12),
      );

      const output = bench.buffer(16 * KiB);
      const code = `
        @group(0) @binding(0) var image: texture_2d<f32>;
        @group(0) @binding(1) var<storage, read_write> output: array<u32>;
        @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
          output[id.y * 64 + id.x] = pack4x8unorm(textureLoad(image, id.xy, 0)) + 1;
        }`;
      await bench.compute(code, [bound.createView(), output], [1, 64]);
      bench.expect.among('plus 1 in a shader', await bench.words(output), [1]);

      bench.render([{ view: loaded.createView(), loadOp: 'load' }], () => {});
      bench.expect.among('loaded by a pass', await bench.texels(loaded), [0]);
      bench.render(
        [{ view: discarded.createView(), clearValue: [1, 1, 1, 1], storeOp: 'discard' }],
        () => {},
      );
      bench.expect.among('discarded by a pass', await bench.texels(discarded), [0]);
    },
  },
];
