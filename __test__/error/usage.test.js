'use strict';
// wgpu's buffers and textures have usages that the script did not ask for. None may show.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor, errorFrom, submit } = require('../helpers.js');
const { webgpuCanvas } = require('../pixels.js');

async function assertLacks(device, uses, actual) {
  for (const [needed, use] of uses) {
    const error = await errorFrom(device, () => submit(device, use));
    assert.match(error.message, new RegExp(`lacks ${needed}: it is ${actual.replace('|', '\\|')}$`, 'm'));
  }
}

const bind = (device, kind, resource) =>
  device.createBindGroup({
    layout: device.createBindGroupLayout({
      entries: [{ binding: 0, visibility: GPUShaderStage.COMPUTE, ...kind }],
    }),
    entries: [{ binding: 0, resource }],
  });

test('a buffer has only its own usage, for every use', async (t) => {
  const device = await deviceFor(t);
  const { COPY_DST, INDIRECT } = GPUBufferUsage;
  const buffer = device.createBuffer({ size: 256, usage: COPY_DST | INDIRECT });
  const other = device.createBuffer({ size: 256, usage: COPY_DST });
  const texture = device.createTexture({ size: [1, 1], format: 'r8unorm', usage: GPUTextureUsage.COPY_DST });
  const inBundle = (record) => () => {
    const bundle = device.createRenderBundleEncoder({ colorFormats: ['r8unorm'] });
    record(bundle);
    bundle.finish();
  };
  const queries = device.createQuerySet({ type: 'occlusion', count: 1 });
  const uses = [
    ['STORAGE', () => bind(device, { buffer: { type: 'read-only-storage' } }, buffer)],
    ['UNIFORM', () => bind(device, { buffer: {} }, buffer)],
    ['COPY_SRC', (encoder) => encoder.copyBufferToBuffer(buffer, other)],
    ['COPY_SRC', (encoder) => encoder.copyBufferToTexture({ buffer }, { texture }, [1])],
    ['QUERY_RESOLVE', (encoder) => encoder.resolveQuerySet(queries, 0, 1, buffer, 0)],
    ['VERTEX', inBundle((bundle) => bundle.setVertexBuffer(0, buffer))],
    ['INDEX', inBundle((bundle) => bundle.setIndexBuffer(buffer, 'uint16'))],
    ['MAP_WRITE', () => buffer.mapAsync(GPUMapMode.WRITE).catch(() => {})],
  ];
  await assertLacks(device, uses, 'COPY_DST | INDIRECT');
});

test("a canvas's texture has only the usage that was configured", async (t) => {
  const device = await deviceFor(t);
  const { COPY_DST, COPY_SRC, RENDER_ATTACHMENT } = GPUTextureUsage;
  const other = device.createTexture({ size: [1, 1], format: 'bgra8unorm', usage: COPY_SRC | COPY_DST });
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST });
  const { context } = webgpuCanvas(device, 1, 1);
  const current = () => ({ texture: context.getCurrentTexture() });
  const uses = [
    ['COPY_SRC', () => context.getCurrentTexture().createView({ usage: COPY_SRC | RENDER_ATTACHMENT })],
    ['COPY_SRC', (encoder) => encoder.copyTextureToBuffer(current(), { buffer }, [1])],
    ['COPY_SRC', (encoder) => encoder.copyTextureToTexture(current(), { texture: other }, [1])],
    ['COPY_DST', (encoder) => encoder.copyTextureToTexture({ texture: other }, current(), [1])],
    ['COPY_DST', (encoder) => encoder.copyBufferToTexture({ buffer }, current(), [1])],
    ['COPY_DST', () => device.queue.writeTexture(current(), new Uint8Array(4), {}, [1])],
  ];
  await assertLacks(device, uses, 'RENDER_ATTACHMENT');

  const sampled = webgpuCanvas(device, 1, 1, { usage: GPUTextureUsage.TEXTURE_BINDING }).context;
  for (const use of [
    () => bind(device, { texture: {} }, context.getCurrentTexture()),
    (encoder) => {
      const view = sampled.getCurrentTexture();
      encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] }).end();
    },
    () => webgpuCanvas(device, 1, 1, { usage: GPUTextureUsage.STORAGE_BINDING }),
  ]) {
    const error = await errorFrom(device, () => submit(device, use));
    // What the format allows is not the texture's usage.
    assert.doesNotMatch(error.message.replace(/^ {2}allowed: .*/m, ''), /COPY_SRC/);
  }
});

test('a mistake that comes before one of usage is the one that is reported', async (t) => {
  const device = await deviceFor(t);
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST });
  const error = await errorFrom(device, () =>
    submit(device, (encoder) => {
      encoder.clearBuffer(buffer, 0, 400);
      encoder.copyBufferToBuffer(buffer, buffer);
    }),
  );
  assert.match(error.message, /offset 0 \+ size 400 is beyond/);
});
