'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readTexture } = require('../../testing.js');
const { deviceFor, errorFrom, submit } = require('../helpers.js');

const { COPY_SRC, RENDER_ATTACHMENT } = GPUTextureUsage;

test('a resolve into a layer of a texture that could be a cube writes that layer, whole', async (t) => {
  const device = await deviceFor(t);
  // A known difference: old lavapipes resolve only into the first layer.
  const baseArrayLayer = /Mesa 2[0-4]\./.test(device.adapterInfo.description) ? 0 : 3;
  for (const [format, viewFormat, baseMipLevel] of [
    ['rgba8unorm', 'rgba8unorm', 0],
    ['bgra8unorm', 'bgra8unorm-srgb', 0],
    ['rgba8unorm', 'rgba8unorm', 1],
  ]) {
    const side = 6 << baseMipLevel;
    const cubes = [0, 1, 2].map(() =>
      device.createTexture({
        size: [side, side, 6],
        mipLevelCount: 2,
        format,
        viewFormats: [viewFormat],
        usage: RENDER_ATTACHMENT | COPY_SRC,
      }),
    );
    const view = device.createTexture({
      size: [6, 6],
      format: viewFormat,
      sampleCount: 4,
      usage: RENDER_ATTACHMENT,
    });
    const resolve = (encoder, cube, loadOp, storeOp) => {
      const resolveTarget = cube.createView({
        format: viewFormat,
        dimension: '2d',
        baseArrayLayer,
        baseMipLevel,
        mipLevelCount: 1,
      });
      encoder
        .beginRenderPass({
          colorAttachments: [{ view, resolveTarget, loadOp, storeOp, clearValue: [1, 1, 1, 1] }],
        })
        .end();
    };
    submit(device, (encoder) => {
      resolve(encoder, cubes[0], 'clear', 'store');
      resolve(encoder, cubes[1], 'load', 'discard');
      resolve(encoder, cubes[2], 'load', 'store');
    });
    for (const [index, resolved] of [255, 255, 0].entries()) {
      for (let layer = 0; layer < 6; layer++) {
        const { data } = await readTexture(cubes[index], { layer, mipLevel: baseMipLevel });
        const place = `layer ${layer} of level ${baseMipLevel} of cube ${index}, as ${viewFormat}`;
        assert.deepEqual([...new Set(data)], [layer === baseArrayLayer ? resolved : 0], place);
      }
    }
    const error = await errorFrom(device, () =>
      device.queue.writeTexture({ texture: cubes[0] }, new Uint8Array(4), {}, [1]),
    );
    assert.match(error.message, /lacks COPY_DST: it is COPY_SRC \| RENDER_ATTACHMENT$/m);
  }
});
