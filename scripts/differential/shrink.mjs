// Makes a program smaller while it still shows a difference.

/** @import { Step } from './programs/draft.mjs' */

const VARIABLE =
  /\b(?:buffer|texture|sampler|layout|module|pipeline|group|encoder|pass|bundle|queries|commands)\d+\b/g;

/**
 * A program without some steps, and without those that need their variables.
 * @type {(steps: Step[], unwanted: (step: Step, index: number) => boolean) => Step[]}
 */
export function without(steps, unwanted) {
  const defined = new Set();
  return steps.filter((step, index) => {
    const own = step.code.match(/^const (\w+)/)?.[1];
    const used = step.code.replace(/`[^`]*`/g, '').match(VARIABLE) ?? [];
    if (unwanted(step, index) || !used.every((name) => name === own || defined.has(name))) return false;
    defined.add(own);
    return true;
  });
}

/** Ways to cut a program down, of which the first take the most. @type {(current: () => Step[]) => Generator<Step[]>} */
function* cuts(current) {
  // Whole objects go first, with all that uses them: a pass cannot go a step at a time and stay valid.
  for (const noun of ['encoder', 'pass', 'texture', 'buffer', 'pipeline']) {
    for (const step of current().filter(({ code }) => code.startsWith(`const ${noun}`))) {
      yield without(current(), (other) => other === step);
    }
  }
  for (const length of [8, 2, 1]) {
    for (let end = current().length; end > 0; end -= length) {
      yield without(current(), (_, index) => index >= end - length && index < end);
    }
  }
  for (const pattern of [/OcclusionQuery/, /\.mapAsync|\.unmap|MappedRange/]) {
    yield without(current(), ({ code }) => pattern.test(code));
  }
  for (let index = 0; index < current().length; index++) {
    const step = current()[index];
    for (const simpler of step.simpler?.() ?? []) {
      yield current().with(index, simpler);
      if (current()[index] !== step) {
        index--;
        break;
      }
    }
  }
}

/**
 * @param {Step[]} steps
 * @param {(steps: Step[]) => Promise<boolean>} stillDiffers
 * @param {number} seconds after which the smallest so far is given
 */
export async function shrink(steps, stillDiffers, seconds) {
  const deadline = performance.now() + 1000 * seconds;
  let smallest = steps;
  for (let before; before !== smallest; ) {
    before = smallest;
    for (const candidate of cuts(() => smallest)) {
      if (performance.now() > deadline) return smallest;
      const same =
        candidate.length === smallest.length && candidate.every((step, index) => step === smallest[index]);
      if (!same && (await stillDiffers(candidate))) smallest = candidate;
    }
  }
  return smallest;
}
