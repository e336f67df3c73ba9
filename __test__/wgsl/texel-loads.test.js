'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { main, words } = require('./run.js');

const { COPY_DST, STORAGE_BINDING, TEXTURE_BINDING } = GPUTextureUsage;

/** A texture whose last mip level has `extent`, and texels that count from 1. */
function counting(device, { extent, ...descriptor }) {
  const usage = COPY_DST | TEXTURE_BINDING | STORAGE_BINDING;
  const texture = device.createTexture({ size: extent, format: 'r32uint', usage, ...descriptor });
  const [width, height = 1, depth = 1] = extent;
  const texels = Uint32Array.from({ length: width * height * depth }, (_, i) => i + 1);
  const layout = { bytesPerRow: 4 * width, rowsPerImage: height };
  device.queue.writeTexture({ texture, mipLevel: texture.mipLevelCount - 1 }, texels, layout, extent);
  return texture;
}

const LINE = { dimension: '1d', extent: [4] };
const LAYERS = { extent: [4, 3, 2] };
const VOLUME = { ...LAYERS, dimension: '3d' };

// In the arguments, X is the first coordinate, and N the type of the layer and the level.
for (const [type, descriptor, args, texel] of [
  ['texture_1d<u32>', LINE, 'X, N(0)', 4],
  ['texture_2d<u32>', { size: [8, 6], mipLevelCount: 2, extent: [4, 3] }, 'vec2(X, 2), N(1)', 12],
  ['texture_2d_array<u32>', LAYERS, 'vec2(X, 1), N(1), N(0)', 20],
  ['texture_3d<u32>', VOLUME, 'vec3(X, 1, 1), N(0)', 20],
  ['texture_storage_1d<r32uint, read>', LINE, 'X', 4],
  ['texture_storage_2d_array<r32uint, read>', LAYERS, 'vec2(X, 1), N(1)', 20],
  ['texture_storage_3d<r32uint, read_write>', VOLUME, 'vec3(X, 1, 1)', 20],
]) {
  test(`a ${type} is loaded by signed and unsigned numbers, and never beyond its texels`, async (t) => {
    const device = await deviceFor(t);
    const loads = (x) =>
      ['i32', 'u32'].flatMap((coordinate) =>
        ['i32', 'u32'].map((number) =>
          args.replace('X', `${coordinate}(zero + ${x})`).replaceAll('N', number),
        ),
      );
    const all = [...loads(3), ...loads(0x8000_0000), ...loads(0xffff_ffff)];
    const body = `let zero = out[0];${all.map((at, i) => `out[${i}] = textureLoad(t, ${at}).x;`).join('\n')}`;
    const code = main(body, `@group(0) @binding(1) var t: ${type};`);
    const found = await words(device, code, all.length, { resources: [counting(device, descriptor)] });
    assert.deepEqual(found.slice(0, 4), [texel, texel, texel, texel]);
    // WGSL allows zero, or any of the texels.
    const texels = descriptor.extent.reduce((product, side) => product * side);
    assert.ok(Math.max(...found) <= texels, String(found));
  });
}
