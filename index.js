'use strict';
// The public surface. index.d.ts documents it.

const { create, globals, gpu } = require('./lib/api/navigator.js');
const { listAdapters, statistics } = require('./lib/api/operator.js');
const { installHost } = require('./lib/web/host.js');

// The wire loads with the first device. These come before: one takes the timers before a test runner can fake them,
// and the other reads its variable before a script can change it.
require('./lib/addon/dropped.js');
if (process.env.NAVIGATOR_GPU_CALL_SITES) require('./lib/wire/call-sites.js');

/** @param {boolean} [on] */
function captureCallSites(on = true) {
  require('./lib/wire/call-sites.js').captureCallSites(on);
}

/**
 * @param {object} target
 * @param {string} name
 * @param {unknown} value
 */
function defineIfMissing(target, name, value) {
  if (/** @type {any} */ (target)[name] !== undefined) return;
  Object.defineProperty(target, name, {
    value,
    writable: true,
    configurable: true,
    enumerable: name === 'gpu',
  });
}

/** @returns {GPU} */
function install() {
  for (const [name, value] of Object.entries(globals)) defineIfMissing(globalThis, name, value);
  defineIfMissing(globalThis, 'navigator', { userAgent: `Node.js/${process.versions.node.split('.')[0]}` });
  defineIfMissing(navigator, 'gpu', gpu);
  installHost(globalThis);
  return navigator.gpu;
}

module.exports = { gpu, create, globals, install, listAdapters, statistics, captureCallSites };
