'use strict';
// The switches among the settings that choose an adapter.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { create, listAdapters } = require('../../index.js');
const { reportOf } = require('../cli/kit.js');

test('require-hardware gives every GPU and no software adapter', async (t) => {
  t.mock.method(console, 'error', () => {});
  for (const { flag, type } of await listAdapters()) {
    const adapter = await create([flag, 'backend=', 'require-hardware']).requestAdapter();
    assert.equal(adapter === null, type === 'cpu', flag);
    assert.notEqual(await create([flag, 'backend=', 'require-hardware=false']).requestAdapter(), null);
  }
  assert.equal(await create(['require-hardware=1']).requestAdapter({ forceFallbackAdapter: true }), null);
});

for (const [flag, variable] of [
  ['require-hardware', 'NAVIGATOR_GPU_REQUIRE_HARDWARE'],
  ['allow-nonconformant', 'NAVIGATOR_GPU_ALLOW_NONCONFORMANT'],
  ['debug-labels', 'NAVIGATOR_GPU_DEBUG_LABELS'],
]) {
  test(`a bad value of ${flag} or its variable is an error`, async () => {
    const message = `create: the flag ${flag} is 'maybe', and must be 1, true, 0 or false`;
    assert.throws(() => create([`${flag}=maybe`]), { name: 'TypeError', message });
    const { code, failed } = await reportOf([], { [variable]: 'maybe' });
    assert.deepEqual(
      [code, failed],
      [1, { adapter: `${variable} is 'maybe', and must be 1, true, 0 or false` }],
    );
  });
}
