'use strict';
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { createInterface } = require('node:readline');
const { text } = require('node:stream/consumers');
const { root } = require('../helpers.js');

/** Starts the example server, which loses its device when asked to multiply 13, for the length of test `t`. */
async function startServer(t) {
  const args = ['--require', require.resolve('./lose-on-13.js'), 'examples/server/server.mjs'];
  const server = spawn(process.execPath, args, { cwd: root, env: { ...process.env, PORT: '0' } });
  t.after(() => server.kill('SIGKILL'));
  const stderr = text(server.stderr);
  const closed = once(server, 'close');
  const [address] = await Promise.race([
    once(createInterface(server.stdout), 'line'),
    closed.then(async () => [await stderr]),
  ]);
  assert.match(address, /^http:\/\/127\.0\.0\.1:\d+$/);
  return { server, address, closed, stderr };
}

module.exports = { startServer };
