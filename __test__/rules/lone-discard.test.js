'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor, submit } = require('../helpers.js');
const { main, words } = require('../wgsl/run.js');

const DEPTH = { depthLoadOp: 'clear', depthClearValue: 0.5, depthStoreOp: 'store' };
const STENCIL = { stencilLoadOp: 'clear', stencilClearValue: 7, stencilStoreOp: 'store' };

const CODE = main(
  'out[0] = u32(round(textureLoad(depth, vec2(0), 0) * 10)); out[1] = textureLoad(stencil, vec2(0), 0).x;',
  '@group(0) @binding(1) var depth: texture_depth_2d; @group(0) @binding(2) var stencil: texture_2d<u32>;',
);

for (const [discarded, second, expected] of [
  ['depth', { depthLoadOp: 'load', depthStoreOp: 'discard', stencilReadOnly: true }, [0, 7]],
  ['stencil', { depthReadOnly: true, stencilLoadOp: 'load', stencilStoreOp: 'discard' }, [5, 0]],
]) {
  test(`a pass that discards ${discarded} zeroes it, and keeps the aspect that is read-only`, async (t) => {
    const device = await deviceFor(t);
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
    const view = device.createTexture({ size: [1], format: 'depth24plus-stencil8', usage });
    submit(device, (encoder) => {
      for (const aspects of [{ ...DEPTH, ...STENCIL }, second]) {
        encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment: { view, ...aspects } }).end();
      }
    });
    const resources = ['depth-only', 'stencil-only'].map((aspect) => view.createView({ aspect }));
    assert.deepEqual(await words(device, CODE, 2, { resources }), expected);
  });
}
