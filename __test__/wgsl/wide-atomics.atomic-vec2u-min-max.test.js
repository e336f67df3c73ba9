'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, read } = require('../helpers.js');
const { OUT, drawn, words } = require('./run.js');

const REQUEST = { requiredFeatures: ['atomic-vec2u-min-max'] };
const ENABLE = 'enable atomic_vec2u_min_max;';

test('thousands of invocations leave the least and the greatest of their 64-bit values', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const SLOTS = 8;
  // Few high words, so that the low ones must decide, and both with and without the top bit.
  const values = BigUint64Array.from({ length: 4096 }, (_, i) => {
    const high = [0, 1, 0x7fffffff, 0x80000000, 0xffffffff][(i * 7 + (i >> 5)) % (2 + (i % 4))];
    return (BigInt(high) << 32n) | BigInt(Math.imul(i + 1, 0x9e3779b1) >>> 0);
  });
  const code = `${ENABLE} ${OUT}
    struct Slot { before: u32, least: atomic<vec2u>, most: atomic<vec2<u32>>, count: atomic<u32> }
    @group(0) @binding(1) var<storage, read_write> slots: array<Slot>;
    @group(0) @binding(2) var<storage> values: array<vec2u>;
    fn raise(most: ptr<storage, atomic<vec2u>, read_write>, value: vec2u) { atomicStoreMax(most, value); }
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      let slot = &slots[id.x % ${SLOTS}];
      atomicStoreMin(&slot.least, values[id.x]);
      raise(&slot.most, values[id.x]);
      atomicAdd(&slot.count, 1);
      if id.x == 0 { out[0] = arrayLength(&slots); }
    }`;
  const start = BigUint64Array.from({ length: 4 * SLOTS }, (_, i) => [7n, -1n, 0n, 0n][i % 4]);
  const resources = [start, values].map((data) => bufferWith(device, data, GPUBufferUsage.STORAGE));
  assert.deepEqual(await words(device, code, 1, { resources, groups: [values.length / 64] }), [SLOTS]);
  const expected = Array.from({ length: SLOTS }, (_, slot) => {
    const own = values.filter((_, i) => i % SLOTS === slot).sort();
    return [7n, own[0], own.at(-1), BigInt(own.length)];
  });
  assert.deepEqual([...(await read(device, resources[0], BigUint64Array))], expected.flat());
});

test('the second word is the high one, and a value that loses changes neither', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const code = `${ENABLE} @group(0) @binding(0) var<storage, read_write> pair: array<atomic<vec2u>, 2>;
    @compute @workgroup_size(1) fn main() {
      atomicStoreMax(&pair[0], vec2(1, 2));
      atomicStoreMax(&pair[0], vec2(9, 1));
      atomicStoreMax(&pair[1], vec2(5, 5));
      atomicStoreMin(&pair[1], vec2(9, 4));
      atomicStoreMin(&pair[1], vec2(0, 5));
    }`;
  assert.deepEqual(await words(device, code, 4), [1, 2, 9, 4]);
});

test('a fragment that is discarded stores nothing, though it goes on as a helper', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const code = `${ENABLE} @group(0) @binding(0) var<storage, read_write> rows: array<atomic<vec2u>>;
    @vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
      return vec4f(f32(i & 1) * 4 - 1, f32(i >> 1) * 4 - 1, 0, 1);
    }
    @fragment fn fragment(@builtin(position) p: vec4f) -> @location(0) u32 {
      if p.x > 1 && p.y > 1 { discard; }
      atomicStoreMax(&rows[u32(p.y)], vec2u(p.yx) + vec2(10, 20));
      return u32(dpdx(p.x));
    }`;
  const { out } = await drawn(device, device.createShaderModule({ code }), 2);
  assert.deepEqual(out, [10, 21, 11, 20]);
});
