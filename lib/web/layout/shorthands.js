'use strict';
// The longhands that bear on layout, of each shorthand and logical property. Text is taken to run left to right.
const { split } = require('./syntax.js');

/** @typedef {[longhands: string[], values: (value: string) => string[] | undefined]} Shorthand */

const SIDES = ['top', 'right', 'bottom', 'left'];
const BORDER_STYLE = /^(none|hidden|dotted|dashed|solid|double|groove|ridge|inset|outset)$/;
const BORDER_WIDTH = /^([\d.]|thin$|medium$|thick$|(calc|min|max|clamp)\()/;
const FONT =
  /^(?:(?:[a-z-]+|\d00) )*?([\d.]+[a-z%]+|[a-z]+\(.*\)|[x-]*(?:small|medium|large)(?:e?r)?)(?: ?\/ ?(\S+))? (.+)/;

/** One to four values, as `margin` has them. @param {string} value */
function around(value) {
  const [top, right = top, bottom = top, left = right, excess] = split(value);
  return excess ? undefined : [top, right, bottom, left];
}

/** @param {string} value */
function border(value) {
  const words = split(value);
  return [
    words.find((word) => BORDER_WIDTH.test(word)) ?? 'medium',
    words.find((word) => BORDER_STYLE.test(word)) ?? 'none',
  ];
}

/** @param {string} value */
function flex(value) {
  if (value === 'none') return ['0', '0', 'auto'];
  const words = split(value);
  const factors = words.filter((word) => !Number.isNaN(Number(word)));
  const basis = words.find((word) => !factors.includes(word));
  return [factors[0] ?? '1', factors[1] ?? '1', basis ?? factors[2] ?? '0%'];
}

/** @param {string} value */
function flexFlow(value) {
  const words = split(value);
  return [
    words.find((word) => !word.includes('wrap')) ?? 'row',
    words.find((word) => word.includes('wrap')) ?? 'nowrap',
  ];
}

/** @param {string} value */
function place(value) {
  const [align, justify = align] = value.match(/((un)?safe |first |last )?\S+/g) ?? [];
  return align && justify ? [align, justify] : undefined;
}

/** A line that is left out copies its opposite, if that is a name. @param {string} line */
const opposite = (line) => (/^(?!span )[a-z_-]\S*$/.test(line) ? line : 'auto');

/** @param {string} value */
function gridLines(value) {
  const [start, end = opposite(start)] = split(value, '/');
  return [start, end];
}

/** @param {string} value */
function gridArea(value) {
  const [row, column = opposite(row), rowEnd = opposite(row), columnEnd = opposite(column)] = split(
    value,
    '/',
  );
  return [row, column, rowEnd, columnEnd];
}

/** @param {string} value */
function gridTemplate(value) {
  const [rows, columns = 'none'] = split(value, '/');
  const areas = rows.match(/"[^"]*"|'[^']*'/g);
  if (!areas) return [rows, columns, 'none'];
  const sizes = rows.replace(/("[^"]*"|'[^']*') ?([^"'[]*)/g, (_, _area, size) => ` ${size || 'auto'} `);
  return [sizes.replace(/] *\[/g, ' ').trim(), columns, areas.join(' ')];
}

/** @param {string} value */
function grid(value) {
  if (!value.includes('auto-flow')) return [...gridTemplate(value), 'row', 'auto', 'auto'];
  const [rows, columns = ''] = split(value, '/');
  const dense = value.includes('dense') ? ' dense' : '';
  /** @param {string} side */
  const sizes = (side) => side.replace(/auto-flow|dense/g, '').trim() || 'auto';
  return rows.includes('auto-flow')
    ? ['none', columns, 'none', `row${dense}`, sizes(rows), 'auto']
    : [rows, 'none', 'none', `column${dense}`, 'auto', sizes(columns)];
}

/** @param {string} value */
function font(value) {
  const [, size, lineHeight = 'normal', family] = FONT.exec(value) ?? [];
  return size ? [size, lineHeight, family] : undefined;
}

const TEMPLATE = ['grid-template-rows', 'grid-template-columns', 'grid-template-areas'];

/** @type {Map<string, Shorthand>} */
const SHORTHANDS = new Map([
  ['flex', [['flex-grow', 'flex-shrink', 'flex-basis'], flex]],
  ['flex-flow', [['flex-direction', 'flex-wrap'], flexFlow]],
  ['font', [['font-size', 'line-height', 'font-family'], font]],
  ['gap', [['row-gap', 'column-gap'], around]],
  ['grid', [[...TEMPLATE, 'grid-auto-flow', 'grid-auto-rows', 'grid-auto-columns'], grid]],
  ['grid-area', [['grid-row-start', 'grid-column-start', 'grid-row-end', 'grid-column-end'], gridArea]],
  ['grid-column', [['grid-column-start', 'grid-column-end'], gridLines]],
  ['grid-gap', [['row-gap', 'column-gap'], around]],
  ['grid-row', [['grid-row-start', 'grid-row-end'], gridLines]],
  ['grid-template', [TEMPLATE, gridTemplate]],
  ['overflow', [['overflow-x', 'overflow-y'], around]],
]);

/** @type {(name: string, longhand: string) => void} */
const alias = (name, longhand) => SHORTHANDS.set(name, [[longhand], (value) => [value]]);
for (const axis of ['row', 'column']) alias(`grid-${axis}-gap`, `${axis}-gap`);
for (const limit of ['', 'min-', 'max-']) {
  alias(`${limit}inline-size`, `${limit}width`);
  alias(`${limit}block-size`, `${limit}height`);
}
for (const what of ['items', 'self', 'content']) {
  SHORTHANDS.set(`place-${what}`, [[`align-${what}`, `justify-${what}`], place]);
}
for (const [suffix, sides] of Object.entries({
  '': SIDES,
  '-block': ['top', 'bottom'],
  '-inline': ['left', 'right'],
  '-block-start': ['top'],
  '-block-end': ['bottom'],
  '-inline-start': ['left'],
  '-inline-end': ['right'],
})) {
  SHORTHANDS.set(`inset${suffix}`, [sides, around]);
  for (const box of ['margin', 'padding'])
    SHORTHANDS.set(box + suffix, [sides.map((side) => `${box}-${side}`), around]);
  for (const part of ['width', 'style']) {
    SHORTHANDS.set(`border${suffix}-${part}`, [sides.map((side) => `border-${side}-${part}`), around]);
  }
  const longhands = sides.flatMap((side) => [`border-${side}-width`, `border-${side}-style`]);
  SHORTHANDS.set(`border${suffix}`, [longhands, (value) => sides.flatMap(() => border(value))]);
}
for (const side of SIDES)
  SHORTHANDS.set(`border-${side}`, [[`border-${side}-width`, `border-${side}-style`], border]);

module.exports = { SHORTHANDS, SIDES };
