'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor, errorFrom, submit } = require('../helpers.js');
const { Modelled } = require('./modelled.js');

const { RENDER_ATTACHMENT } = GPUTextureUsage;

test('layers and slices are copied between 2D arrays and 3D textures, written before or not', async (t) => {
  const device = await deviceFor(t);
  for (const from of ['2d', '3d']) {
    for (const to of ['2d', '3d']) {
      for (const [mipLevel, isWritten] of [
        [0, true],
        [1, false],
      ]) {
        const source = new Modelled(device, { dimension: from, size: [20, 12, 12], mipLevel }).fill(1);
        const destination = new Modelled(device, { dimension: to, size: [9, 8, 7] });
        if (isWritten) destination.fill(1e6);
        submit(device, (encoder) => source.copyTo(encoder, [3, 1, 1], destination, [2, 3, 2], [6, 5, 4]));
        await destination.check(`${from} to ${to}, from level ${mipLevel}`);
      }
    }
  }
});

test('a row is copied between a 1D texture and the others', async (t) => {
  const device = await deviceFor(t);
  for (const dimension of ['2d', '3d']) {
    const line = new Modelled(device, { dimension: '1d', size: [10] }).fill(1);
    const other = new Modelled(device, { dimension, size: [8, 4, 3] }).fill(1e6);
    submit(device, (encoder) => {
      line.copyTo(encoder, [4, 0, 0], other, [1, 2, 1], [6, 1, 1]);
      other.copyTo(encoder, [0, 3, 2], line, [1, 0, 0], [5, 1, 1]);
    });
    await other.check(dimension);
    await line.check(dimension);
  }
});

test('a stack of pictures is copied into a large volume', async (t) => {
  const device = await deviceFor(t);
  const size = [128, 128, 128];
  const source = new Modelled(device, { size }).fill(1);
  const destination = new Modelled(device, { dimension: '3d', size });
  submit(device, (encoder) => source.copyTo(encoder, [0, 0, 0], destination, [0, 0, 0], size));
  await destination.check();
});

test('layers that were last used in different ways are copied together', async (t) => {
  const device = await deviceFor(t);
  const [a, b] = [1, 1e6].map((first) =>
    new Modelled(device, { size: [4, 4, 6], usage: RENDER_ATTACHMENT }).fill(first),
  );
  submit(device, (encoder) => {
    for (const { texture } of [a, b]) {
      for (const baseArrayLayer of [0, 2, 4]) {
        const view = texture.createView({ dimension: '2d', baseArrayLayer });
        encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'load', storeOp: 'store' }] }).end();
      }
    }
    a.copyTo(encoder, [0, 0, 0], b, [0, 0, 0], [4, 4, 6]);
  });
  await b.check();
});

test('compressed blocks are copied to and from the overhanging edge of a mip level', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: ['texture-compression-bc'] });
  const format = 'bc1-rgba-unorm';
  // Khronos's validation layer takes such a copy to reach past its level, so only unused levels follow that one.
  const ragged = new Modelled(device, { format, size: [20, 20], mipLevel: 1, mipLevelCount: 5 }).fill(1);
  const even = new Modelled(device, { format, size: [16, 16, 2] }).fill(1e6);
  submit(device, (encoder) => {
    ragged.copyTo(encoder, [4, 4, 0], even, [0, 0, 0], [8, 8, 1]);
    even.copyTo(encoder, [8, 8, 1], ragged, [4, 4, 0], [8, 8, 1]);
  });
  await even.check();
  await ragged.check();
});

test('a block is copied between mip levels that are smaller than it in any direction', async (t) => {
  const { features } = await navigator.gpu.requestAdapter();
  const requiredFeatures = [...features].filter((name) => name.startsWith('texture-compression-bc'));
  const device = await deviceFor(t, { requiredFeatures });
  const dimensions = features.has('texture-compression-bc-sliced-3d') ? ['2d', '3d'] : ['2d'];
  // Of 4 by 4 texels, 2 by 2, 1 by 1, 4 by 1 and 1 by 3.
  const shapes = [
    [4, 4, 0],
    [8, 8, 2],
    [8, 8, 3],
    [16, 4, 2],
    [4, 12, 2],
  ];
  const levels = dimensions.flatMap((dimension) =>
    shapes.map(([width, height, mipLevel]) => {
      const size = [width, height, dimension === '3d' ? 2 << mipLevel : 2];
      return { format: 'bc1-rgba-unorm', dimension, size, mipLevel };
    }),
  );
  for (const from of levels) {
    const source = new Modelled(device, from).fill(1);
    for (const to of levels) {
      const destination = new Modelled(device, to);
      submit(device, (encoder) => source.copyTo(encoder, [0, 0, 0], destination, [0, 0, 0], [4, 4, 2]));
      await destination.check(JSON.stringify({ from, to }));
    }
  }
});

test('a copy from an overhanging edge is whole when it has many layers, or many rows', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: ['texture-compression-bc'] });
  const format = 'bc1-rgba-unorm';
  for (const [side, layers] of [
    [1024, 11],
    [3072, 2],
  ]) {
    const size = [side, side, layers];
    const ragged = new Modelled(device, {
      format,
      size: [2 * side - 4, 2 * side - 4, layers],
      mipLevel: 1,
    }).fill(1);
    const even = new Modelled(device, { format, size });
    submit(device, (encoder) => ragged.copyTo(encoder, [0, 0, 0], even, [0, 0, 0], size));
    await even.check(`${layers} layers`);
  }
});

test('within one 3D texture, a copy is between two mip levels', async (t) => {
  const device = await deviceFor(t);
  const volume = { label: 'volume', dimension: '3d', size: [8, 8, 8] };
  const small = new Modelled(device, { ...volume, mipLevel: 1 }).fill(1);
  const large = Object.assign(new Modelled(device, volume), { texture: small.texture });
  submit(device, (encoder) => small.copyTo(encoder, [0, 0, 1], large, [1, 1, 2], [4, 4, 3]));
  await large.check();
  for (const z of [1, 4]) {
    const error = await errorFrom(device, () => {
      const encoder = device.createCommandEncoder();
      encoder.copyTextureToTexture(large.at(), large.at([0, 0, z]), [8, 8, 4]);
      encoder.finish();
    });
    assert.match(error.message, /source and destination are both mip level 0 of GPUTexture "volume"/);
  }
});

test('a wrong copy of several layers is refused whole', async (t) => {
  const device = await deviceFor(t);
  const size = [4, 4, 4];
  const layers = new Modelled(device, { size }).fill(1);
  const volume = new Modelled(device, { dimension: '3d', size }).fill(1e6);
  const other = (format) => new Modelled(device, { format, size }).at();
  for (const [source, destination, extent, message] of [
    [layers.at(), volume.at([0, 0, 1]), size, /origin.z 1 \+ copySize.depthOrArrayLayers 4 is beyond/],
    [layers.at(), volume.at(), [4, 4, 2 ** 32 - 1], /is beyond the 4 array layers/],
    [volume.at(), layers.at(), [2 ** 32 - 1, 4, 4], /is beyond the width/],
    [layers.at(), layers.at([0, 0, 1]), [4, 4, 2], /both have array layer 1/],
    [other('r32float'), volume.at(), size, /formats may differ only/],
    [other('depth24plus'), volume.at(), size, /formats may differ only/],
  ]) {
    const error = await errorFrom(device, () =>
      submit(device, (encoder) => encoder.copyTextureToTexture(source, destination, extent)),
    );
    assert.match(error.message, message);
  }
  await layers.check();
  await volume.check();
});
