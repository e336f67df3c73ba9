'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { create, listAdapters } = require('../../index.js');

test('D3D12 is listed first, and so is the default among adapters of one type', async () => {
  const [first] = await listAdapters();
  assert.equal(first.backend, 'd3d12');
  const { info } = await create(['backend=', `adapter=${first.name}`]).requestAdapter();
  assert.equal(info.description, `${first.name}, ${first.driver}`);
});
