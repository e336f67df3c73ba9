'use strict';
// Whether a page has failed, before any picture is compared.

/**
 * @param {import('./child.js').Outcome} outcome
 * @param {import('./problems.js').Problems} problems
 * @param {import('../main.js').RunOptions} options
 * @returns {string | undefined} The cause.
 */
function failureOf({ failure, hadContext }, problems, { out, golden, strict }) {
  if (failure !== undefined) return failure;
  if (!hadContext && (out !== undefined || golden !== undefined)) {
    return "there is no picture: the page never called getContext('webgpu')";
  }
  return strict ? problems.strictFailure : undefined;
}

module.exports = { failureOf };
