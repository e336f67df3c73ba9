// Where Dawn or a driver is wrong, by the specification. No fault of ours belongs here.

/** @import { Difference } from './compare.mjs' */
/** @import { Step } from './programs/draft.mjs' */

/**
 * @typedef {object} Explanation
 * @property {string} reason
 * @property {string} [driver] if it holds on only one
 * @property {RegExp} summary of the differences that it can cause
 * @property {(steps: Step[]) => Step[]} avoid the program without what sets the fault off. That must show no
 *   difference, so that the fault hides no other.
 */

/** @type {Explanation[]} */
export const EXPLANATIONS = [];

/**
 * The explanations that together account for a program's difference. If there are none, what is left of the
 * program and of its difference.
 * @param {Step[]} steps
 * @param {Difference} difference
 * @param {Explanation[]} explanations
 * @param {(steps: Step[]) => Promise<Difference | undefined>} differ
 * @returns {Promise<{ reasons: string[] } | { steps: Step[], difference: Difference }>}
 */
export async function explain(steps, difference, explanations, differ) {
  for (const explanation of explanations.filter(({ summary }) => summary.test(difference.summary))) {
    const rest = explanation.avoid(steps);
    if (rest.length === steps.length && rest.every(({ code }, index) => code === steps[index].code)) continue;
    const left = await differ(rest);
    if (!left) return { reasons: [explanation.reason] };
    const result = await explain(
      rest,
      left,
      explanations.filter((other) => other !== explanation),
      differ,
    );
    return 'reasons' in result && left.detail !== difference.detail
      ? { reasons: [explanation.reason, ...result.reasons] }
      : result;
  }
  return { steps, difference };
}
