'use strict';
// Values keep their parts in order between address spaces, whose layouts differ in what a driver is given.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');
const { deviceWithAllFeatures, main, pipelineFor, words } = require('./run.js');

const { STORAGE, UNIFORM } = GPUBufferUsage;

const upTo = (length) => Array.from({ length }, (_, i) => i);

/** The bits of a whole number from 1 to 2,047, as an f16. */
function half(number) {
  const exponent = Math.floor(Math.log2(number));
  return ((exponent + 15) << 10) | ((number << (10 - exponent)) & 0x3ff);
}

/** For each floating-point type that `device` has: its directive, its size, and data that counts from 1. */
function floatTypes(device) {
  const f32 = {
    type: 'f32',
    enable: '',
    bytes: 4,
    counting: (n) => Float32Array.from(upTo(n), (i) => i + 1),
  };
  const counting = (n) => Uint16Array.from(upTo(n), (i) => half(i + 1));
  return device.features.has('shader-f16')
    ? [f32, { type: 'f16', enable: 'enable f16;', bytes: 2, counting }]
    : [f32];
}

test('a structure goes whole from buffers through the other address spaces and back', async (t) => {
  const declarations = `
    struct Inner { a: u32, @align(16) m: mat2x2f }
    struct Outer { v: vec3u, list: array<Inner, 2> }
    struct Results { count: u32, items: array<Outer> }
    @group(0) @binding(1) var<uniform> given: Outer;
    @group(0) @binding(2) var<storage, read_write> results: Results;
    var<private> own: Outer;
    var<workgroup> grouped: Outer;`;
  const body = `
    own = given;
    own.list[out[0]].a += 100;
    results.items[0] = own;
    grouped = results.items[0];
    var local = grouped.list;
    local[out[0] + 1].a += 200;
    results.items[1].list = local;
    results.items[1].list[0] = given.list[1];
    out[0] = arrayLength(&results.items);`;
  const device = await deviceFor(t);
  // These are the bits of ordinary floats, which no driver flushes.
  const given = Uint32Array.from(upTo(20), (i) => 0x4000_0000 + i);
  const results = bufferWith(device, new Uint32Array(4 + 2 * 20), STORAGE);
  const resources = [bufferWith(device, given, UNIFORM), results];
  assert.deepEqual(await words(device, main(body, declarations), 1, { resources }), [2]);

  const all = await read(device, results);
  const inner = (data, at) => [data[at], ...data.slice(at + 4, at + 8)];
  const raised = ([a, ...m], by) => [a + by, ...m];
  assert.deepEqual(all.slice(4, 7), given.slice(0, 3));
  assert.deepEqual(
    [8, 16, 28, 36].map((at) => inner(all, at)),
    [raised(inner(given, 4), 100), inner(given, 12), inner(given, 12), raised(inner(given, 12), 200)],
  );
});

test('matrices of each shape and type are read from a uniform buffer of their exact size', async (t) => {
  const device = await deviceWithAllFeatures(t);
  for (const { type, enable, bytes, counting } of floatTypes(device)) {
    for (const [columns, rows] of [
      [2, 2],
      [3, 2],
      [2, 3],
      [3, 3],
      [3, 4],
      [4, 4],
    ]) {
      const matrix = `mat${columns}x${rows}<${type}>`;
      const stride = rows === 2 ? 2 : 4;
      const size = columns * stride;
      // The type, the path to a matrix, and where that starts and the type ends, in scalars.
      for (const [whole, path, start, end] of [
        [matrix, '', 0, size],
        [`array<${matrix}, 2>`, '[out[0] + 1]', size, 2 * size],
        ['Holder', '.m', stride, stride + size],
      ]) {
        const declarations = `${enable}
          struct Holder { first: ${type}, m: ${matrix} }
          @group(0) @binding(1) var<uniform> u: ${whole};`;
        const body = `
          let copy = u${path};
          for (var i = 0u; i < ${columns * rows}; i++) {
            out[i + 1] = u32(u${path}[i / ${rows}][i % ${rows}]) + 100 * u32(copy[i / ${rows}][i % ${rows}]);
          }`;
        const resources = [bufferWith(device, counting(end), UNIFORM)];
        assert.equal(resources[0].size, end * bytes);
        const expected = upTo(columns * rows).map(
          (i) => 101 * (1 + start + Math.floor(i / rows) * stride + (i % rows)),
        );
        const found = await words(device, main(body, declarations), 1 + columns * rows, { resources });
        assert.deepEqual(found.slice(1), expected, `${matrix} in ${whole}`);
      }
    }
  }
});

test('immediates of each type are read, and only their padding may be left unset', async (t) => {
  const device = await deviceWithAllFeatures(t);
  for (const { type, enable, bytes, counting } of floatTypes(device)) {
    // In scalars: `a` and `b` at 0 and 1, `m` at 4, and `last` at 12. So 2 and 3 are padding.
    const declarations = `${enable}
      struct Data { a: ${type}, b: ${type}, m: mat2x3<${type}>, last: ${type} }
      var<immediate> data: Data;`;
    const body = `
      let copy = data;
      let one = out[0] + 1;
      out[0] = u32(data.a); out[1] = u32(copy.b); out[2] = u32(data.m[one][one + 1]); out[3] = u32(data.last);`;
    const pipeline = await pipelineFor(device, main(body, declarations));
    const out = bufferWith(device, new Uint32Array(4), STORAGE);
    const entries = [{ binding: 0, resource: out }];
    const dispatch = (ranges) =>
      submit(device, (encoder) => {
        const pass = encoder.beginComputePass();
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
        for (const [start, end] of ranges) pass.setImmediates(start * bytes, counting(end).slice(start));
        pass.dispatchWorkgroups(1);
        pass.end();
      });
    dispatch([
      [0, 2],
      [4, 14],
    ]);
    assert.deepEqual([...(await read(device, out))], [1, 2, 11, 13], type);
    const error = await errorFrom(device, () => dispatch([[0, 12]]));
    assert.match(error.message, new RegExp(`bytes ${12 * bytes} to ${12 * bytes + 3} of the immediate data`));
  }
});

test('a tightly packed uniform is indexed through a let, a parameter and a copy', async (t) => {
  const device = await deviceWithAllFeatures(t);
  for (const { type, enable, bytes, counting } of floatTypes(device)) {
    const declarations = `${enable}
      struct Given { m: mat4x4<${type}>, list: array<${type}, 600> }
      @group(0) @binding(1) var<uniform> given: Given;
      fn pick(list: array<${type}, 600>, at: u32) -> u32 { return u32(list[at]); }`;
    const body = `
      let zero = out[0];
      let whole = given;
      var copy = whole.list;
      copy[zero] = 0;
      out[0] = u32(whole.m[zero + 2].y);
      out[1] = u32(whole.list[zero + 599]);
      out[2] = pick(whole.list, zero + 7) + pick(given.list, zero + 1);
      out[3] = u32(copy[zero + 300] + copy[0]);`;
    const resources = [bufferWith(device, counting(616), UNIFORM)];
    assert.equal(resources[0].size, 616 * bytes);
    assert.deepEqual(await words(device, main(body, declarations), 4, { resources }), [10, 616, 42, 317]);
  }
});
