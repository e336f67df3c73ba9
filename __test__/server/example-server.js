'use strict';
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { join } = require('node:path');
const { createInterface } = require('node:readline');
const { text } = require('node:stream/consumers');
const { folderFor, root } = require('../helpers.js');

/** Starts the example server, with the faults of unlucky-numbers.js, for the length of test `t`. */
async function startServer(t, variables) {
  const env = {
    ...process.env,
    PORT: '0',
    TIMEOUT_MS: '300000',
    HAS_LOST: join(folderFor(t), 'lost'),
    ...variables,
  };
  const args = ['--require', require.resolve('./unlucky-numbers.js'), 'examples/server/server.mjs'];
  const server = spawn(process.execPath, args, { cwd: root, env });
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
