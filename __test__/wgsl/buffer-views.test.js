'use strict';
// The language extension `buffer_view`.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read } = require('../helpers.js');
const { checkPrograms } = require('./buffer-programs.js');
const { OUT, drawn, main, pipelineFor, words } = require('./run.js');

const DATA = '@group(0) @binding(1) var<storage, read_write> data: buffer;';
const counting = (length) => Uint32Array.from({ length }, (_, at) => at);

test('generated programs of views agree with their model', async (t) => {
  assert.ok(navigator.gpu.wgslLanguageFeatures.has('buffer_view'));
  await checkPrograms(await deviceFor(t));
});

test('a view or an index that is out of range stays within the binding', async (t) => {
  const device = await deviceFor(t);
  const buffer = bufferWith(device, counting(192), GPUBufferUsage.STORAGE);
  const body = `
    let far = out[0] + 0xfffffff0;
    *bufferView<vec4u>(&data, far) = vec4(1000);
    *bufferView<vec4u>(&data, i32(far)) = vec4(1000);
    *bufferView<vec4u>(&data, out[0] + 16) = vec4(1000);
    bufferView<array<u32, 2>>(&data, 8)[far] = 1000;
    let all = bufferArrayView<array<u32>>(&data, 4, far);
    all[99] = 1000;
    out[0] = bufferLength(&data);
    out[1] = arrayLength(all);
    out[2] = arrayLength(bufferArrayView<array<u32>>(&data, far, far & 3));
    out[3] = all[far];`;
  const resources = [{ buffer, offset: 256, size: 24 }];
  assert.deepEqual(await words(device, main(body, DATA), 4, { resources }), [24, 5, 1, 1000]);
  const expected = counting(192);
  expected.set([1000, 1000, 1000, 1000, 68, 1000], 64);
  assert.deepEqual(await read(device, buffer), expected);
});

test('the minimum binding size is that of the largest type that the entry point sees', async (t) => {
  const device = await deviceFor(t);
  const declarations = `${DATA}
    struct List { count: vec4u, first: u32, items: array<u32> }
    fn see(p: ptr<storage, buffer, read_write>) { _ = bufferView<List>(p, 64); }
    fn unused() { _ = bufferView<mat4x4f>(&data, 0); }`;
  const pipeline = await pipelineFor(
    device,
    main('_ = bufferView<u32>(&data, 0); see(&data);', declarations),
  );
  const buffer = device.createBuffer({ size: 64, usage: GPUBufferUsage.STORAGE });
  const bind = (size) =>
    errorFrom(device, () => {
      const entries = [{ binding: 1, resource: { buffer, size } }];
      device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    });
  assert.equal(await bind(24), null);
  assert.match((await bind(20)).message, /20.*24/);
});

test('overrides that size a buffer or place a view are checked for each pipeline', async (t) => {
  const device = await deviceFor(t);
  const declarations = `override bytes = 16; override offset = 0; var<workgroup> tile: buffer<bytes>;
    fn count(p: ptr<workgroup, buffer>) -> u32 { return arrayLength(bufferView<array<vec2u>>(p, offset)); }`;
  const code = main('out[0] = count(&tile);', declarations);
  assert.deepEqual(await words(device, code, 1, { constants: { bytes: 44, offset: 8 } }), [4]);
  for (const [constants, message] of [
    [{ bytes: 0 }, /must be positive/],
    [{ bytes: 18 }, /multiple of 4 bytes, and is 18/],
    [{ bytes: 4 }, /needs a buffer of 8 bytes, and this one has 4.*'bytes' is 4/s],
    [{ bytes: 1 << 20 }, /maxComputeWorkgroupStorageSize/],
    [{ offset: 4 }, /multiple of 8/],
    [{ offset: -8 }, /must not be negative/],
    [{ offset: 16 }, /needs a buffer of 24 bytes, and this one has 16/],
  ]) {
    await assert.rejects(pipelineFor(device, code, constants), { name: 'GPUPipelineError', message });
  }
});

test('invocations share a workgroup buffer as different types', async (t) => {
  const code = `${OUT} var<workgroup> tile: buffer<272>;
    @compute @workgroup_size(64) fn main(@builtin(local_invocation_index) i: u32) {
      bufferView<array<f32>>(&tile, 16)[i] += f32(i);
      if i == 63 { bufferView<vec2u>(&tile, 0).yx = vec2(5, 7); }
      let head = workgroupUniformLoad(bufferView<vec2u>(&tile, 0));
      out[i] = u32(bufferView<array<vec4f, 16>>(&tile, 16)[15 - i / 4][3 - i % 4]) * head.x + head.y;
    }`;
  const expected = Array.from({ length: 64 }, (_, i) => (63 - i) * 7 + 5);
  assert.deepEqual(await words(await deviceFor(t), code, 64), expected);
});

test('a large array is copied whole between views and variables', async (t) => {
  const device = await deviceFor(t);
  const buffer = bufferWith(device, counting(1200), GPUBufferUsage.STORAGE);
  const body = `
    var copy = *bufferView<array<u32, 600>>(&data, 0);
    copy[out[0] + 7] = 9999;
    *bufferView<array<u32, 600>>(&data, 2400) = copy;
    *bufferView<array<u32, 600>>(&data, 0) = array<u32, 600>();`;
  await words(device, main(body, DATA), 1, { resources: [buffer] });
  assert.deepEqual(
    [...(await read(device, buffer))],
    [...new Uint32Array(600), ...counting(600).with(7, 9999)],
  );
});

test('a whole view is read before one that overlaps it is written', async (t) => {
  const device = await deviceFor(t);
  const buffer = bufferWith(device, counting(601), GPUBufferUsage.STORAGE);
  const body = 'out[0] = 1; *bufferView<array<u32, 600>>(&data, 4) = *bufferView<array<u32, 600>>(&data, 0);';
  await words(device, main(body, DATA), 1, { resources: [buffer] });
  assert.deepEqual([...(await read(device, buffer))], [0, ...counting(600)]);
});

test('a discarded fragment writes nothing through a view', async (t) => {
  const device = await deviceFor(t);
  const code = `@group(0) @binding(0) var<storage, read_write> out: buffer;
    @vertex fn place(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
      return vec4(vec2(f32(i & 1), f32(i >> 1)) * 4 - 1, 0, 1);
    }
    @fragment fn paint(@builtin(position) at: vec4f) -> @location(0) u32 {
      if at.x < 1 { discard; }
      bufferView<array<u32>>(&out, 0)[u32(at.y) * 2 + u32(at.x)] = 7;
      return u32(dpdx(at.x));
    }`;
  const found = await drawn(device, device.createShaderModule({ code }), 2);
  assert.deepEqual(found, { out: [0, 7, 0, 7], pixels: [0, 1] });
});
