'use strict';
// `navigator-gpu/testing`: helpers that work with any test runner. testing.d.ts describes them.

const { failOnErrors, watchErrors } = require('./lib/testing/errors.js');
const { assertImage } = require('./lib/testing/golden.js');
const { readBuffer, readCanvas, readTexture } = require('./lib/testing/read.js');

module.exports = { assertImage, failOnErrors, readBuffer, readCanvas, readTexture, watchErrors };
