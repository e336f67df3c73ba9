'use strict';
// Whether a page has failed, before any picture is compared.

/** @param {import('../main.js').RunOptions} options */
const needsPicture = ({ out, golden }) => out !== undefined || golden !== undefined;

/**
 * @param {import('./child.js').Outcome} outcome
 * @param {import('./problems.js').Problems} problems
 * @param {import('../main.js').RunOptions} options
 * @returns {string | undefined} The cause.
 */
function failureOf({ failure, hadContext }, problems, options) {
  if (failure !== undefined) return failure;
  if (!hadContext && needsPicture(options)) {
    return "there is no picture: the page never called getContext('webgpu')";
  }
  return options.strict ? problems.strictFailure : undefined;
}

module.exports = { failureOf, needsPicture };
