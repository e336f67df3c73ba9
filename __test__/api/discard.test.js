'use strict';
// A discarded texture reads as zero, and a stored one as what was stored, in the order of submission and
// whatever the order of `finish()` was.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readTexture } = require('../../testing.js');
const { bufferWith, deviceFor, errorFrom, read } = require('../helpers.js');

const { COPY_DST, COPY_SRC, RENDER_ATTACHMENT, TEXTURE_BINDING } = GPUTextureUsage;

function finished(device, record) {
  const encoder = device.createCommandEncoder();
  record(encoder);
  return encoder.finish();
}

/** A texture of one texel that holds 7, and ways to record work on it. */
async function setUp(t, usage = 0) {
  const device = await deviceFor(t);
  const create = (more) =>
    device.createTexture({
      size: [1, 1],
      format: 'r32uint',
      usage: more | RENDER_ATTACHMENT | COPY_SRC | COPY_DST,
    });
  const texture = create(usage);
  const pass = (loadOp, storeOp, value = 0, view = texture) =>
    finished(device, (encoder) => {
      encoder
        .beginRenderPass({ colorAttachments: [{ view, loadOp, storeOp, clearValue: [value, 0, 0, 0] }] })
        .end();
    });
  const value = async (of = texture) => (await readTexture(of)).data[0];
  device.queue.submit([pass('clear', 'store', 7)]);
  return { device, create, texture, pass, value };
}

const ORDERS = {
  'one submission': (queue, buffers) => queue.submit(buffers),
  'separate submissions': (queue, buffers) => {
    for (const buffer of buffers) queue.submit([buffer]);
  },
};

for (const [name, submitAll] of Object.entries(ORDERS)) {
  test(`what is stored after a discard is kept, in ${name}`, async (t) => {
    const { device, texture, pass, value } = await setUp(t);
    const five = bufferWith(device, Uint32Array.of(5));
    submitAll(device.queue, [pass('load', 'discard'), pass('clear', 'store', 9)]);
    assert.equal(await value(), 9);
    const copy = finished(device, (e) => e.copyBufferToTexture({ buffer: five }, { texture }, [1, 1]));
    submitAll(device.queue, [pass('clear', 'discard', 3), copy]);
    assert.equal(await value(), 5);
  });

  test(`a copy after a discard reads zero, in ${name}`, async (t) => {
    const { device, create, texture, pass, value } = await setUp(t);
    const [before, after] = [0, 1].map(() => bufferWith(device, Uint32Array.of(1)));
    const copyTo = (buffer) =>
      finished(device, (e) => e.copyTextureToBuffer({ texture }, { buffer }, [1, 1]));
    submitAll(device.queue, [copyTo(before), pass('load', 'discard'), copyTo(after)]);
    assert.deepEqual([...(await read(device, before)), ...(await read(device, after))], [7, 0]);

    device.queue.submit([pass('clear', 'store', 7)]);
    const other = create(0);
    const copy = finished(device, (e) => e.copyTextureToTexture({ texture }, { texture: other }, [1, 1]));
    submitAll(device.queue, [pass('load', 'discard'), copy]);
    assert.equal(await value(other), 0);
  });

  test(`a shader after a discard reads zero, in ${name}`, async (t) => {
    const { device, texture, pass } = await setUp(t, TEXTURE_BINDING);
    const code = `@group(0) @binding(0) var t: texture_2d<u32>;
      @group(0) @binding(1) var<storage, read_write> out: u32;
      @compute @workgroup_size(1) fn main() { out = 100 + textureLoad(t, vec2(0), 0).r; }`;
    const pipeline = device.createComputePipeline({
      layout: 'auto',
      compute: { module: device.createShaderModule({ code }) },
    });
    const out = bufferWith(device, Uint32Array.of(1), GPUBufferUsage.STORAGE);
    const entries = [texture, out].map((resource, binding) => ({ binding, resource }));
    const load = finished(device, (encoder) => {
      const compute = encoder.beginComputePass();
      compute.setPipeline(pipeline);
      compute.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      compute.dispatchWorkgroups(1);
      compute.end();
    });
    submitAll(device.queue, [pass('load', 'discard'), load]);
    assert.deepEqual([...(await read(device, out))], [100]);
  });

  test(`a depth buffer survives frames that are recorded ahead, in ${name}`, async (t) => {
    const device = await deviceFor(t);
    const view = device.createTexture({
      size: [1, 1],
      format: 'depth32float',
      usage: RENDER_ATTACHMENT | COPY_SRC,
    });
    const pass = (depthStoreOp, depthClearValue) =>
      finished(device, (encoder) => {
        const depthStencilAttachment = { view, depthLoadOp: 'clear', depthClearValue, depthStoreOp };
        encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment }).end();
      });
    for (const depth of [0.25, 0.5, 0.75]) {
      submitAll(device.queue, [pass('discard', 1), pass('store', depth)]);
      assert.deepEqual([...(await readTexture(view)).data], [depth]);
    }
  });
}

test('a discard counts however many others follow it', async (t) => {
  const { device, create, pass, value } = await setUp(t);
  const store = pass('clear', 'store', 9);
  device.queue.submit([pass('load', 'discard')]);
  const others = Array.from({ length: 4200 }, () => create(0));
  for (const other of others) device.queue.submit([pass('clear', 'discard', 0, other)]);
  device.queue.submit([store]);
  assert.equal(await value(), 9);
});

test('a submission with a discard in it still fails whole', async (t) => {
  const { device, texture, pass, value } = await setUp(t);
  const buffer = bufferWith(device, Uint32Array.of(1));
  buffer.label = 'gone';
  const buffers = [
    pass('load', 'discard'),
    finished(device, (e) => e.copyTextureToBuffer({ texture }, { buffer }, [1, 1])),
  ];
  buffer.destroy();
  const error = await errorFrom(device, () => device.queue.submit(buffers));
  assert.match(error.message, /^GPUQueue.submit: .*"gone" has been destroyed/);
  assert.equal(await value(), 7);
});
