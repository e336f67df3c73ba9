'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { OUT, assertRejected, deviceWithAllFeatures, words } = require('./run.js');

for (const [type, extensions, features] of [
  ['f32', 'subgroups', ['subgroups']],
  ['f16', 'subgroups, f16', ['subgroups', 'shader-f16']],
]) {
  test(`subgroup operations on ${type} give their results, or are refused without the features`, async (t) => {
    const device = await deviceWithAllFeatures(t);
    const code = `enable ${extensions}; ${OUT}
      @compute @workgroup_size(4) fn main(@builtin(subgroup_invocation_id) lane: u32) {
        let own = vec2(${type}(lane + 1), 2);
        let results = array(
          subgroupAdd(own).x, subgroupMul(own).y, subgroupMax(own.x), subgroupExclusiveAdd(own).x,
          subgroupShuffleXor(own, 2).x, subgroupBroadcast(own.x, 1), quadSwapX(own).x,
        );
        if lane == 3 {
          for (var i = 0; i < 7; i++) { out[i] = u32(results[i]); }
        }
      }`;
    if (features.every((feature) => device.features.has(feature))) {
      assert.deepEqual(await words(device, code, 7), [10, 16, 4, 6, 2, 2, 3]);
    } else {
      await assertRejected(device, code, /feature/);
    }
  });
}
