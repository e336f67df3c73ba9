'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readTexture } = require('../../testing.js');
const { deviceFor, errorFrom, submit } = require('../helpers.js');

const { COPY_SRC, RENDER_ATTACHMENT } = GPUTextureUsage;

test('a resolve into a layer of a texture that could be a cube writes that layer, whole', async (t) => {
  const device = await deviceFor(t);
  for (const [format, viewFormat, baseMipLevel] of [
    ['rgba8unorm', 'rgba8unorm', 0],
    ['bgra8unorm', 'bgra8unorm-srgb', 0],
    ['rgba8unorm', 'rgba8unorm', 1],
  ]) {
    const side = 6 << baseMipLevel;
    const cube = device.createTexture({
      size: [side, side, 6],
      mipLevelCount: 2,
      format,
      viewFormats: [viewFormat],
      usage: RENDER_ATTACHMENT | COPY_SRC,
    });
    const view = device.createTexture({
      size: [6, 6],
      format: viewFormat,
      sampleCount: 4,
      usage: RENDER_ATTACHMENT,
    });
    const resolve = (encoder, baseArrayLayer, loadOp, storeOp) => {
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
      resolve(encoder, 1, 'clear', 'store');
      resolve(encoder, 3, 'load', 'discard');
      resolve(encoder, 4, 'load', 'store');
    });
    for (const [layer, value] of [0, 255, 0, 255, 0, 0].entries()) {
      const { data } = await readTexture(cube, { layer, mipLevel: baseMipLevel });
      assert.deepEqual(
        [...new Set(data)],
        [value],
        `layer ${layer} of level ${baseMipLevel}, as ${viewFormat}`,
      );
    }
    const error = await errorFrom(device, () =>
      device.queue.writeTexture({ texture: cube }, new Uint8Array(4), {}, [1]),
    );
    assert.match(error.message, /lacks COPY_DST: it is COPY_SRC \| RENDER_ATTACHMENT$/);
  }
});
