'use strict';
// Forms of argument that WebIDL allows and real libraries use.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { runInNewContext } = require('node:vm');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

test('an enum is converted through ToString', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: [['depth-clip-control']] });
  assert.ok(device.features.has('depth-clip-control'));
  const format = { toString: () => 'r8unorm' };
  assert.equal(
    device.createTexture({ size: [1], format, usage: GPUTextureUsage.COPY_DST }).format,
    'r8unorm',
  );
});

test("an adapter's limits and features can be listed and asked for as they are", async () => {
  const adapter = await navigator.gpu.requestAdapter();
  const requiredLimits = {};
  for (const name in adapter.limits) requiredLimits[name] = adapter.limits[name];
  assert.ok(Object.keys(requiredLimits).length >= 36);
  assert.ok(Object.values(requiredLimits).every(Number.isSafeInteger));
  const features = [];
  adapter.features.forEach((value, key, set) => {
    assert.ok(value === key && set === adapter.features);
    features.push(value);
  });
  assert.ok(features.includes('core-features-and-limits'));

  const { description } = adapter.info;
  const device = await adapter.requestDevice({ requiredFeatures: adapter.features, requiredLimits });
  assert.deepEqual([...device.features].sort(), features.sort());
  for (const name in device.limits) assert.equal(device.limits[name], requiredLimits[name], name);
  assert.deepEqual([adapter.info.description, device.adapterInfo.description], [description, description]);
  device.destroy();
});

test('writeBuffer takes every kind of buffer source', async (t) => {
  const device = await deviceFor(t);
  // The larger size does not fit a batch, and takes another path.
  for (const count of [2, 8192]) {
    const words = Uint32Array.from({ length: count + 4 }, (_, index) => index);
    const shared = new Uint32Array(new SharedArrayBuffer(words.byteLength));
    shared.set(words);
    const foreign = runInNewContext('Uint32Array.from(words)', { words });
    const bytes = count * 4;
    const forms = {
      subarray: [words.subarray(1), 1, count],
      DataView: [new DataView(words.buffer, 4), 4, bytes],
      ArrayBuffer: [words.buffer, 8, bytes],
      SharedArrayBuffer: [shared.buffer, 8, bytes],
      'shared view': [shared.subarray(2, 2 + count)],
      'foreign view': [foreign, 2, count],
      'foreign buffer': [foreign.buffer, 8, bytes],
    };
    for (const [name, form] of Object.entries(forms)) {
      const buffer = bufferWith(device, new Uint32Array(count));
      device.queue.writeBuffer(buffer, 0, ...form);
      assert.deepEqual(await read(device, buffer), words.slice(2, 2 + count), name);
    }
  }
});

test('dynamic offsets come from a range of a subarray, and constants are named by id', async (t) => {
  const device = await deviceFor(t);
  const code = `@id(0) override value: u32;
    @group(0) @binding(0) var<storage, read_write> out: u32;
    @compute @workgroup_size(1) fn main() { out = value; }`;
  const layout = device.createBindGroupLayout({
    entries: [
      { binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage', hasDynamicOffset: true } },
    ],
  });
  const pipeline = device.createComputePipeline({
    layout: device.createPipelineLayout({ bindGroupLayouts: new Set([layout]) }),
    compute: { module: device.createShaderModule({ code }), constants: { 0: 4 } },
  });
  const buffer = bufferWith(device, new Uint32Array(129), GPUBufferUsage.STORAGE);
  const group = device.createBindGroup({ layout, entries: [{ binding: 0, resource: { buffer, size: 4 } }] });
  const offsets = Uint32Array.of(0, 256, 512).subarray(1);
  submit(device, (encoder) => {
    const pass = encoder.beginComputePass();
    assert.throws(() => pass.setBindGroup(0, group, offsets, 2, 1), RangeError);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group, offsets, 1, 1);
    pass.dispatchWorkgroups(1);
    pass.end();
  });
  const values = await read(device, buffer);
  assert.deepEqual([values[0], values[64], values[128]], [0, 0, 4]);
});

test('a vertex buffer size of 0 binds nothing, and none binds the rest', async (t) => {
  const device = await deviceFor(t);
  const code = '@vertex fn main(@location(0) at: vec4f) -> @builtin(position) vec4f { return at; }';
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: {
      module: device.createShaderModule({ code }),
      buffers: [{ arrayStride: 16, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x4' }] }],
    },
    depthStencil: { format: 'stencil8' },
  });
  const buffer = device.createBuffer({ size: 48, usage: GPUBufferUsage.VERTEX });
  const draw = (size) =>
    errorFrom(device, () => {
      const encoder = device.createRenderBundleEncoder({ colorFormats: [], depthStencilFormat: 'stencil8' });
      encoder.setPipeline(pipeline);
      encoder.setVertexBuffer(0, buffer, undefined, size);
      encoder.draw(3);
      encoder.finish();
    });
  assert.equal(await draw(undefined), null);
  assert.ok((await draw(0)) instanceof GPUValidationError);
});

test('undefined members take their defaults, and unknown ones are ignored', async (t) => {
  const device = await deviceFor(t, { requiredLimits: { maxBindGroups: undefined }, toggles: 1 });
  const texture = device.createTexture({
    label: undefined,
    size: { width: 2, height: undefined, depth: 9 },
    format: 'r8unorm',
    usage: GPUTextureUsage.TEXTURE_BINDING,
    sampleCount: undefined,
    viewFormats: undefined,
    colour: Symbol('unknown'),
  });
  const { label, width, height, depthOrArrayLayers, sampleCount } = texture;
  assert.deepEqual([label, width, height, depthOrArrayLayers, sampleCount], ['', 2, 1, 1, 1]);
});

test('a dictionary is read through getters, and any iterable is a sequence', async (t) => {
  const device = await deviceFor(t);
  const sizeOf = (size) => {
    const texture = device.createTexture({ size, format: 'r8unorm', usage: GPUTextureUsage.COPY_DST });
    return [texture.width, texture.height, texture.depthOrArrayLayers];
  };
  const model = device.createTexture({ size: [2, 3, 4], format: 'r8unorm', usage: GPUTextureUsage.COPY_DST });
  for (const size of [model, new Set([2, 3, 4]), Uint8Array.of(2, 3, 4), [2, 3, 4].values()]) {
    assert.deepEqual(sizeOf(size), [2, 3, 4]);
  }
});

test('compilation messages count UTF-16 units, and CRLF as one line break', async (t) => {
  const device = await deviceFor(t);
  const code = '// é\r\n\r\n/* 😀 */ const x = größe;';
  let module;
  assert.ok(await errorFrom(device, () => (module = device.createShaderModule({ code }))));
  const [{ lineNum, linePos, offset, length }] = (await module.getCompilationInfo()).messages;
  assert.deepEqual([lineNum, linePos, code.slice(offset, offset + length)], [3, 20, 'größe']);
});

test("an error of the script's own getter passes through the conversions as it is", async (t) => {
  const device = await deviceFor(t);
  const own = new TypeError('mine');
  const entry = {
    get binding() {
      throw own;
    },
  };
  assert.throws(
    () => device.createBindGroupLayout({ entries: [entry] }),
    (error) => error === own && error.message === 'mine',
  );
});

test("the words for a wrong value run none of the script's code", async (t) => {
  const device = await deviceFor(t);
  const traps = [];
  const watched = new Proxy({}, new Proxy({}, { get: (_, trap) => void traps.push(trap) }));
  assert.throws(() => device.queue.submit([watched]), { message: /commandBuffers\[0\] is a proxy/ });
  assert.throws(() => GPUBuffer.prototype.unmap.call(watched), { message: /this is a proxy/ });
  assert.deepEqual(traps, []);
  // WebIDL reads label, mappedAtCreation and size.
  assert.throws(() => device.createBuffer(watched), { message: /size is required/ });
  assert.deepEqual(traps, ['get', 'get', 'get']);
});
