'use strict';
// Programs that have a pool, each in a process of its own.

const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { text } = require('node:stream/consumers');
const { root } = require('../helpers.js');
const { JOB, PATIENCE } = require('./kit.js');

/**
 * Starts an ES module that has `pool`, for the length of test `t`. It is given as `--eval`, which the pool's processes
 * must not inherit. `ended` gives its status and output.
 */
function startParent(t, source, { options = {}, isRead = true, ...spawnOptions } = {}) {
  const settings = JSON.stringify({ timeout: PATIENCE, setupTimeout: PATIENCE, ...options });
  const head = `import { createPool } from 'navigator-gpu/jobs';
    const pool = await createPool(${JSON.stringify(JOB)}, ${settings});`;
  const parent = spawn(process.execPath, ['--input-type', 'module', '--eval', head + source], {
    cwd: root,
    ...spawnOptions,
  });
  t.after(() => parent.kill('SIGKILL'));
  if (!isRead) parent.stdout.destroy();
  const ended = Promise.all([
    once(parent, 'close'),
    isRead ? text(parent.stdout) : '',
    text(parent.stderr),
  ]).then(([[status], stdout, stderr]) => ({ status, stdout, stderr }));
  return { parent, ended };
}

module.exports = { startParent };
