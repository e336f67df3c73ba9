'use strict';
// Every check of the self-test, in the order in which they run.

/** @import { Check } from './bench.js' */

/** @type {Record<string, Check[]>} */
const SUBJECTS = {
  'copies/buffers': require('./copies/buffers.js'),
  'copies/textures': require('./copies/textures.js'),
  'copies/formats': require('./copies/formats.js'),
  'copies/zeroing': require('./copies/zeroing.js'),
  'rendering/primitives': require('./rendering/primitives.js'),
  'rendering/draws': require('./rendering/draws.js'),
  'rendering/blending': require('./rendering/blending.js'),
  'rendering/depth-stencil': require('./rendering/depth-stencil.js'),
  'rendering/multisampling': require('./rendering/multisampling.js'),
  'rendering/sampling': require('./rendering/sampling.js'),
  'rendering/queries': require('./rendering/queries.js'),
  'wgsl/integers': require('./wgsl/integers.js'),
  'wgsl/floats': require('./wgsl/floats.js'),
  'wgsl/packing': require('./wgsl/packing.js'),
  'wgsl/shared-memory': require('./wgsl/shared-memory.js'),
  'wgsl/indexing': require('./wgsl/indexing.js'),
  'wgsl/robustness': require('./wgsl/robustness.js'),
  'wgsl/subgroups': require('./wgsl/subgroups.js'),
  'limits/sizes': require('./limits/sizes.js'),
  'limits/bindings': require('./limits/bindings.js'),
  'limits/stages': require('./limits/stages.js'),
  'limits/passes': require('./limits/passes.js'),
};

/** @type {Check[]} */
module.exports = [
  // Those of plain `doctor`. Here they too run where a crash cannot end the report.
  ...Object.entries(require('../checks.js')).map(([name, job]) => ({
    name,
    run: (/** @type {{ device: GPUDevice }} */ { device }) => job(device),
  })),
  ...Object.entries(SUBJECTS).flatMap(([subject, checks]) =>
    checks.map((check) => ({ ...check, name: `${subject}: ${check.name}` })),
  ),
];
