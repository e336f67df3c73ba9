'use strict';
// Units and math functions. What has a percentage in it is left for the addon, which knows the basis.
const { replaceCalls, split } = require('./syntax.js');

/**
 * @typedef {{ width: number, height: number, em: number, rem: number }} Units The viewport, and the font sizes.
 * @typedef {number | string} Term Pixels, or an expression in the postfix form of `src/layout/calc.rs`.
 */

const NUMBER = '[+-]?(?:\\d*\\.)?\\d+(?:e[+-]?\\d+)?';
const DIMENSION = new RegExp(`^(${NUMBER})([a-z]*|%)$`);
const DIMENSIONS = new RegExp(`(?<![\\w.-])${NUMBER}(?:[a-z]+|%)?(?![\\w-])`, 'g');
const MAX_LENGTH = 2 ** 25;
const MAX_EXPRESSION = 2000;

/** @type {Record<string, number | undefined>} */
const FIXED = { '': 1, px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6, pt: 96 / 72, pc: 16 };
/** These go by the font. @type {Record<string, number | undefined>} */
const OF_FONT = { em: 1, ex: 0.46, ch: 0.5, lh: 1.15 };
/** @type {Record<string, (a: number, b: number) => number>} */
const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  min: Math.min,
  max: Math.max,
};

/**
 * @param {string} unit
 * @param {Units} units
 */
function pixelsIn(unit, { width, height, em, rem }) {
  const side = /^[dsl]?v(w|i|h|b|min|max)$/.exec(unit)?.[1];
  if (side === 'min' || side === 'max') return Math[side](width, height) / 100;
  if (side) return (side === 'w' || side === 'i' ? width : height) / 100;
  return unit === 'rem' ? rem : (FIXED[unit] ?? (OF_FONT[unit] ?? Number.NaN) * em);
}

/** @type {(a: Term, operator: string, b: Term) => Term} */
const apply = (a, operator, b) =>
  typeof a === 'number' && typeof b === 'number' ? OPERATORS[operator](a, b) : `${a} ${b} ${operator}`;

/**
 * @param {string} text
 * @param {Units} units
 * @param {number} [basis] Of percentages, if it is known.
 * @returns {Term} It is or has NaN, if the text is not understood.
 */
function evaluate(text, units, basis) {
  if (text.length > MAX_EXPRESSION) return Number.NaN;
  const [, number, unit] = DIMENSION.exec(text) ?? [];
  if (unit === '%') return basis === undefined ? `${Number(number)}%` : (Number(number) * basis) / 100;
  if (number) return Number(number) * pixelsIn(unit, units);

  const words = split(text.replace(/[*/]/g, ' $& '));
  for (const operators of ['+-', '*/']) {
    const at = words.findLastIndex((word) => operators.includes(word));
    if (at < 0) continue;
    const [left, right] = [words.slice(0, at), words.slice(at + 1)].map((part) => part.join(' '));
    return apply(evaluate(left, units, basis), words[at], evaluate(right, units, basis));
  }
  const [, name, inside] = /^(calc|min|max|clamp|)\((.*)\)$/s.exec(text) ?? [];
  if (!inside) return Number.NaN;
  const terms = split(inside, ',').map((term) => evaluate(term, units, basis));
  if (name === 'min' || name === 'max') return terms.reduce((a, b) => apply(a, name, b));
  if (terms.length !== (name === 'clamp' ? 3 : 1)) return Number.NaN;
  return name === 'clamp' ? apply(terms[0], 'max', apply(terms[1], 'min', terms[2])) : terms[0];
}

/** @type {(text: string, units: Units, basis?: number) => number} */
const pixels = (text, units, basis = 0) => Number(evaluate(text, units, basis));

/**
 * A value with every length in `px`, `%` or `calc(POSTFIX)`, or undefined if one is not understood.
 * @param {string} value
 * @param {Units} units
 * @param {boolean} signed Whether it may be negative.
 */
function absolute(value, units, signed) {
  /** @param {number} length */
  const bound = (length) => Math.min(MAX_LENGTH, Math.max(signed ? -MAX_LENGTH : 0, length));
  /** @type {string[]} */
  const expressions = [];
  const plain = replaceCalls(value, 'calc|min|max|clamp', (inside, name) => {
    const term = evaluate(`${name}(${inside})`, units);
    if (typeof term === 'number') return `${bound(term)}px`;
    expressions.push(`calc(${term}${signed ? '' : ' 0 max'})`);
    return '\0';
  })?.replace(DIMENSIONS, (text) => {
    const [, number, unit] = DIMENSION.exec(text) ?? [];
    if (unit === '%' || unit === 'fr') return bound(Number(number)) + unit;
    return unit || Number(number) === 0 ? `${bound(pixels(text, units))}px` : text;
  });
  const result = plain?.replaceAll('\0', () => expressions.shift() ?? '');
  return result?.includes('NaN') ? undefined : result;
}

module.exports = { DIMENSION, absolute, pixels };
