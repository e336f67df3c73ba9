'use strict';
// `navigator-gpu doctor --thorough` on a card that works, and on cards that fail.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { standIn } = require('../card.js');
const { reportOf, thorough } = require('./kit.js');

test('every check passes on a card with dirty memory', async () => {
  const { code, failed, checks, adapters } = await reportOf(thorough(), standIn('discrete', 'dirty'));
  assert.deepEqual([failed, code], [{}, 0]);
  assert.equal(adapters.find(({ chosen }) => chosen).type, 'discrete');
  assert.ok(checks.length > 80, `only ${checks.length} ran`);
});

for (const how of ['submit', 'wait', 'quiet']) {
  test(`a device that is lost (${how}) fails its check, and the next passes`, async () => {
    // The first check waits for six results, and the second makes fewer submissions than that.
    const args = thorough('overlapping writes', 'packed bytes');
    const { code, failed, checks } = await reportOf(args, standIn('discrete', 'lose=6', `how=${how}`));
    assert.deepEqual(Object.keys(failed), ['copies/buffers: overlapping writes, copies and clears']);
    assert.match(Object.values(failed)[0], /^the device was lost: /);
    assert.deepEqual([code, checks.at(-1).name], [1, 'wgsl/packing: packed bytes']);
  });
}

test('a pipeline that the driver refuses fails its check, and the next passes', async () => {
  const args = thorough('writing in function', 'pointers, loops');
  const { code, failed, checks } = await reportOf(args, standIn('discrete', 'refuse=2'));
  assert.deepEqual(Object.keys(failed), ['wgsl/indexing: writing in function']);
  assert.deepEqual([code, checks.at(-1).name], [1, 'wgsl/indexing: pointers, loops and switches']);
});
