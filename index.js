'use strict';
// The public surface. index.d.ts documents it.

const { captureCallSites } = require('./lib/call-sites.js');
const { errorFaces } = require('./lib/errors.js');
const { faces, namespaces } = require('./lib/generated/faces.js');
const { Gpu } = require('./lib/gpu.js');
const { installHost } = require('./lib/host.js');
const { listAdapters, statistics } = require('./lib/operator.js');
const webidl = require('./lib/webidl.js');

/**
 * @param {Iterable<string>} [flags]
 * @returns {GPU}
 */
function create(flags = []) {
  const pairs = webidl.sequence(flags, 'create: flags', webidl.domString).map((flag) => {
    const [key, ...value] = flag.split('=');
    return [key.trim(), value.join('=').trim()];
  });
  // Other flags are Dawn's toggles, and mean nothing here.
  const { backend, adapter } = Object.fromEntries(pairs);
  return new Gpu({ backend, adapter }).face;
}

const gpu = create();
const globals = { ...faces, ...errorFaces, ...namespaces };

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
