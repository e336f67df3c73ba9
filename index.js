'use strict';
// The public surface. index.d.ts documents it.

const { create, globals, gpu } = require('./lib/api/navigator.js');
const { listAdapters, statistics } = require('./lib/api/operator.js');
const { install } = require('./lib/web/host.js');

// The wire loads with the first device. These come before: one takes the timers before a test runner can fake them,
// and the other reads its variable before a script can change it.
require('./lib/addon/dropped.js');
if (process.env.NAVIGATOR_GPU_CALL_SITES) require('./lib/wire/call-sites.js');

/** @param {boolean} [on] */
function captureCallSites(on = true) {
  require('./lib/wire/call-sites.js').captureCallSites(on);
}

/** @param {GPUDevice} device @param {() => unknown} action */
function captureWithRenderDoc(device, action) {
  return require('./lib/api/renderdoc.js').captureWithRenderDoc(device, action);
}

module.exports = {
  gpu,
  create,
  globals,
  install,
  listAdapters,
  statistics,
  captureCallSites,
  captureWithRenderDoc,
};
