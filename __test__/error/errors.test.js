'use strict';
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { test } = require('node:test');
const { deviceFor, errorFrom, runScript, submit } = require('../helpers.js');

const NEW_DEVICE = 'const device = await (await navigator.gpu.requestAdapter()).requestDevice();';
const fail = (device, label = '') => device.createBuffer({ label, size: 4, usage: 0 });
const newDevice = async () => (await navigator.gpu.requestAdapter()).requestDevice();

test('an error goes to the innermost scope of its kind, which keeps the first', async (t) => {
  const device = await deviceFor(t);
  for (const filter of ['validation', 'validation', 'out-of-memory']) device.pushErrorScope(filter);
  fail(device, 'first');
  fail(device, 'second');
  const [memory, inner, outer] = await Promise.all([1, 2, 3].map(() => device.popErrorScope()));
  assert.deepEqual([memory, outer], [null, null]);
  assert.ok(inner instanceof GPUValidationError && inner instanceof GPUError);
  assert.match(inner.message, /^GPUDevice.createBuffer: .*GPUBuffer "first"/s);
  await assert.rejects(device.popErrorScope(), { name: 'OperationError' });
});

test('an uncaptured error fires listeners and the handler once, in a later task', async () => {
  const device = await newDevice();
  assert.ok(device instanceof EventTarget);
  const calls = [];
  device.onuncapturederror = function (event) {
    calls.push(this);
    event.preventDefault();
  };
  const fired = once(device, 'uncapturederror');
  fail(device);
  for (let i = 0; i < 100; i++) await null;
  assert.equal(calls.length, 0);
  const [event] = await fired;
  await device.queue.onSubmittedWorkDone();
  assert.ok(event instanceof GPUUncapturedErrorEvent && event.error instanceof GPUValidationError);
  assert.deepEqual(calls, [device]);
  device.destroy();
});

test('an uncaptured error is printed even if the script has nothing more to do, with a cap on repeats', () => {
  const { status, stderr } = runScript(
    `${NEW_DEVICE} for (let i = 0; i < 50; i++) device.createSampler({ lodMinClamp: -1 });`,
  );
  assert.equal(status, 0);
  assert.equal(stderr.match(/^Uncaptured GPUValidationError: GPUDevice.createSampler: /gm).length, 3);
  assert.match(stderr, /will not be printed again/);
});

test('a message of several lines is printed whole, with a cap on repeats, and its label stays text', () => {
  const { stderr } = runScript(`${NEW_DEVICE}
    const encoder = device.createCommandEncoder({ label: 'a\\x1b[2J\\nb' });
    encoder.finish();
    for (let i = 0; i < 50; i++) encoder.finish();`);
  const printed = /^Uncaptured .* "a\\u\{1b\}\[2J\\nb" has already finished\n {2}fix: .*\n/gm;
  assert.equal(stderr.match(printed).length, 3);
  assert.equal(stderr.replace(printed, ''), 'This error will not be printed again.\n');
});

test('preventDefault() keeps an error off stderr', () => {
  const { stdout, stderr } = runScript(`${NEW_DEVICE}
    device.addEventListener('uncapturederror', (event) => { event.preventDefault(); console.log('heard'); });
    device.createSampler({ lodMinClamp: -1 });`);
  assert.deepEqual([stdout, stderr], ['heard\n', '']);
});

test('a message names the method, the current labels and the values', async (t) => {
  const device = await deviceFor(t);
  const source = device.createBuffer({ label: 'old_name', size: 16, usage: GPUBufferUsage.COPY_DST });
  const target = device.createBuffer({ label: 'the_target', size: 16, usage: GPUBufferUsage.COPY_DST });
  source.label = 'new_name';
  const copy = await errorFrom(device, () => {
    const encoder = device.createCommandEncoder({ label: 'copier' });
    encoder.copyBufferToBuffer(source, target);
    encoder.finish();
  });
  assert.match(copy.message, /^GPUCommandEncoder.copyBufferToBuffer: .*"new_name" lacks COPY_SRC.*"copier"/s);
  assert.doesNotMatch(copy.message, /::|MAP_WRITE|old_name/);
  const write = await errorFrom(device, () => device.queue.writeBuffer(target, 12, new Uint8Array(8)));
  assert.match(write.message, /^GPUQueue.writeBuffer: bufferOffset 12 .* 16 bytes of GPUBuffer "the_target"/);
});

test('a refused mapAsync() names itself, in its rejection and in its error', async (t) => {
  const device = await deviceFor(t);
  const create = (usage, mappedAtCreation) =>
    device.createBuffer({ label: 'b', size: 16, usage, mappedAtCreation });
  const { COPY_DST, MAP_READ } = GPUBufferUsage;
  for (const [buffer, offset, message] of [
    [create(COPY_DST), 0, /^GPUBuffer.mapAsync: the usage of GPUBuffer "b" lacks MAP_READ: it is COPY_DST$/m],
    [create(MAP_READ), 4, /^GPUBuffer.mapAsync: offset is 4, .*multiple of/],
    [create(MAP_READ, true), 0, /^GPUBuffer.mapAsync: GPUBuffer "b" is already mapped$/m],
  ]) {
    device.pushErrorScope('validation');
    const mapped = buffer.mapAsync(GPUMapMode.READ, offset);
    const error = device.popErrorScope();
    await assert.rejects(mapped, { name: 'OperationError', message });
    assert.match((await error).message, message);
  }
});

test('a pipeline that fails in the background names its own method, whatever was called since', async (t) => {
  const device = await deviceFor(t);
  const stage = { module: device.createShaderModule({ code: '' }), entryPoint: 'none' };
  const rejections = Object.entries({ Compute: { compute: stage }, Render: { vertex: stage } }).map(
    ([kind, stages]) =>
      assert.rejects(device[`create${kind}PipelineAsync`]({ label: 'p', layout: 'auto', ...stages }), {
        name: 'GPUPipelineError',
        reason: 'validation',
        message: RegExp(`^GPUDevice.create${kind}PipelineAsync: .*'none'[^]*GPU${kind}Pipeline "p"`),
      }),
  );
  device.createSampler();
  await Promise.all(rejections);
});

test("finish() names the command behind an encoder's first mistake", async (t) => {
  const device = await deviceFor(t);
  const view = device.createTexture({
    size: [1],
    format: 'r8unorm',
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
  });
  const colorAttachments = [{ view, loadOp: 'clear', storeOp: 'store' }];
  const inPass = (record) => (encoder) => {
    const pass = encoder.beginRenderPass({ label: 'p', colorAttachments });
    record(pass, encoder);
    pass.end();
  };
  const popTwice = (encoder) => {
    encoder.popDebugGroup();
    inPass((pass) => pass.popDebugGroup())(encoder);
  };
  for (const [record, cause] of [
    [popTwice, 'GPUCommandEncoder.popDebugGroup: no debug group is open'],
    [inPass((pass) => pass.popDebugGroup()), 'GPURenderPassEncoder.popDebugGroup: no debug group'],
    [
      inPass((_, encoder) => encoder.beginComputePass()),
      'GPUCommandEncoder.beginComputePass: GPURenderPassEncoder "p" has not been ended',
    ],
    [inPass((pass) => pass.draw(3)), 'GPURenderPassEncoder.draw: no pipeline is set'],
  ]) {
    const { message } = await errorFrom(device, () => submit(device, record));
    assert.match(message, RegExp(`^${cause}.*raised by GPUCommandEncoder.finish`, 's'));
  }
});

test('a message has the names of WebGPU, and not those of Rust', async (t) => {
  const device = await deviceFor(t);
  const uniform = device.createBuffer({ size: 16, usage: GPUBufferUsage.UNIFORM });
  const layout = device.createBindGroupLayout({ entries: [{ binding: 3, visibility: 4, sampler: {} }] });
  const module = device.createShaderModule({ code: '@compute @workgroup_size(512) fn main() {}' });
  const dispatchIn = (...labels) => {
    const encoder = device.createCommandEncoder();
    for (const label of labels) {
      const pass = encoder.beginComputePass({ label });
      pass.dispatchWorkgroups(1);
      pass.end();
    }
    encoder.finish();
  };
  const texture = { size: [1, 1], format: 'rgba8unorm', usage: 4, viewFormats: ['bgra8unorm-srgb'] };
  for (const [action, expected] of [
    [() => device.queue.writeBuffer(uniform, 0, new Uint8Array(4)), /lacks COPY_DST: it is UNIFORM$/m],
    [
      () => device.createBindGroup({ layout, entries: [{ binding: 3, resource: uniform }] }),
      /\(binding 3\): .* the layout takes a GPUSampler/,
    ],
    [
      () => device.createComputePipeline({ layout: 'auto', compute: { module } }),
      /512.*maxComputeInvocationsPerWorkgroup/,
    ],
    [() => device.createTexture(texture), /'bgra8unorm-srgb'.*'rgba8unorm'/],
    [() => dispatchIn('blur'), /dispatchWorkgroups\(1, 1, 1\), command 1 of GPUComputePassEncoder "blur"/],
    [() => dispatchIn('across', 'down'), /GPUComputePassEncoder "across"\n {2}in pass 1 of/],
  ]) {
    const { message } = await errorFrom(device, action);
    assert.match(message, expected);
    assert.doesNotMatch(message, /::|WGPU|Some\(/);
  }
});

test('a shader error shows its line, column and source line', async (t) => {
  const device = await deviceFor(t);
  let module;
  const error = await errorFrom(device, () => {
    module = device.createShaderModule({ label: 'broken', code: 'fn f() {\n  let x = nothing;\n}' });
  });
  assert.match(
    error.message,
    /^GPUDevice.createShaderModule: .*2:11.*let x = nothing;.*GPUShaderModule "broken"/s,
  );
  const [{ type, lineNum, linePos, offset, length }] = (await module.getCompilationInfo()).messages;
  assert.deepEqual([type, lineNum, linePos, offset, length], ['error', 2, 11, 19, 7]);
  await assert.rejects(
    device.createComputePipelineAsync({ layout: 'auto', compute: { module } }),
    (rejection) => {
      assert.ok(rejection instanceof GPUPipelineError && rejection instanceof DOMException);
      return rejection.reason === 'validation';
    },
  );
});

test("another device's object is a validation error", async (t) => {
  const [device, other] = [await deviceFor(t), await deviceFor(t)];
  const buffer = other.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST });
  const error = await errorFrom(device, () => device.queue.writeBuffer(buffer, 0, new Uint8Array(4)));
  assert.match(error.message, /GPUBuffer .* belongs to another GPUDevice/);
  const commands = other.createCommandEncoder().finish({ label: 'theirs' });
  const { message } = await errorFrom(device, () => device.queue.submit([commands]));
  assert.match(message, /^GPUQueue.submit: .*GPUCommandBuffer "theirs" belongs to another GPUDevice/);
});

test('wrong arguments throw what the specification says', async (t) => {
  const device = await deviceFor(t);
  const buffer = device.createBuffer({ size: 16, usage: GPUBufferUsage.COPY_DST });
  const texture = (more) => () =>
    device.createTexture({ size: [4, 4], format: 'r8unorm', usage: 4, ...more });
  for (const [action, name, message] of [
    [() => device.createBuffer(), 'TypeError', /createBuffer: needs 1 argument/],
    [
      () => device.createBuffer({ size: 4 }),
      'TypeError',
      /createBuffer: usage is required in a GPUBufferDescriptor/,
    ],
    [() => device.createBuffer({ size: -1, usage: 8 }), 'TypeError', /size is -1, and must be from 0 /],
    [() => device.createBuffer({ size: 2, usage: 8, mappedAtCreation: true }), 'RangeError', /multiple of 4/],
    [texture({ format: 'rgb' }), 'TypeError', /format is 'rgb', and must be a GPUTextureFormat/],
    [texture({ size: [1, 1, 1, 1] }), 'TypeError', /size has 4 items, and must have 1 to 3/],
    [texture({ format: 'bc1-rgba-unorm' }), 'TypeError', /texture-compression-bc/],
    [() => device.queue.submit([buffer]), 'TypeError', /must be a GPUCommandBuffer/],
    [
      () => device.queue.writeBuffer(buffer, 0, new Uint8Array(4), 8),
      'OperationError',
      /beyond the 4 bytes of data/,
    ],
    [() => buffer.getMappedRange(), 'OperationError', /is not mapped/],
    [() => new GPUBuffer(), 'TypeError', /Illegal constructor/],
    [
      () => GPUBuffer.prototype.unmap.call(device),
      'TypeError',
      /this is a GPUDevice, and must be a GPUBuffer/,
    ],
  ]) {
    assert.throws(action, { name, message });
  }
  await assert.rejects(buffer.mapAsync(), TypeError);
});

test('destroy() resolves lost, and the device then ignores calls without errors', async () => {
  const device = await newDevice();
  device.destroy();
  const info = await device.lost;
  assert.ok(info instanceof GPUDeviceLostInfo);
  assert.equal(info.reason, 'destroyed');
  assert.equal(await errorFrom(device, () => fail(device)), null);
  await device.queue.onSubmittedWorkDone();
});
