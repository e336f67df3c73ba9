'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const kit = require('./kit.js');

const { api, deviceFor, errorFrom } = kit;

test("each listed adapter's flag gives that adapter, in a worker too", async () => {
  const adapters = await api.listAdapters();
  assert.ok(adapters.length > 0);
  const describe = async ({ api, assertWorks }, flags) => {
    const adapter = await api.create(flags).requestAdapter();
    await assertWorks(await adapter.requestDevice());
    return adapter.info.description;
  };
  for (const { name, backend, driver, flag } of adapters) {
    // The environment may have chosen another back end.
    const flags = [flag, `backend=${backend}`];
    assert.equal(await kit.resultOf(kit.inWorker(describe, flags)), `${name}, ${driver}`);
  }
});

test('a flag beyond the list gives no adapter, and says which exist', async (t) => {
  const printed = t.mock.method(console, 'error', () => {});
  assert.equal(await api.create(['adapter=#99']).requestAdapter(), null);
  assert.match(printed.mock.calls[0].arguments[1], /no adapter matches .*adapter=#99. These exist/);
});

test('statistics count objects and bytes until they are destroyed or used up', async (t) => {
  const device = await deviceFor(t);
  const counts = () => {
    const { objects, bufferBytes, textureBytes } = api.statistics(device);
    return { objects, bufferBytes, textureBytes };
  };
  const buffers = [100, 4000].map((size) => device.createBuffer({ size, usage: GPUBufferUsage.COPY_DST }));
  const texture = device.createTexture({
    size: [8, 8],
    format: 'rgba8unorm',
    usage: GPUTextureUsage.COPY_DST,
  });
  const commands = device.createCommandEncoder().finish();
  assert.deepEqual(counts(), {
    objects: { GPUBuffer: 2, GPUTexture: 1, GPUCommandBuffer: 1 },
    bufferBytes: 4100,
    textureBytes: 256,
  });
  device.queue.submit([commands]);
  buffers[1].destroy();
  texture.destroy();
  assert.deepEqual(counts(), { objects: { GPUBuffer: 1 }, bufferBytes: 100, textureBytes: 0 });
  device.destroy();
  await device.lost;
  assert.deepEqual([api.statistics(device).lost, counts().objects], [true, {}]);
  assert.throws(() => api.statistics({}), /device is an object, and must be a GPUDevice/);
});

test('with call sites on, each error ends with the stack of the call behind it', async (t) => {
  const { stackTraceLimit } = Error;
  const plain = await deviceFor(t);
  api.captureCallSites();
  const device = await deviceFor(t).finally(() => api.captureCallSites(false));
  const assertCalledBy = ({ message }, name) =>
    assert.match(message.split('\n    at ')[1], RegExp(`^${name} .*operator\\.test\\.js:\\d+`));

  const makeBadBuffer = (on) => on.createBuffer({ size: 4, usage: 0 });
  assertCalledBy(await errorFrom(device, () => makeBadBuffer(device)), 'makeBadBuffer');
  assert.doesNotMatch((await errorFrom(plain, () => makeBadBuffer(plain))).message, /\n {4}at /);

  // The error is raised by finish(), and names the command that caused it.
  const popTooMany = (encoder) => encoder.popDebugGroup();
  assertCalledBy(await errorFrom(device, () => kit.submit(device, popTooMany)), 'popTooMany');

  const module = device.createShaderModule({ code: kit.shader() });
  const compileBadly = () =>
    device.createComputePipelineAsync({ layout: 'auto', compute: { module, entryPoint: 'none' } });
  assertCalledBy(await compileBadly().catch((error) => error), 'compileBadly');

  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST });
  const writeTooMuch = () => device.queue.writeBuffer(buffer, 0, new Uint8Array(8));
  assertCalledBy(await errorFrom(device, writeTooMuch), 'writeTooMuch');

  const mapBadly = () => buffer.mapAsync(GPUMapMode.READ);
  device.pushErrorScope('validation');
  assertCalledBy(await mapBadly().catch((error) => error), 'mapBadly');
  assertCalledBy(await device.popErrorScope(), 'mapBadly');

  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  const popInPass = () => pass.popDebugGroup();
  popInPass();
  pass.end();
  assertCalledBy(await errorFrom(device, () => encoder.finish()), 'popInPass');

  const finishAgain = () => encoder.finish();
  assertCalledBy(await errorFrom(device, finishAgain), 'finishAgain');

  await kit.assertWorks(device);
  assert.equal(Error.stackTraceLimit, stackTraceLimit);
});

test('NAVIGATOR_GPU_CALL_SITES turns call sites on for printed errors', async () => {
  const subject = async function blamed(kit) {
    (await kit.newDevice()).createBuffer({ size: 4, usage: 0 });
  };
  const { stderr } = await kit.start(subject, undefined, { env: { NAVIGATOR_GPU_CALL_SITES: '1' } }).ended;
  assert.match(stderr, /Uncaptured GPUValidationError: .*(\n {2}\S.*)*\n {4}at blamed /);
});
