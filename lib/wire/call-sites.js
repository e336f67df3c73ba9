'use strict';
// The debug setting that says where in a script each GPU error came from.
//
// A device made under it has a wire of its own kind, so that other devices pay nothing.

const { basename, dirname, sep } = require('node:path');
const commands = require('../generated/commands.js');
const { Wire } = require('./wire.js');

/** How many of the script's frames are shown, and how many of ours may lie above them. */
const SHOWN = 6;
const OURS = 10;

/** The folder of our own frames: lib/, or that of a bundle. It is not read at load, as an ES module has none. */
const ourFolder = () => (basename(__dirname) === 'wire' ? dirname(__dirname) : __dirname) + sep;

let enabled = !['', '0', undefined].includes(process.env.NAVIGATOR_GPU_CALL_SITES);

/** The script's part of the stack, each frame after a line break. */
function callSite() {
  const holder = { stack: '' };
  const limit = Error.stackTraceLimit;
  // `Reflect.set` does not throw under --frozen-intrinsics.
  Reflect.set(Error, 'stackTraceLimit', SHOWN + OURS);
  Error.captureStackTrace(holder);
  Reflect.set(Error, 'stackTraceLimit', limit);
  const ours = ourFolder();
  return String(holder.stack)
    .split('\n')
    .slice(1)
    .filter((frame) => !frame.includes(ours) && !frame.endsWith('(<anonymous>)'))
    .slice(0, SHOWN)
    .map((frame) => `\n${frame}`)
    .join('');
}

class CallSiteWire extends Wire {
  #announcing = false;

  /** Sends the call site ahead of every command. */
  begin() {
    if (!this.#announcing) {
      const site = callSite();
      this.#announcing = true;
      try {
        commands.GPUDevice.callSite(this, site);
      } finally {
        this.#announcing = false;
      }
    }
    return super.begin();
  }
}

/** @param {boolean} [on] */
function captureCallSites(on = true) {
  enabled = Boolean(on);
}

/** The kind of wire for a new device. */
const wireClass = () => (enabled ? CallSiteWire : Wire);

module.exports = { captureCallSites, wireClass };
