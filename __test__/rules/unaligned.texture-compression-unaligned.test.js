'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');
const { deviceWithAllFeatures, main, words } = require('../wgsl/run.js');
const { Modelled } = require('./modelled.js');

const { COPY_DST, COPY_SRC, TEXTURE_BINDING } = GPUTextureUsage;
const format = 'bc1-rgba-unorm';
const REQUEST = { requiredFeatures: ['texture-compression-bc', 'texture-compression-unaligned'] };

const bound = (type) => `@group(0) @binding(1) var t: ${type}; @group(0) @binding(2) var s: sampler;`;

/** Colors as a block of BC1 has them, and as `pack4x8unorm` gives them. */
const [RED, GREEN, BLUE, WHITE] = [
  [0xf800, 0xff0000ff],
  [0x07e0, 0xff00ff00],
  [0x001f, 0xffff0000],
  [0xffff, 0xffffffff],
].map(([stored, packed]) => ({ block: [stored, 0], packed }));

/** Gives each block of a level one color. */
function paint(device, texture, rows, { mipLevel = 0, layer = 0 } = {}) {
  const data = new Uint32Array(rows.flat().flatMap(({ block }) => block));
  const size = [rows[0].length * 4, rows.length * 4];
  const destination = { texture, mipLevel, origin: [0, 0, layer] };
  device.queue.writeTexture(destination, data, { bytesPerRow: rows[0].length * 8 }, size);
}

test('a shader sees the true size of each level, in each kind of compression that the adapter has', async (t) => {
  const device = await deviceWithAllFeatures(t);
  const most = device.limits.maxTextureDimension2D;
  const formats = [
    ['bc', 'bc7-rgba-unorm'],
    ['etc2', 'etc2-rgb8unorm'],
    ['astc', 'astc-12x10-unorm'],
  ].filter(([kind]) => device.features.has(`texture-compression-${kind}`));
  const code = main(
    `for (var level = 0u; level < textureNumLevels(t); level++) {
      let size = textureDimensions(t, level);
      out[2 * level] = size.x;
      out[2 * level + 1] = size.y;
    }`,
    bound('texture_2d<f32>'),
  );
  for (const [, format] of formats) {
    // In whole blocks of ASTC, the last would be beyond the limit.
    for (const size of [
      [1, 1],
      [9, 5],
      [60, 3],
      [most, 7],
    ]) {
      const mipLevelCount = 32 - Math.clz32(Math.max(...size));
      const texture = device.createTexture({ format, size, mipLevelCount, usage: TEXTURE_BINDING });
      const levels = Array.from({ length: mipLevelCount }, (_, level) =>
        size.map((n) => Math.max(1, n >> level)),
      );
      const seen = await words(device, code, 2 * mipLevelCount, { resources: [texture] });
      assert.deepEqual(seen, levels.flat(), `${format} of ${size}`);
    }
  }
});

test('coordinates span the true size, and wrap there', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const viewFormats = [`${format}-srgb`];
  const usage = TEXTURE_BINDING | COPY_DST;
  const texture = device.createTexture({ format, viewFormats, size: [9, 5], mipLevelCount: 2, usage });
  paint(device, texture, [
    [RED, GREEN, BLUE],
    [WHITE, RED, GREEN],
  ]);
  paint(device, texture, [[BLUE]], { mipLevel: 1 });
  // In texels of the first level. Stretched over 12 by 8, most of these would be in another block.
  const samples = [
    [3.5, 3.5, 0, RED],
    [7.5, 3.5, 0, GREEN],
    [8.5, 0.5, 0, BLUE],
    [3.5, 4.5, 0, WHITE],
    [8.5, 4.5, 0, GREEN],
    [12.5, 8.5, 0, RED],
    [-1.5, -1.5, 0, GREEN],
    [8.5, 4.5, 1, BLUE],
  ];
  const lines = samples.map(
    ([x, y, level], i) =>
      `out[${i}] = pack4x8unorm(textureSampleLevel(t, s, vec2f(${x}, ${y}) / vec2f(9, 5), ${level}));`,
  );
  const code = main(lines.join('\n'), bound('texture_2d<f32>'));
  const sampler = device.createSampler({ addressModeU: 'repeat', addressModeV: 'repeat' });
  const expected = samples.map((sample) => sample[3].packed);
  for (const view of [texture.createView(), texture.createView({ format: viewFormats[0] })])
    assert.deepEqual(await words(device, code, samples.length, { resources: [view, sampler] }), expected);
});

test('a cube can be sampled in its partial blocks', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const texture = device.createTexture({ format, size: [5, 5, 6], usage: TEXTURE_BINDING | COPY_DST });
  paint(
    device,
    texture,
    [
      [RED, GREEN],
      [BLUE, WHITE],
    ],
    { layer: 4 },
  );
  const code = main(
    `out[0] = pack4x8unorm(textureSampleLevel(t, s, vec3f(0.4, -0.4, 1), 0));
    out[1] = pack4x8unorm(textureSampleLevel(t, s, vec3f(0.8, -0.8, 1), 0));`,
    bound('texture_cube<f32>'),
  );
  const resources = [texture.createView({ dimension: 'cube' }), device.createSampler()];
  assert.deepEqual(await words(device, code, 2, { resources }), [RED.packed, WHITE.packed]);
});

test('every level starts as zeros, in memory that has held other texels', async (t) => {
  const device = await deviceWithAllFeatures(t);
  const shapes = [{ size: [9, 5] }, { size: [1025, 1023, 9] }, { size: [4099, 2051] }];
  if (device.features.has('texture-compression-bc-sliced-3d'))
    shapes.push({ size: [21, 10, 7], dimension: '3d' });
  for (const shape of shapes) {
    for (const mipLevel of [0, 2]) {
      const earlier = new Modelled(device, { format, mipLevel, ...shape }).fill(1);
      await earlier.check('as written');
      earlier.texture.destroy();
      await device.queue.onSubmittedWorkDone();
      await new Modelled(device, { format, mipLevel, ...shape }).check(`level ${mipLevel} of ${shape.size}`);
    }
  }
});

test('a texture that cannot be written is zeros too, and stays unwritable', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const texture = device.createTexture({ format, size: [3, 3], usage: COPY_SRC });
  const error = await errorFrom(device, () => paint(device, texture, [[RED]]));
  assert.match(error.message, /COPY_DST/);
  const buffer = bufferWith(device, new Uint32Array([1, 1]));
  submit(device, (encoder) => encoder.copyTextureToBuffer({ texture }, { buffer }, [4, 4]));
  assert.deepEqual([...(await read(device, buffer))], [0, 0]);
});

test('partial blocks are copied whole, to and from blocks of any kind', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const shapes = [{ size: [9, 5] }, { size: [11, 6] }, { size: [12, 8] }, { size: [19, 11], mipLevel: 1 }];
  const copies = [
    [
      [4, 0, 0],
      [4, 0, 0],
      [8, 8, 1],
    ],
    [
      [8, 4, 0],
      [0, 0, 0],
      [4, 4, 1],
    ],
    [
      [0, 0, 0],
      [8, 4, 0],
      [4, 4, 1],
    ],
  ];
  for (const from of shapes) {
    for (const to of shapes) {
      const source = new Modelled(device, { format, ...from }).fill(1);
      const destination = new Modelled(device, { format, ...to }).fill(1e6);
      // Khronos's validation layer takes such a copy to reach past its level, into whatever else is in use.
      await device.queue.onSubmittedWorkDone();
      for (const [start, origin, size] of copies) {
        submit(device, (encoder) => source.copyTo(encoder, start, destination, origin, size));
        await device.queue.onSubmittedWorkDone();
      }
      await destination.check(`${from.size} to ${to.size}`);
    }
  }
});

test('a destroyed one can still be viewed and bound, and only the submit fails', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const texture = device.createTexture({ format, size: [9, 5], usage: TEXTURE_BINDING });
  const entries = [{ binding: 0, visibility: GPUShaderStage.COMPUTE, texture: {} }];
  const layout = device.createBindGroupLayout({ entries });
  const earlier = texture.createView();
  texture.destroy();
  for (const resource of [earlier, texture.createView()]) {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setBindGroup(0, device.createBindGroup({ layout, entries: [{ binding: 0, resource }] }));
    pass.end();
    const commands = encoder.finish();
    assert.match((await errorFrom(device, () => device.queue.submit([commands])))?.message, /destroyed/);
  }
});

test('every other rule of a texture still holds', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const wrong = [
    [{ mipLevelCount: 3 }, /mipLevelCount is 3, and must be at most 2 for a size of 3x3/],
    [{ mipLevelCount: 0 }, /mipLevelCount is 0/],
    [{ size: [3, 0] }, /size.height is 0/],
    [{ size: [8193, 3] }, /maxTextureDimension2D/],
    [{ size: [3, 3, 257] }, /maxTextureArrayLayers/],
    [{ usage: 0 }, /usage is 0/],
    [{ usage: GPUTextureUsage.RENDER_ATTACHMENT }, /RENDER_ATTACHMENT/],
    [{ sampleCount: 4 }, /sample count/],
    [{ dimension: '3d' }, /texture-compression-bc-sliced-3d/],
    [{ viewFormats: ['bc2-rgba-unorm'] }, /viewFormats\[0\]/],
  ];
  for (const [members, pattern] of wrong) {
    const create = () => device.createTexture({ format, size: [3, 3], usage: COPY_DST, ...members });
    assert.match((await errorFrom(device, create))?.message, pattern);
  }
  const texture = device.createTexture({ format, size: [3, 3], usage: COPY_DST });
  const write = (size) => () => device.queue.writeTexture({ texture }, new Uint8Array(16), {}, size);
  assert.match((await errorFrom(device, write([3, 3])))?.message, /multiple of 4/);
  assert.match((await errorFrom(device, write([8, 4])))?.message, /width/);
  assert.equal(await errorFrom(device, write([4, 4])), null);
});
