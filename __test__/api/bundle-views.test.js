'use strict';
// A pass uses a texture whole, and then runs a bundle that uses one layer of it.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, read, submit } = require('../helpers.js');

const FORMAT = 'r32uint';
const { COPY_DST, COPY_SRC, RENDER_ATTACHMENT, STORAGE_BINDING, TEXTURE_BINDING } = GPUTextureUsage;

/** Runs `body` for one pixel with all of a texture of [3, 5], and then with its second layer. */
async function drawTwice(device, type, body) {
  const module = device.createShaderModule({
    code: `@group(0) @binding(0) var t: ${type};
      @vertex fn point() -> @builtin(position) vec4f { return vec4f(0, 0, 0, 1); }
      @fragment fn pixel() -> @location(0) u32 { ${body} }`,
  });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format: FORMAT }] },
    primitive: { topology: 'point-list' },
  });
  const usage = COPY_DST | COPY_SRC | STORAGE_BINDING | TEXTURE_BINDING;
  const texture = device.createTexture({ size: [1, 1, 2], format: FORMAT, usage });
  device.queue.writeTexture(
    { texture },
    Uint32Array.of(3, 5),
    { bytesPerRow: 4, rowsPerImage: 1 },
    [1, 1, 2],
  );
  const draw = (encoder, baseArrayLayer) => {
    const entries = [{ binding: 0, resource: texture.createView({ dimension: '2d-array', baseArrayLayer }) }];
    encoder.setPipeline(pipeline);
    encoder.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    encoder.draw(1);
  };
  const bundler = device.createRenderBundleEncoder({ colorFormats: [FORMAT] });
  draw(bundler, 1);
  const view = device.createTexture({ size: [1], format: FORMAT, usage: RENDER_ATTACHMENT | COPY_SRC });
  const buffer = bufferWith(device, new Uint32Array(3 * 128));
  submit(device, (encoder) => {
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    draw(pass, 0);
    pass.executeBundles([bundler.finish()]);
    pass.end();
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 512, rowsPerImage: 1 }, [1, 1, 2]);
    encoder.copyTextureToBuffer({ texture: view }, { buffer, offset: 1024 }, [1]);
  });
  const values = await read(device, buffer);
  return { layers: [values[0], values[128]], pixel: values[256] };
}

test('both can sample it', async (t) => {
  const body = 'return textureLoad(t, vec2(0), 0, 0).x;';
  const drawn = await drawTwice(await deviceFor(t), 'texture_2d_array<u32>', body);
  assert.deepEqual(drawn, { layers: [3, 5], pixel: 5 });
});

test('both can store to it', async (t) => {
  const body = 'textureStore(t, vec2(0), 0, vec4(10 * textureNumLayers(t))); return 1;';
  const drawn = await drawTwice(await deviceFor(t), 'texture_storage_2d_array<r32uint, write>', body);
  assert.deepEqual(drawn, { layers: [20, 10], pixel: 1 });
});
