// Random compute shaders that are valid, end, have no races, and leave bytes that WGSL defines exactly.

export { generateKernel } from './module.mjs';
export { printKernel } from './print.mjs';
export { smallerKernels } from './shrink.mjs';

/** @typedef {import('./tree.mjs').Kernel} Kernel */
