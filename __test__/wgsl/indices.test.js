'use strict';
// An index loses its clamp only where it stays in range. One that leaves it reaches no other variable.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { OUT, words } = require('./run.js');

/** Four invocations run `body`, and `out` gets the 48 words of `all`, whose middle third is `a`. */
const shader = (body) => `${OUT}
  struct Rows { before: array<u32, 16>, a: array<u32, 16>, after: array<u32, 16> }
  var<workgroup> all: Rows;
  fn put(at: i32, value: u32) { all.a[at] = value; }
  @compute @workgroup_size(2, 2)
  fn main(@builtin(local_invocation_id) id: vec3u, @builtin(local_invocation_index) rank: u32) {
    let zero = out[0];
    ${body}
    storageBarrier();
    workgroupBarrier();
    for (var i = rank; i < 16; i += 4) {
      out[i] = all.before[i];
      out[16 + i] = all.a[i];
      out[32 + i] = all.after[i];
    }
  }`;

const ZEROS = Array(16).fill(0);

test('indices from invocation ids and counters reach each element', async (t) => {
  const device = await deviceFor(t);
  const expected = [...ZEROS, ...ZEROS.map((_, at) => at + 1), ...ZEROS];
  for (const body of [
    'for (var i = 0u; i < 4; i++) { all.a[4 * rank + i] = 4 * rank + i + 1; }',
    'let corner = id.xy * vec2(4, 8); for (var i = 0; i <= 3; i++) { let at = i32(corner.x + corner.y) + i; put(at, u32(at + 1)); }',
    'for (var i = rank + zero; i < 16; i += 4) { all.a[(i / 4) * 4 + i % 4] = i + 1; }',
  ]) {
    assert.deepEqual(await words(device, shader(body), 48), expected, body);
  }
});

test('an index that leaves its array writes to neither neighbour', async (t) => {
  const device = await deviceFor(t);
  for (const body of [
    'for (var i = 0u; i <= 4; i++) { all.a[4 * rank + i] = 1; }',
    'for (var i = i32(zero) - 3; i < 16; i++) { put(i, 1); }',
    'for (var i = 2; i < 16; i--) { put(i, 1); if i == -9 { break; } }',
    'for (var i = 0u; i < 16; i++) { i += zero + 6; all.a[i] = 1; }',
    'var i = 0u; for (; i < 16 + zero; i++) {} all.a[i] = 1;',
    'put(i32(rank), 1); put(i32(rank) + 14, 1);',
    'put((i32(zero) - 5) % 16, 1);',
  ]) {
    const result = await words(device, shader(body), 48);
    assert.deepEqual([result.slice(0, 16), result.slice(32)], [ZEROS, ZEROS], body);
  }
});
