'use strict';
// An estimate of text, with no fonts: every letter has the average width of Times, Arial or Courier.

/** @typedef {import('./computed.js').Style} Style */

const SERIF = { ascent: 0.891, descent: 0.216, gap: 0.042, letter: 0.45, space: 0.25 };
const SANS = { ascent: 0.905, descent: 0.212, gap: 0.033, letter: 0.5, space: 0.278 };
const MONO = { ascent: 0.833, descent: 0.3, gap: 0, letter: 0.6, space: 0.6 };

/** @param {Style} style */
function fontOf({ values: { 'font-family': family = 'serif' } }) {
  if (/mono|courier|consolas/.test(family)) return MONO;
  return /(?<!sans-)serif|times/.test(family) ? SERIF : SANS;
}

/**
 * The room that a line of this style takes on both sides of its baseline, as declarations for the addon.
 * @param {Style} style
 * @param {number} scale Of what depends on the font.
 */
function lineMetrics(style, scale = 1) {
  const { em } = style.units;
  const font = fontOf(style);
  const stated = style.values['line-height'] ?? 'normal';
  const size = stated === 'normal' ? em * scale : em;
  const [ascent, descent, gap] = [font.ascent, font.descent, font.gap].map((part) => Math.round(part * size));
  const height = Number.parseFloat(stated) * (stated.endsWith('px') ? 1 : em);
  const leading = height >= 0 ? height - ascent - descent : gap;
  const above = Math.floor(leading / 2);
  return `-ascent:${ascent + above};-descent:${descent + leading - above};`;
}

/** @param {Style} style */
const wraps = (style) => !/^(nowrap|pre)$/.test(style.values['white-space']);

/**
 * For each line of the text, the widths of its words, and of its spaces as negative numbers.
 * @param {string} text
 * @param {Style} style
 * @param {number} scale
 */
function measure(text, style, scale) {
  const { letter, space } = fontOf(style);
  const em = style.units.em * scale;
  const lines = /^(pre|break-spaces)/.test(style.values['white-space']) ? text.split('\n') : [text];
  return lines.map((line) =>
    (line.match(/[ \t\r\n\f]+|[^ \t\r\n\f]+/g) ?? []).map(
      (word) => (word[0] <= ' ' ? -space : word.length * letter) * em,
    ),
  );
}

module.exports = { lineMetrics, measure, wraps };
