'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { OUT, words } = require('./run.js');

test('subgroups are numbered in a workgroup of two dimensions', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: ['subgroups'] });
  const code = `enable subgroups; ${OUT}
    @compute @workgroup_size(16, 8) fn main(
      @builtin(subgroup_id) id: u32, @builtin(subgroup_invocation_id) lane: u32, @builtin(subgroup_size) size: u32,
    ) {
      let swaps = subgroupShuffle(lane, lane ^ 1) == (lane ^ 1);
      let elects = subgroupElect() == (lane == 0);
      out[id * size + lane] = u32(swaps) + u32(elects);
    }`;
  assert.deepEqual(await words(device, code, 128), Array(128).fill(2));
});

test('the bits of signed integers are combined across a subgroup', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: ['subgroups'] });
  const code = `enable subgroups; ${OUT}
    @compute @workgroup_size(2) fn main(@builtin(local_invocation_index) i: u32) {
      let x = -4 - 2 * i32(i);
      let all = vec4(subgroupAnd(x), subgroupOr(x), subgroupXor(vec2(x, i32(i))));
      out[i * 2] = u32(all[i * 2]);
      out[i * 2 + 1] = u32(all[i * 2 + 1]);
    }`;
  assert.deepEqual(await words(device, code, 4), [...Uint32Array.of(-4 & -6, -4 | -6, -4 ^ -6, 1)]);
});

test('a subgroup of one invocation sums and elects it', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: ['subgroups'] });
  const code = `enable subgroups; ${OUT}
    @compute @workgroup_size(1) fn main() { out[0] = subgroupAdd(1u); out[1] = u32(subgroupElect()); }`;
  assert.deepEqual(await words(device, code, 2), [1, 1]);
});
