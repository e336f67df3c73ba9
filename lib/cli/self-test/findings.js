'use strict';
// Compares results with known values. A difference is noted and the check goes on, so one run shows them all.

/** @param {number} value */
const shown = (value) => `${Number.isInteger(value) ? value : Number(value.toPrecision(9))}`;

class Findings {
  /** @type {string[]} */
  failures = [];
  compared = 0;
  /** What was compared last, which tells how far a check got. */
  last = '';

  /**
   * @param {string} what
   * @param {ArrayLike<number>} actual
   * @param {(value: number, index: number) => string | false} objection What was expected, if the value will not do.
   */
  each(what, actual, objection) {
    let wrong = 0;
    let first = '';
    for (let index = 0; index < actual.length; index++) {
      const expected = objection(actual[index], index);
      if (!expected || wrong++ > 0) continue;
      first = `expected ${expected}, got ${shown(actual[index])}${actual.length > 1 ? ` at index ${index}` : ''}`;
    }
    this.compared += actual.length;
    this.last = what;
    if (wrong === 0) return;
    this.failures.push(
      `${what}: ${first}${actual.length > 1 ? ` (${wrong} of ${actual.length} wrong)` : ''}`,
    );
  }

  /**
   * @param {string} what
   * @param {ArrayLike<number>} actual
   * @param {ArrayLike<number | undefined>} expected `undefined` where the specification leaves the value open.
   * @param {number} [tolerance]
   */
  equal(what, actual, expected, tolerance = 0) {
    if (actual.length !== expected.length) {
      this.failures.push(`${what}: expected ${expected.length} values, got ${actual.length}`);
      return;
    }
    this.each(what, actual, (value, index) => {
      const wanted = expected[index];
      return wanted !== undefined && unlessNear(value, wanted, tolerance);
    });
  }

  /** @param {string} what @param {ArrayLike<number>} actual @param {number[]} allowed */
  among(what, actual, allowed) {
    this.each(what, actual, (value) => !allowed.includes(value) && allowed.join(' or '));
  }
}

/** An objection for `each`. NaN is near nothing. @param {number} value @param {number} wanted @param {number} tolerance */
const unlessNear = (value, wanted, tolerance) =>
  !(Math.abs(value - wanted) <= tolerance) &&
  `${shown(wanted)}${tolerance ? ` ± ${Number(tolerance.toPrecision(2))}` : ''}`;

module.exports = { Findings, shown, unlessNear };
