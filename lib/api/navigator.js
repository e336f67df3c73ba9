'use strict';
// What WebGPU adds to a global scope: `navigator.gpu`, and the interfaces and namespaces by name.

const { parseFlags } = require('../addon/settings.js');
const webidl = require('../base/webidl.js');
const { faces, namespaces } = require('../generated/faces.js');
const { errorFaces } = require('./errors.js');
const { Gpu } = require('./gpu.js');

/**
 * @param {Iterable<string>} [flags]
 * @returns {GPU}
 */
function create(flags = []) {
  return new Gpu(parseFlags(webidl.sequence(flags, 'create: flags', webidl.domString))).face;
}

const gpu = create();
const globals = { ...faces, ...errorFaces, ...namespaces };

module.exports = { create, globals, gpu };
