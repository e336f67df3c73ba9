'use strict';
// A computed style in the terms of the addon (`src/layout/style.rs`).
const { pixels } = require('./lengths.js');
const { SIDES } = require('./shorthands.js');

/** @typedef {import('./computed.js').Style} Style */

const PASSED_ON =
  /^((min-|max-)?(width|height)|top|right|bottom|left|(margin|padding|flex|grid|align|justify|overflow)-.*|(row|column)-gap|position|box-sizing|direction|float|clear)$/;
/** Values that Taffy has by another name. @type {Map<string, string>} */
const SYNONYMS = new Map([
  ['-webkit-fill-available', 'stretch'],
  ['-webkit-fit-content', 'fit-content'],
  ['first baseline', 'baseline'],
  ['last baseline', 'baseline'],
  ['inline-start', 'left'],
  ['inline-end', 'right'],
]);
const BORDER_WIDTHS = new Map(Object.entries({ thin: 1, medium: 3, thick: 5 }));
const CONTAINING = ['transform', 'translate', 'rotate', 'scale', 'perspective', 'filter', 'backdrop-filter'];

/** @param {Style} style */
const isOutOfFlow = ({ values }) => values.position === 'absolute' || values.position === 'fixed';

/** Whether even fixed boxes are placed in this one. @param {Style} style */
const containsFixed = ({ values }) =>
  CONTAINING.some((name) => (values[name] ?? 'none') !== 'none') ||
  /layout|paint|strict|content/.test(values.contain);

/** How a box lays out its children. Tables are imitated by flex containers. @param {string} display */
function innerDisplay(display) {
  if (/flex|box|table-row$/.test(display)) return 'flex';
  if (display.includes('grid')) return 'grid';
  return /^(block( flow)?|list-item)$/.test(display) ? 'block' : 'flow-root';
}

/**
 * @param {Style} style
 * @param {import('./replaced.js').Natural} [natural]
 */
function ratioOf({ values: { 'aspect-ratio': stated = 'auto' }, units }, natural) {
  const isUsable = (ratio = 0) => ratio > 0 && ratio < Number.POSITIVE_INFINITY;
  const preferred = pixels(stated.replace('auto', '').trim(), units);
  return (stated.includes('auto') ? [natural?.ratio, preferred] : [preferred, natural?.ratio]).find(isUsable);
}

/**
 * @param {Style} style
 * @param {import('./replaced.js').Natural} [natural]
 */
function boxStyle(style, natural) {
  const { values, units } = style;
  const display = values.display ?? 'inline';
  /** @type {Record<string, string | number>} */
  const box = { display: natural ? 'block' : innerDisplay(display) };
  for (const [name, value] of Object.entries(values)) {
    if (!PASSED_ON.test(name) || value === 'none' || value === 'normal') continue;
    if (name.startsWith('overflow')) box[name] = /auto|overlay/.test(value) ? 'scroll' : value;
    else if (/^flex-(grow|shrink)/.test(name)) box[name] = pixels(value, units);
    else if (/^justify/.test(name) && /left|right/.test(value))
      box[name] = value.replace('left', 'start').replace('right', 'end');
    else if (value !== 'auto') box[name] = SYNONYMS.get(value) ?? value;
    else if (name.startsWith('margin')) box[name] = value;
  }
  // One axis cannot scroll while the other lets its content out.
  if (/hidden|scroll/.test(`${box['overflow-x']}${box['overflow-y']}`))
    box['overflow-x'] = box['overflow-y'] = 'hidden';
  for (const side of SIDES) {
    if (/^(none|hidden)$/.test(values[`border-${side}-style`] ?? 'none')) continue;
    const stated = values[`border-${side}-width`] ?? 'medium';
    const width = BORDER_WIDTHS.get(stated) ?? pixels(stated, units);
    if (width > 0) box[`border-${side}-width`] = `${Math.max(1, Math.floor(width))}px`;
  }
  if (containsFixed(style) && (box.position ?? 'static') === 'static') box.position = 'sticky';
  if (isOutOfFlow(style)) delete box.float;
  if (box.float && box.display === 'block' && !natural) box.display = 'flow-root';
  if (display === 'table') box['-shrinks'] = '';
  if (display === 'table-cell') box['flex-grow'] = box.width ? 0 : 1;

  const ratio = ratioOf(style, natural);
  if (ratio) box[natural ? '-ratio' : 'aspect-ratio'] = ratio;
  // Taffy carries a limit across the ratio even to a side that has a size, unless that side has a limit too.
  for (const [side, other] of ratio && !natural
    ? [
        ['width', 'height'],
        ['height', 'width'],
      ]
    : []) {
    if (box[side] && box[`max-${other}`]) box[`max-${side}`] ??= '1e7px';
    if (box[side] && box[`min-${other}`]) box[`min-${side}`] ??= '0px';
  }
  if (natural)
    box['-natural'] = /size|strict/.test(values.contain) ? '0 0' : `${natural.width} ${natural.height}`;
  const align = values['vertical-align'] ?? '';
  if (align === 'middle') box['-vertical-align'] = units.em * 0.23;
  else if (/top|bottom/.test(align)) box['-vertical-align'] = align.replace('text-', '');
  return box;
}

module.exports = { boxStyle, containsFixed, isOutOfFlow };
