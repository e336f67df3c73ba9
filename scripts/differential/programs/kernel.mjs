// A generated compute shader, as a program of one step.
import { generateKernel, printKernel, smallerKernels } from '../kernels/index.mjs';
import { js } from './draft.mjs';

/** @import { Kernel } from '../kernels/index.mjs' */
/** @import { Step } from './draft.mjs' */
/** @import { Random } from './random.mjs' */

/** @type {(kernel: Kernel) => Step} */
function stepOf(kernel) {
  const { code, bindings, ...rest } = printKernel(kernel);
  const buffers = bindings.map(({ bytes, ...binding }) => ({
    ...binding,
    hex: Buffer.from(bytes).toString('hex'),
  }));
  return {
    code: `runKernel(device, reader, ${js({ code: `${code}\n`, ...rest, bindings: buffers })});`,
    traits: ['kernel'],
    *simpler() {
      for (const smaller of smallerKernels(kernel)) yield stepOf(smaller);
    },
  };
}

/** @param {Random} random */
export const kernelStep = (random) => stepOf(generateKernel(() => random.next()));
