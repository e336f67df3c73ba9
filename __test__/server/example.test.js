'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { startServer } = require('./example-server.js');

test('the example server answers, refuses bad requests and outlives a lost device', {
  timeout: 300_000,
}, async (t) => {
  const { server, address, stderr } = await startServer(t);
  const post = async (body) => {
    const response = await fetch(`${address}/multiply`, { method: 'POST', body });
    return [response.status, await response.json()];
  };
  const assertMultiplies = async (x) => {
    const body = `{"a": [[${x}, 2], [3, 4], [5, 6]], "b": [[1, 10], [100, 1000]]}`;
    const [status, { product }] = await post(body);
    assert.deepEqual([status, product?.join(' ')], [200, `${x + 200},${10 * x + 2000} 403,4030 605,6050`]);
  };

  await Promise.all([1, 2, 3, 4, 5, 6].map(assertMultiplies));
  assert.deepEqual(await post('{"a": [[1, 2]], "b": [[3]]}'), [
    400,
    { error: 'a has 2 columns, but b has 1 rows' },
  ]);
  for (const bad of ['{', 'null', '{"a": [["1"]], "b": [[1]]}']) assert.equal((await post(bad))[0], 400);
  await assertMultiplies(13);
  await Promise.all([7, 8, 9, 10].map(assertMultiplies));

  const { completed, failed, restarts } = await (await fetch(`${address}/statistics`)).json();
  assert.deepEqual({ completed, failed, restarts }, { completed: 15, failed: 1, restarts: 1 });
  server.kill();
  assert.match(await stderr, /^the job's device was lost: .*\n {2}adapter: .*\n$/);
});

test('the example server answers 504 at its time limit, and goes on', { timeout: 300_000 }, async (t) => {
  const { address } = await startServer(t, { TIMEOUT_MS: '4000' });
  const post = (x) => fetch(`${address}/multiply`, { method: 'POST', body: `{"a": [[${x}]], "b": [[3]]}` });
  const statuses = (await Promise.all([post(666), post(666), post('"x"')])).map(({ status }) => status);
  assert.deepEqual(statuses, [504, 504, 400]);
});
