'use strict';
// `@media` and `@supports`, as a desktop browser with a window of the viewport's size answers them.
const { pixels } = require('./lengths.js');
const { expand } = require('./properties.js');
const { split } = require('./syntax.js');

/** @typedef {{ width: number, height: number }} Size */

const MAX_CONDITION = 2000;
const DISCRETE =
  /^(color|(any-)?hover(:hover)?|(any-)?pointer(:fine)?|prefers-color-scheme(:light)?|prefers-[a-z-]+:no-preference|forced-colors:none|display-mode:browser|scripting(:enabled)?|color-gamut(:srgb)?|dynamic-range:standard)$/;

/**
 * @param {string} text Tests in parentheses, joined by `and`, `or` and `not`.
 * @param {(test: string) => boolean} passes
 * @returns {boolean}
 */
function holds(text, passes) {
  if (text.length > MAX_CONDITION) return false;
  const words = split(text.replace(/\)(?=[a-z])/g, ') '));
  if (words[0] === 'not') return !holds(words.slice(1).join(' '), passes);
  if (words[1] === 'or') return words.some((word) => word !== 'or' && holds(word, passes));
  if (words[1] === 'and') return words.every((word) => word === 'and' || holds(word, passes));
  return words.length === 1 && /^\(.*\)$/s.test(words[0])
    ? holds(words[0].slice(1, -1), passes)
    : passes(text.trim());
}

/**
 * @param {string} test
 * @param {Size} viewport
 */
function hasFeature(test, { width, height }) {
  const compact = test.replace(/\s*([:<>=])\s*/g, '$1');
  if (['all', 'screen', `orientation:${height >= width ? 'portrait' : 'landscape'}`].includes(compact))
    return true;
  if (DISCRETE.test(compact)) return true;
  const ranges = new Map(
    Object.entries({ width, height, 'aspect-ratio': width / height, resolution: 1, 'pixel-ratio': 1 }),
  );
  const comparison = compact
    .replace(/-webkit-|device-/g, '')
    .replace(/^min-(.*):/, '$1>=')
    .replace(/^max-(.*):/, '$1<=');
  const parts = comparison.split(/([<>]=?|[=:])/);
  /** @param {string} term */
  const amount = (term) =>
    ranges.get(term) ??
    pixels(term.replace(/dppx$|(?<=\d)x$/, '').replace(/dpi$/, '/96'), { width, height, em: 16, rem: 16 });
  if (parts.length === 1) return ranges.has(parts[0]);
  return parts.every((operator, at) => {
    if (at % 2 === 0) return true;
    const difference = amount(parts[at - 1]) - amount(parts[at + 1]);
    return difference === 0
      ? /[=:]/.test(operator)
      : operator[0] === (difference < 0 ? '<' : difference > 0 && '>');
  });
}

/** @type {(queries: string, viewport: Size) => boolean} */
const matchesMedia = (queries, viewport) =>
  split(queries.toLowerCase(), ',').some(
    (query) => !queries.trim() || holds(query.replace(/^only\s/, ''), (test) => hasFeature(test, viewport)),
  );

/** A property with no bearing on layout counts as supported, unless it is another browser's. @param {string} condition */
const isSupported = (condition) =>
  holds(condition.toLowerCase(), (test) => {
    if (/-(moz|ms|o|apple)-|-webkit-(touch-callout|overflow-scrolling|hyphens)/.test(test)) return false;
    const [, name, value] = /^([\w-]+)\s*:(.*)/s.exec(test) ?? [];
    return (
      !name ||
      value.includes('var(') ||
      expand(name, 'unset', false).length === expand(name, value, false).length
    );
  });

module.exports = { isSupported, matchesMedia };
