'use strict';
// The console of a page or a worker.

const { Console } = require('node:console');
const { Writable } = require('node:stream');

/** @typedef {'log' | 'warn' | 'error'} Level `log` is for standard output. */

/**
 * @param {(level: Level, text: string) => void} write Gets each message, with no final newline.
 * @param {boolean} [colorMode]
 */
function createConsole(write, colorMode = false) {
  /** @param {Level} level */
  const streamTo = (level) =>
    new Writable({
      decodeStrings: false,
      write(text, _encoding, done) {
        write(level, text.replace(/\n$/, ''));
        done();
      },
    });
  const errors = new Console({ stdout: streamTo('error'), colorMode });
  const console = new Console({ stdout: streamTo('log'), stderr: streamTo('warn'), colorMode });
  // A browser has these for its developer tools, and Node only on its global console.
  const forTools = { profile() {}, profileEnd() {}, timeStamp() {} };
  return Object.assign(console, forTools, { error: errors.error });
}

module.exports = { createConsole };
