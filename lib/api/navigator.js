'use strict';
// What WebGPU adds to a global scope: `navigator.gpu`, and the interfaces and namespaces by name.

const webidl = require('../base/webidl.js');
const { faces, namespaces } = require('../generated/faces.js');
const { errorFaces } = require('./errors.js');
const { Gpu } = require('./gpu.js');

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

module.exports = { create, globals, gpu };
