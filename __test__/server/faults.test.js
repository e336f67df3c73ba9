'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const kit = require('./kit.js');

const { assertWorks, deviceFor, inChild, newDevice, outcomes, start } = kit;

for (const [cause, panic, message] of [
  ['a lost device', false, /lost/i],
  ['a panic on the device thread', true, /internal error in navigator-gpu: an injected fault/],
]) {
  test(`${cause} resolves \`lost\`, settles every promise and leaves other devices working`, async (t) => {
    const [device, other] = [await newDevice(), await deviceFor(t)];
    const buffer = kit.readback(device);
    const descriptor = kit.pipelineDescriptor(device, kit.shader());
    const ask = () => {
      device.pushErrorScope('validation');
      return outcomes([
        buffer.mapAsync(GPUMapMode.READ),
        device.queue.onSubmittedWorkDone(),
        device.createComputePipelineAsync(descriptor),
        descriptor.compute.module.getCompilationInfo(),
        device.popErrorScope(),
      ]);
    };
    const expected = ['AbortError', ...Array(4).fill('fulfilled')];
    // The fault reaches the device's thread first, as the commands wait for the script to yield.
    const pending = ask();
    kit.lose(device, { panic });
    assert.deepEqual(await pending, expected);
    const info = await device.lost;
    assert.equal(info.reason, 'unknown');
    assert.match(info.message, message);
    assert.deepEqual(await ask(), expected);
    device.queue.writeBuffer(buffer, 0, new Uint8Array(100 * kit.MiB));

    await assertWorks(other);
    await assertWorks(await deviceFor(t));
  });
}

test('no fault can be injected unless the environment allows it', async () => {
  const refusal = await inChild(async (kit) => {
    delete process.env.NAVIGATOR_GPU_TEST_FAULTS;
    const device = await kit.newDevice();
    let message;
    try {
      kit.lose(device, { panic: true });
    } catch (error) {
      message = error.message;
    }
    await kit.assertWorks(device);
    return message;
  });
  assert.equal(refusal, 'faults are injected only with NAVIGATOR_GPU_TEST_FAULTS=1');
});

test('absurd input is refused, under a cap on memory, and the device goes on', async () => {
  const results = await inChild(async (kit) => {
    const device = await kit.newDevice();
    await kit.assertWorks(device);
    // Only Linux can lower the limit of a running process.
    if (process.platform === 'linux') kit.capMemory(2048);
    const [most, most32] = [Number.MAX_SAFE_INTEGER, 2 ** 32 - 1];
    const buffer = kit.bufferWith(device, new Uint8Array(16));
    const texture = device.createTexture({
      size: [4, 4],
      format: 'r8unorm',
      usage: GPUTextureUsage.COPY_DST,
    });
    const module = device.createShaderModule({ code: kit.shader() });
    const endless = function* (item) {
      for (;;) yield item;
    };
    const many = (item) => Array(2 ** 20).fill(item);
    const attributes = many({ format: 'float32', offset: 0, shaderLocation: 0 });
    const newBuffer = (more) => device.createBuffer({ size: 4, usage: GPUBufferUsage.STORAGE, ...more });
    const compile = (code) => device.createShaderModule({ code });
    const attempts = {
      'TypeError: size 2^53': () => newBuffer({ size: most + 1 }),
      'GPUValidationError: size 2^53 - 1': () => newBuffer({ size: most }),
      'RangeError: mapping 2^53 - 4 bytes': () => newBuffer({ size: most - 3, mappedAtCreation: true }),
      'GPUValidationError: a texture of 2^96 texels': () =>
        device.createTexture({
          size: [most32, most32, most32],
          format: 'r8unorm',
          usage: 2,
          mipLevelCount: most32,
        }),
      'GPUValidationError: a write at 2^53 - 4': () =>
        device.queue.writeBuffer(buffer, most - 3, new Uint8Array(8)),
      'GPUValidationError: a write of 2^96 texels': () =>
        device.queue.writeTexture(
          { texture },
          new Uint8Array(8),
          { bytesPerRow: most32, rowsPerImage: most32 },
          [most32, most32, most32],
        ),
      'GPUValidationError: a copy of 2^53 - 4 bytes': () =>
        kit.submit(device, (encoder) => encoder.clearBuffer(buffer, most - 3, most - 3)),
      'GPUValidationError: 2^32 queries': () => device.createQuerySet({ type: 'occlusion', count: most32 }),
      'GPUValidationError: 2^27 dynamic offsets': () =>
        kit.submit(device, (encoder) => {
          const pass = encoder.beginComputePass();
          pass.setBindGroup(0, null, new Uint32Array(2 ** 27), 0, 2 ** 27);
          pass.end();
        }),
      'TypeError: an endless iterable': () =>
        device.createPipelineLayout({ bindGroupLayouts: endless(null) }),
      'TypeError: a sparse array': () => device.createPipelineLayout({ bindGroupLayouts: Array(most32) }),
      'TypeError: 2^40 nested items': () =>
        device.createRenderPipeline({
          layout: 'auto',
          vertex: { module, buffers: many({ arrayStride: 4, attributes }) },
        }),
      'GPUValidationError: 2^20 layouts': () => device.createPipelineLayout({ bindGroupLayouts: many(null) }),
      'TypeError: a shader of 2^27 characters': () => compile(' '.repeat(2 ** 27)),
      'GPUValidationError: a shader of 2^24 characters': () => compile('@'.repeat(2 ** 24)),
      'GPUValidationError: a shader nested 2^20 deep': () => compile(`const x = ${'('.repeat(2 ** 20)}`),
      'TypeError: a label of 2^27 characters': () => newBuffer({ label: 'x'.repeat(2 ** 27) }),
      'GPUValidationError: a label of 2^24 characters': () =>
        newBuffer({ label: 'x'.repeat(2 ** 24), usage: 0 }),
      'GPUValidationError: an entry point of 2^22 characters': () =>
        device.createComputePipeline({
          layout: 'auto',
          compute: { module, entryPoint: 'x'.repeat(2 ** 22) },
        }),
    };
    const results = [];
    for (const [name, attempt] of Object.entries(attempts)) {
      let thrown;
      const raised = await kit.errorFrom(device, () => {
        try {
          attempt();
        } catch (error) {
          thrown = error;
        }
      });
      const error = thrown ?? raised;
      results.push({ name, refusal: error?.constructor.name, length: error?.message.length });
    }
    kit.assert.throws(() => {
      for (;;) device.pushErrorScope('internal');
    }, /1048576 error scopes are open/);
    await kit.assertWorks(device);
    return results;
  });
  for (const { name, refusal, length } of results) {
    assert.equal(refusal, name.split(':')[0], name);
    assert.ok(length < 20_000, `${name}: a message of ${length} characters`);
  }
});

test('labels, names and shaders that are printed stay text', async () => {
  const { status, stderr } = await start(async (kit) => {
    const device = await kit.newDevice();
    const label = 'A\u001b[2J\u009b\r\u0007\u0001\u0002%s\nB';
    device.createBuffer({ label, size: 4, usage: 0 });
    const encoder = device.createCommandEncoder({ label });
    encoder.finish();
    encoder.finish();
    device.createShaderModule({ code: `fn \u001b[31m() {}` });
    const module = device.createShaderModule({ code: kit.shader() });
    device.createComputePipeline({ layout: 'auto', compute: { module, entryPoint: label } });
    await device.queue.onSubmittedWorkDone();
    device.createBuffer({ label, size: 4, usage: 1 }).getMappedRange();
  }).ended;
  assert.equal(status, 1);
  assert.equal(stderr.match(/^Uncaptured GPUValidationError/gm).length, 4);
  assert.match(stderr, /GPUBuffer "A\\u\{1b\}\[2J\\u\{9b\}\\r.*%s\\nB"/);
  assert.match(stderr, /GPUBuffer.getMappedRange: GPUBuffer "A\\u/);
  // On Windows, Node ends the lines of an uncaught exception with CRLF.
  assert.doesNotMatch(stderr, /(?!\r?\n)\p{Cc}/u);
});
