// What programs are like on each driver. It is fixed, so that a seed always gives the same program.

/**
 * @typedef {object} Profile
 * @property {string[]} features
 * @property {number} seedsPerPalette how many seeds in a row share their pipelines
 * @property {number} seedsPerKernel one seed in so many is a kernel
 */

const EVERYWHERE = [
  'depth32float-stencil8',
  'indirect-first-instance',
  'rg11b10ufloat-renderable',
  'texture-compression-bc',
  'texture-compression-bc-sliced-3d',
];

/** @type {Record<string, Profile>} */
export const PROFILES = {
  // It compiles with LLVM, which takes seconds for a palette and as long as ten programs for a kernel.
  lavapipe: { features: EVERYWHERE, seedsPerPalette: 1000, seedsPerKernel: 32 },
  swiftshader: {
    features: [
      ...EVERYWHERE,
      'texture-compression-etc2',
      'texture-compression-astc',
      'texture-compression-astc-sliced-3d',
    ],
    seedsPerPalette: 200,
    seedsPerKernel: 20,
  },
};
