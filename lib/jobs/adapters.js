'use strict';
// Finds a pool's adapters. That loads the drivers, so it too has a process of its own.

const { fork } = require('node:child_process');
const { clearTimeout, setTimeout } = require('node:timers');
const { StartError } = require('./errors.js');
const { exitError } = require('./job-process.js');
const { MARK, noticeIn } = require('./notices.js');
const { messageOf, revive } = require('./values/thrown.js');

/** @import { Adapter } from './notices.js' */

/** No driver takes this long to list its adapters, unless it hangs. */
const PATIENCE_MS = 60_000;

/**
 * @param {import('./options.js').Settings} settings
 * @returns {Promise<Adapter[]>}
 */
async function findAdapters({ adapters, env }) {
  const child = fork(require.resolve('./child/find-adapters.js'), [MARK, ...adapters], {
    env,
    execArgv: [],
    serialization: 'advanced',
    stdio: ['pipe', 'inherit', 'inherit', 'ipc'],
  });
  let timer;
  try {
    return await new Promise((resolve, reject) => {
      timer = setTimeout(
        () => reject(new Error(`the drivers gave no answer in ${PATIENCE_MS} ms`)),
        PATIENCE_MS,
      );
      child.on('error', reject).on('close', (code, signal) => reject(exitError(code, signal)));
      child.on('message', (message) => {
        const { adapters: found, leaving } = noticeIn(message);
        if (found) resolve(found);
        if (leaving?.why) reject(revive(leaving.why));
      });
    });
  } catch (cause) {
    throw new StartError(`createPool: looking for adapters: ${messageOf(cause)}`, { cause });
  } finally {
    clearTimeout(timer);
    if (child.pid !== undefined) child.kill('SIGKILL');
    child.unref();
  }
}

module.exports = { findAdapters };
