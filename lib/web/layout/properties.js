'use strict';
// The properties that bear on layout, and which values they take. A browser ignores a declaration with any other.
const { DIMENSION } = require('./lengths.js');
const { SHORTHANDS, SIDES } = require('./shorthands.js');

/**
 * @typedef {object} Declaration
 * @property {string} name Of a longhand or a custom property.
 * @property {string} value
 * @property {boolean} important
 * @property {string} [via] The property as written, if the value must wait for its variables.
 */

const WIDE_KEYWORD = /^(inherit|initial|unset|revert|revert-layer)$/;
const UNIT = /^(%|px|r?(em|ex|ch|lh|cap|ic)|([dsl]?v|cq)([whib]|min|max)|in|cm|mm|q|pt|pc)$/;
/** A common mistake, as in `calc(100%-20px)`. */
const UNSPACED_SIGN = /(\d(%|[a-z]{2,})|\))( ?[+-](?! )|[+-])/;
const CONTENT_SIZE = '(-webkit-)?(min|max|fit)-content|stretch|-webkit-fill-available';
const ALIGNMENT = 'normal|stretch|((un)?safe )?(center|(flex-)?(start|end))';
const OF_ITEMS = `${ALIGNMENT}|self-(start|end)|(first |last )?baseline`;
const OF_CONTENT = `${ALIGNMENT}|space-(between|around|evenly)`;
const DISPLAY =
  'none|contents|list-item|flow-root|(inline-)?(block|flex|grid|table)|table-[a-z-]+|-webkit-(inline-)?(box|flex)|(block|inline)( (flow|flow-root|flex|grid))?';

/** @type {Map<string, (value: string) => boolean>} */
const LONGHANDS = new Map();
/** Those whose lengths need converting, and whether these may be negative. @type {Map<string, boolean>} */
const LENGTHS = new Map();

/** @type {(names: string[], pattern: string) => void} */
function keywords(names, pattern) {
  const whole = new RegExp(`^(${pattern})$`);
  for (const name of names) LONGHANDS.set(name, (value) => whole.test(value));
}

/** @type {(names: string[], pattern: string, signed?: boolean) => void} */
function lengths(names, pattern, signed = false) {
  const keyword = new RegExp(`^(${pattern}|(?!-moz-)[a-z-]+\\(.*\\))$`);
  for (const name of names) {
    LENGTHS.set(name, signed);
    LONGHANDS.set(name, (value) => {
      const [, number, unit] = DIMENSION.exec(value) ?? [];
      if (!number) return keyword.test(value) && !UNSPACED_SIGN.test(value);
      return (signed || Number(number) >= 0) && (unit ? UNIT.test(unit) : Number(number) === 0);
    });
  }
}

lengths(['width', 'height', 'min-width', 'min-height'], `auto|${CONTENT_SIZE}`);
lengths(['max-width', 'max-height'], `none|${CONTENT_SIZE}`);
lengths(['flex-basis'], `auto|content|${CONTENT_SIZE}`);
lengths([...SIDES, ...SIDES.map((side) => `margin-${side}`)], 'auto', true);
lengths(
  SIDES.map((side) => `padding-${side}`),
  '0',
);
lengths(
  SIDES.map((side) => `border-${side}-width`),
  'thin|medium|thick',
);
lengths(['row-gap', 'column-gap'], 'normal');
lengths(['font-size'], '[x-]*(small|large)|medium|smaller|larger');
keywords(['display'], DISPLAY);
keywords(['position'], 'static|relative|absolute|fixed|sticky');
keywords(['box-sizing'], 'content-box|border-box');
keywords(['direction'], 'ltr|rtl');
keywords(['float'], 'none|left|right|inline-start|inline-end');
keywords(['clear'], 'none|left|right|both|inline-start|inline-end');
keywords(['overflow-x', 'overflow-y'], 'visible|hidden|clip|scroll|auto|overlay');
keywords(['flex-direction'], '(row|column)(-reverse)?');
keywords(['flex-wrap'], 'nowrap|wrap|wrap-reverse');
keywords(['flex-grow', 'flex-shrink', 'order'], '[-+\\d.e]+|calc\\(.*');
keywords(['align-items', 'align-self'], `${OF_ITEMS}|auto`);
keywords(['justify-items', 'justify-self'], `${OF_ITEMS}|auto|left|right`);
keywords(['align-content'], OF_CONTENT);
keywords(['justify-content'], `${OF_CONTENT}|left|right`);
const TRACKS = ['grid-template-rows', 'grid-template-columns', 'grid-auto-rows', 'grid-auto-columns'];
for (const name of TRACKS) LENGTHS.set(name, false);
keywords(
  [
    ...TRACKS,
    ...SIDES.map((side) => `border-${side}-style`),
    ...['row', 'column'].flatMap((axis) => [`grid-${axis}-start`, `grid-${axis}-end`]),
    ...['grid-template-areas', 'grid-auto-flow', 'aspect-ratio', 'content', 'contain', 'container-type'],
    ...['font-family', 'line-height', 'text-align', 'vertical-align', 'white-space'],
    ...[
      'transform',
      'transform-origin',
      'translate',
      'rotate',
      'scale',
      'filter',
      'backdrop-filter',
      'perspective',
    ],
    ...['columns', 'column-count', 'column-width', 'writing-mode', 'zoom'],
  ],
  '.+',
);
SHORTHANDS.set('all', [[...LONGHANDS.keys()], () => undefined]);

/**
 * The longhands that a declaration with no variables sets: none if it is invalid, or has no bearing on layout.
 * @param {string} name
 * @param {string} written
 * @param {boolean} quirks Whether a length may lack its unit.
 * @returns {[string, string][]}
 */
function expand(name, written, quirks) {
  const [names, valuesOf] = SHORTHANDS.get(name) ?? [[name], (/** @type {string} */ value) => [value]];
  if (!LONGHANDS.has(names[0])) return [];
  const value = written.trim().replace(/\s+/g, ' ').toLowerCase();
  if (WIDE_KEYWORD.test(value)) return names.map((longhand) => [longhand, value]);
  const values = value ? valuesOf(value) : undefined;
  /** @type {[string, string][]} */
  const pairs = names.map((longhand, at) => {
    const part = values?.[at] ?? '';
    return [longhand, quirks && LENGTHS.has(longhand) && Number(part) ? `${part}px` : part];
  });
  return pairs.every(([longhand, part]) => LONGHANDS.get(longhand)?.(part)) ? pairs : [];
}

/**
 * @param {string} text Such as `margin: 0 auto !important`.
 * @param {boolean} quirks
 * @returns {Declaration[]}
 */
function declarationsOf(text, quirks) {
  const colon = text.indexOf(':');
  if (colon < 0) return [];
  const [written, rest] = [text.slice(0, colon).trim(), text.slice(colon + 1)];
  const value = rest.replace(/!\s*important$/i, '');
  const important = value !== rest;
  if (written.startsWith('--')) return [{ name: written, value: value.trim(), important }];
  const via = written.toLowerCase();
  if (/\b(var|env)\(/i.test(value))
    return expand(via, 'unset', quirks).map(([name]) => ({ name, value, important, via }));
  return expand(via, value, quirks).map(([name, value]) => ({ name, value, important }));
}

module.exports = { LENGTHS, declarationsOf, expand };
