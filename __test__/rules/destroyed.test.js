'use strict';
// Using a destroyed resource is valid until the work is submitted.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor, errorFrom } = require('../helpers.js');

function destroyedTexture(device) {
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT;
  const texture = device.createTexture({ label: 'gone', size: [1], format: 'rgba8unorm', usage });
  texture.destroy();
  return texture;
}

async function assertFailsAtSubmit(device, record) {
  const encoder = device.createCommandEncoder();
  record(encoder);
  const commands = encoder.finish();
  const error = await errorFrom(device, () => device.queue.submit([commands]));
  assert.match(error.message, /^GPUQueue.submit: .*"gone" has been destroyed/);
}

function bind(device, kind, resource) {
  const entries = [{ binding: 0, visibility: GPUShaderStage.COMPUTE, [kind]: {} }];
  const layout = device.createBindGroupLayout({ entries });
  const group = device.createBindGroup({ layout, entries: [{ binding: 0, resource }] });
  return (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setBindGroup(0, group);
    pass.end();
  };
}

test('a view of a destroyed texture is validated as usual, and fails at submit()', async (t) => {
  const device = await deviceFor(t);
  const texture = destroyedTexture(device);
  assert.match((await errorFrom(device, () => texture.createView({ baseMipLevel: 1 }))).message, /mip/i);
  const colorAttachments = [{ view: texture.createView(), loadOp: 'clear', storeOp: 'store' }];
  await assertFailsAtSubmit(device, (encoder) => encoder.beginRenderPass({ colorAttachments }).end());
});

test('a bind group of a destroyed texture fails at submit()', async (t) => {
  const device = await deviceFor(t);
  await assertFailsAtSubmit(device, bind(device, 'texture', destroyedTexture(device).createView()));
  await assertFailsAtSubmit(device, bind(device, 'texture', destroyedTexture(device)));
});

test('a bind group of a destroyed buffer is validated as usual, and fails at submit()', async (t) => {
  const device = await deviceFor(t);
  const buffer = device.createBuffer({ label: 'gone', size: 16, usage: GPUBufferUsage.UNIFORM });
  buffer.destroy();
  assert.ok(await errorFrom(device, () => bind(device, 'buffer', { buffer, size: 32 })));
  await assertFailsAtSubmit(device, bind(device, 'buffer', buffer));
});

test('a copy of no texels cannot be submitted once its texture or buffer is destroyed', async (t) => {
  const device = await deviceFor(t);
  const copies = {
    copyBufferToTexture: ['buffer', 'texture'],
    copyTextureToBuffer: ['texture', 'buffer'],
    copyTextureToTexture: ['texture', 'texture'],
  };
  const create = {
    buffer: () => device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST }),
    texture: () =>
      device.createTexture({
        size: [1],
        format: 'r8unorm',
        usage: GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST,
      }),
  };
  for (const [method, kinds] of Object.entries(copies)) {
    for (const destroyed of [undefined, 0, 1]) {
      const resources = kinds.map((kind) => create[kind]());
      const encoder = device.createCommandEncoder();
      encoder[method](...kinds.map((kind, i) => ({ [kind]: resources[i] })), [0]);
      const commands = encoder.finish();
      resources[destroyed]?.destroy();
      const error = await errorFrom(device, () => device.queue.submit([commands]));
      assert.match(error?.message ?? 'valid', destroyed === undefined ? /^valid$/ : /has been destroyed/);
    }
  }
});

test('a destroyed resource that a pass sets and does not draw with fails at submit(), whatever follows', async (t) => {
  const device = await deviceFor(t);
  const { COPY_DST, COPY_SRC, INDEX, STORAGE, VERTEX } = GPUBufferUsage;
  const { RENDER_ATTACHMENT, STORAGE_BINDING, TEXTURE_BINDING } = GPUTextureUsage;
  const format = 'r32uint';
  const view = device.createTexture({ size: [1], format, usage: RENDER_ATTACHMENT });
  const spare = device.createBuffer({ size: 16, usage: COPY_DST | COPY_SRC });
  const inPass = (set) => (encoder, resource) => {
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    set(pass, resource);
    pass.end();
  };
  const inBundle = (set) =>
    inPass((pass, resource) => {
      const bundler = device.createRenderBundleEncoder({ colorFormats: [format] });
      set(bundler, resource);
      pass.executeBundles([bundler.finish()]);
    });
  const bound = (entry) => (pass, resource) => {
    const entries = [{ binding: 0, visibility: GPUShaderStage.FRAGMENT, ...entry }];
    const layout = device.createBindGroupLayout({ entries });
    pass.setBindGroup(0, device.createBindGroup({ layout, entries: [{ binding: 0, resource }] }));
  };
  const kinds = [
    {
      create: () =>
        device.createBuffer({
          label: 'gone',
          size: 16,
          usage: COPY_DST | COPY_SRC | INDEX | STORAGE | VERTEX,
        }),
      sets: [
        (pass, buffer) => pass.setVertexBuffer(0, buffer),
        (pass, buffer) => pass.setIndexBuffer(buffer, 'uint32'),
        bound({ buffer: { type: 'storage' } }),
      ],
      copies: [
        (encoder, buffer) => encoder.clearBuffer(buffer, 16),
        (encoder, buffer) => encoder.copyBufferToBuffer(buffer, spare, 0),
      ],
    },
    {
      create: () => {
        const usage = GPUTextureUsage.COPY_SRC | STORAGE_BINDING | TEXTURE_BINDING;
        return device.createTexture({ label: 'gone', size: [1], format, usage });
      },
      sets: [bound({ texture: { sampleType: 'uint' } }), bound({ storageTexture: { format } })],
      copies: [(encoder, texture) => encoder.copyTextureToBuffer({ texture }, { buffer: spare }, [0])],
    },
  ];
  for (const { create, sets, copies } of kinds) {
    const passes = [...sets.map(inPass), ...sets.map(inBundle)];
    for (const first of passes) {
      for (const second of [...passes, ...copies]) {
        const resource = create();
        await assertFailsAtSubmit(device, (encoder) => {
          first(encoder, resource);
          second(encoder, resource);
          resource.destroy();
        });
      }
    }
  }
  // A later mistake is still found by finish().
  const [encoder, buffer] = [device.createCommandEncoder(), kinds[0].create()];
  inPass(kinds[0].sets[0])(encoder, buffer);
  encoder.clearBuffer(spare, 2);
  buffer.destroy();
  assert.match((await errorFrom(device, () => encoder.finish())).message, /clearBuffer: offset/);
});
