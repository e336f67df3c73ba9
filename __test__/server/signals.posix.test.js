'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { testEndings } = require('./endings.js');
const { startServer } = require('./example-server.js');

testEndings(['SIGTERM'], ['finding adapters', 'a compile', 'a compile in a worker']);

test('the example server ends with 0 on SIGTERM', { timeout: 300_000 }, async (t) => {
  const { server, address, closed } = await startServer(t);
  const response = await fetch(`${address}/multiply`, { method: 'POST', body: '{"a": [[2]], "b": [[3]]}' });
  assert.deepEqual(await response.json(), { product: [[6]] });
  server.kill('SIGTERM');
  assert.deepEqual(await closed, [0, null]);
});
