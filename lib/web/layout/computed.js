'use strict';
// From the declarations that won the cascade to computed values: variables, inheritance, fonts and units.
const { absolute, pixels } = require('./lengths.js');
const { LENGTHS, expand } = require('./properties.js');
const { replaceCalls, split } = require('./syntax.js');

/**
 * @typedef {import('./properties.js').Declaration} Declaration
 * @typedef {object} Style
 * @property {Record<string, string>} values Of longhands. One that is missing has its initial value.
 * @property {Record<string, string | undefined>} variables
 * @property {import('./lengths.js').Units} units
 * @property {number} fontScale The font's size over the default, or NaN if it does not follow that.
 * @property {string} [doubt] Something in it that layout cannot honour.
 * @property {string[]} embeddedSides Those to which a `<style>` element gives a size in `px`.
 */

const INHERITED = ['direction', 'font-family', 'line-height', 'text-align', 'white-space'];
const FONT_SIZES = new Map(
  Object.entries({
    'xx-small': 9,
    'x-small': 10,
    small: 13,
    medium: 16,
    large: 18,
    'x-large': 24,
    'xx-large': 32,
  }),
);
const UNHANDLED = ['columns', 'column-count', 'column-width', 'writing-mode', 'zoom'];
/** Variables that each name others twice would grow without end. */
const MAX_VALUE = 10_000;
const MAX_DEPTH = 100;

/**
 * @param {string} value
 * @param {(name: string, depth: number) => string | undefined} lookUp
 * @returns {string | undefined}
 */
function substitute(value, lookUp, depth = 0) {
  if (depth > MAX_DEPTH || value.length > MAX_VALUE) return undefined;
  if (!value.includes('(')) return value;
  const result = replaceCalls(value, 'var|env', (inside) => {
    const [name, ...fallback] = split(inside, ',');
    const found = name.startsWith('safe-area-inset-') ? '0px' : lookUp(name, depth + 1);
    return found ?? (fallback.length > 0 ? substitute(fallback.join(), lookUp, depth + 1) : undefined);
  });
  return result && result.length > MAX_VALUE ? undefined : result;
}

/**
 * @param {Map<string, Declaration>} declared
 * @param {Style['variables']} inherited
 */
function variablesOf(declared, inherited) {
  const waiting = new Map(
    [...declared].filter(([name, { value }]) => name.startsWith('--') && !/^(inherit|unset)$/.test(value)),
  );
  if (waiting.size === 0) return inherited;
  /** @type {Style['variables']} */
  const variables = Object.create(inherited);
  /** @type {(name: string, depth: number) => string | undefined} */
  const lookUp = (name, depth) => {
    const value = waiting.get(name)?.value;
    if (value !== undefined) {
      // In a cycle, it is found to be invalid.
      waiting.delete(name);
      variables[name] = undefined;
      if (value !== 'initial') variables[name] = substitute(value, lookUp, depth);
    }
    return variables[name];
  };
  for (const name of waiting.keys()) lookUp(name, 0);
  return variables;
}

/**
 * @param {Record<string, string>} values
 * @param {Style} parent
 */
function fontOf({ 'font-size': written = '1em', 'font-family': family }, parent) {
  const size = written.replace('smaller', '83.333%').replace('larger', '120%');
  const stated = FONT_SIZES.get(size) ?? pixels(size, parent.units, parent.units.em);
  const factor = /^[\d.]+(em|%)$/.test(size) ? pixels(size, { ...parent.units, em: 1 }, 1) : Number.NaN;
  const fontScale = FONT_SIZES.has(size) ? stated / 16 : parent.fontScale * factor;
  // Browsers have a smaller default for monospace.
  const em = fontScale * (family === 'monospace' ? 13 : 16) || stated;
  return { fontScale, em: Number.isNaN(em) ? parent.units.em : Math.min(Math.max(em, 0), 10_000) };
}

/**
 * @param {Map<string, Declaration>} declared
 * @param {Style} parent
 * @param {{ isRoot: boolean, quirks: boolean }} options
 * @returns {Style}
 */
function compute(declared, parent, { isRoot, quirks }) {
  const variables = variablesOf(declared, parent.variables);
  /** @type {Record<string, string>} */
  const values = {};
  /** @type {Set<string>} */
  const own = new Set();
  for (const name of INHERITED) if (parent.values[name]) values[name] = parent.values[name];
  for (let [name, { value, via }] of declared) {
    if (name.startsWith('--')) continue;
    if (via) {
      const longhands = expand(via, substitute(value, (variable) => variables[variable]) ?? '', quirks);
      value = longhands.find(([longhand]) => longhand === name)?.[1] ?? 'unset';
    }
    if (value === 'initial') {
      if (name === 'font-size') values[name] = 'medium';
      else delete values[name];
    } else if (value === 'inherit') {
      if (parent.values[name]) values[name] = parent.values[name];
    } else if (value !== 'unset') {
      values[name] = value;
      own.add(name);
    }
  }

  const { fontScale, em } = fontOf(values, parent);
  delete values['font-size'];
  const units = { ...parent.units, em, rem: isRoot ? em : parent.units.rem };
  let doubt;
  for (const name of own) {
    const value = values[name];
    if (UNHANDLED.includes(name) && !/^(auto|normal|horizontal-tb|1|100%)$/.test(value))
      doubt = `${name}: ${value}`;
    if (name === 'line-height' && /\d[a-z%]/.test(value)) values[name] = `${pixels(value, units, em)}px`;
    if (!LENGTHS.has(name) || !value) continue;
    const converted = absolute(value, units, Boolean(LENGTHS.get(name)));
    if (converted === undefined || /\d(ex|ch|lh)\b/.test(value)) doubt = `${name}: ${value}`;
    if (converted === undefined) delete values[name];
    else values[name] = converted;
  }
  return { values, variables, units, fontScale, doubt, embeddedSides: [] };
}

/** What the root element inherits. @type {(viewport: import('./conditions.js').Size) => Style} */
const initialStyle = ({ width, height }) => ({
  values: {},
  variables: Object.create(null),
  units: { width, height, em: 16, rem: 16 },
  fontScale: 1,
  embeddedSides: [],
});

module.exports = { compute, initialStyle };
