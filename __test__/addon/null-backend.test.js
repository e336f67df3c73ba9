'use strict';
// `backend=null`, which validates and runs nothing.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { readdirSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');
const { create, listAdapters } = require('../../index.js');
const { assertImage, readCanvas, readTexture } = require('../../testing.js');
const { reportOf } = require('../cli/kit.js');
const { bufferWith, errorFrom, folderFor, read, root, runScript, submit } = require('../helpers.js');

const NULL = { NAVIGATOR_GPU_BACKEND: 'null' };

async function nullDevice(t) {
  const adapter = await create(['backend=null']).requestAdapter();
  const device = await adapter.requestDevice({ requiredFeatures: adapter.features });
  device.pushErrorScope('validation');
  t.after(async () => {
    assert.equal((await device.popErrorScope())?.message, undefined);
    device.destroy();
    assert.equal((await device.lost).reason, 'destroyed');
  });
  return device;
}

function dispatch(device, encoder, buffer) {
  const code =
    '@group(0) @binding(0) var<storage, read_write> n: u32; @compute @workgroup_size(1) fn main() { n = 99; }';
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const group = device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: [{ binding: 0, resource: buffer }],
  });
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, group);
  pass.dispatchWorkgroups(1);
  pass.end();
}

test('the adapter has the default limits, and every feature that another has', async () => {
  const { info, features, limits } = await create(['backend=null']).requestAdapter();
  assert.deepEqual([info.device, info.vendor, info.isFallbackAdapter], ['null-backend', '', false]);
  assert.deepEqual([limits.maxBufferSize, limits.maxBindGroups, limits.maxImmediateSize], [2 ** 28, 4, 64]);
  const real = await navigator.gpu.requestAdapter();
  for (const name of [...real.features, 'shader-f16', 'texture-formats-tier2'])
    assert.ok(features.has(name), name);
});

test('it is given only to those who ask for it, and who do not ask for hardware or a fallback', async (t) => {
  const printed = t.mock.method(console, 'error', () => {});
  assert.ok((await listAdapters()).every(({ backend }) => backend !== 'null'));
  assert.equal(await create(['backend=null', 'require-hardware']).requestAdapter(), null);
  assert.match(printed.mock.calls[0].arguments[1], /backend=null runs nothing, .* require-hardware/);
  assert.equal(await create(['backend=null']).requestAdapter({ forceFallbackAdapter: true }), null);
  assert.equal(await create(['backend=', 'adapter=null']).requestAdapter(), null);
});

test('the variable chooses it, and no driver is loaded', () => {
  const script = `const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    await device.queue.onSubmittedWorkDone();
    const drivers = process.report.getReport().sharedObjects.filter((file) => /vulkan|swiftshader|d3d12/i.test(file));
    console.log(device.adapterInfo.device, drivers);`;
  const { status, stdout, stderr } = runScript(script, { env: NULL });
  assert.deepEqual([status, stdout, stderr], [0, 'null-backend []\n', '']);
});

test('writes, copies and clears of buffers take effect, however many, and no shader does', async (t) => {
  const device = await nullDevice(t);
  const [step, written] = [GPUBufferUsage.UNIFORM, GPUBufferUsage.STORAGE].map((usage) =>
    bufferWith(device, Uint32Array.of(7), usage),
  );
  const steps = bufferWith(device, new Uint32Array(300).fill(1));
  for (let i = 0; i < 300; i++) {
    device.queue.writeBuffer(step, 0, Uint32Array.of(i));
    submit(device, (encoder) => {
      encoder.copyBufferToBuffer(step, 0, steps, 4 * i, 4);
      dispatch(device, encoder, written);
    });
  }
  submit(device, (encoder) => encoder.clearBuffer(steps, 4, 4));
  assert.deepEqual(
    await read(device, steps),
    Uint32Array.from({ length: 300 }, (_, i) => (i === 1 ? 0 : i)),
  );
  assert.deepEqual(await read(device, written), Uint32Array.of(7));
});

test('textures, queries and canvases give zeros, which the helpers for tests refuse', async (t) => {
  const device = await nullDevice(t);
  const canvas = new OffscreenCanvas(4, 4);
  const context = canvas.getContext('webgpu');
  context.configure({
    device,
    format: 'rgba8unorm',
    alphaMode: 'premultiplied',
    usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC,
  });
  const texture = context.getCurrentTexture();
  const querySet = device.createQuerySet({ type: 'timestamp', count: 2 });
  const buffer = bufferWith(device, new Uint32Array(8), GPUBufferUsage.QUERY_RESOLVE);
  submit(device, (encoder) => {
    const colorAttachments = [{ view: texture, loadOp: 'clear', storeOp: 'store', clearValue: [1, 1, 1, 1] }];
    encoder
      .beginRenderPass({ colorAttachments, timestampWrites: { querySet, endOfPassWriteIndex: 0 } })
      .end();
    encoder.resolveQuerySet(querySet, 0, 2, buffer, 0);
    encoder.copyTextureToBuffer({ texture }, { buffer, offset: 16 }, [4]);
  });
  assert.deepEqual(await read(device, buffer), new Uint32Array(8));

  const folder = folderFor(t);
  const refusal = /: the device is of backend=null, which only validates/;
  await assert.rejects(readTexture(texture), refusal);
  await assert.rejects(readCanvas(canvas), refusal);
  for (const source of [texture, canvas])
    await assert.rejects(assertImage(source, join(folder, 'golden.png'), { update: true }), refusal);
  assert.deepEqual(readdirSync(folder), []);
  assert.deepEqual((await readCanvas(canvas.transferToImageBitmap())).data, new Uint8ClampedArray(64));
});

test('buffers beyond 2 GiB are out of memory, until some are destroyed', async (t) => {
  const device = await nullDevice(t);
  const buffers = [];
  const add = (size) => {
    device.pushErrorScope('out-of-memory');
    buffers.push(device.createBuffer({ size, usage: GPUBufferUsage.STORAGE }));
    return device.popErrorScope();
  };
  for (let i = 0; i < 32; i++) assert.equal(await add(2 ** 26), null);
  assert.match((await add(2 ** 26)).message, /backend=null has 2048 MiB for buffers/);
  assert.match((await errorFrom(device, () => add(2 ** 40))).message, /maxBufferSize/);
  buffers[0].destroy();
  assert.equal(await add(2 ** 26), null);
});

test('a texture that no card could hold is out of memory', async (t) => {
  const device = await nullDevice(t);
  device.pushErrorScope('out-of-memory');
  device.createTexture({ size: [8192, 8192, 256], format: 'rgba32float', usage: GPUTextureUsage.COPY_DST });
  assert.ok((await device.popErrorScope()) instanceof GPUOutOfMemoryError);
});

test('doctor fails on it, and run refuses it', async () => {
  const { code, failed } = await reportOf([], NULL);
  assert.deepEqual(
    [code, failed],
    [1, { adapter: 'backend=null only validates, and computes and draws nothing' }],
  );
  const args = [join(root, require('../../package.json').bin['navigator-gpu']), 'run', 'page.html'];
  const { status, stderr } = spawnSync(process.execPath, args, {
    env: { ...process.env, ...NULL },
    encoding: 'utf8',
  });
  assert.equal(status, 2);
  assert.match(stderr, /NAVIGATOR_GPU_BACKEND is 'null', on which every picture would be blank/);
});

test('mistakes get the messages that they get on any adapter', () => {
  const files = readdirSync(join(root, '__test__', 'error')).filter((file) => file.startsWith('messages.'));
  const env = { ...process.env, ...NULL, NODE_TEST_CONTEXT: undefined, UPDATE_SNAPSHOTS: undefined };
  for (const file of files) {
    const options = { env, encoding: 'utf8', maxBuffer: 2 ** 26 };
    const { status, stdout } = spawnSync(
      process.execPath,
      ['--test-reporter=dot', join(root, '__test__', 'error', file)],
      options,
    );
    assert.equal(status, 0, stdout);
  }
});
