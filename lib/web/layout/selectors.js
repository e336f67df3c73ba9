'use strict';
// Matching and specificity. `Element.matches()` gives no specificity, and cannot look across a shadow boundary.
const { parse } = require('css-what');

/**
 * @typedef {import('css-what').Selector} Token
 * @typedef {object} Context
 * @property {any} [host] Of the shadow root that the rule is in.
 * @property {any} [anchor] The element whose `:has()` is being tested.
 */

const COMBINATORS = new Set(['descendant', 'child', 'sibling', 'adjacent']);
/** @type {Token} */
const ANCHOR = { type: /** @type {any} */ ('pseudo'), name: 'anchor', data: null };
/** @type {Token} */
const DESCENDANT = { type: /** @type {any} */ ('descendant') };
const MAX_TOKENS = 200;

/** The selectors of a list, or none if it is invalid. @param {string} text */
function parseSelectors(text) {
  if (/:-(moz|ms)-/.test(text) || text.split('(').length > MAX_TOKENS) return [];
  try {
    return parse(text).filter((tokens) => tokens.length <= MAX_TOKENS);
  } catch {
    return [];
  }
}

/** Ids, classes and types as one number. @type {(tokens: Token[]) => number} */
const specificity = (tokens) =>
  tokens.reduce((sum, token) => {
    if (token.type === 'tag' || token.type === 'pseudo-element') return sum + 1;
    if (token.type === 'attribute')
      return sum + (token.name === 'id' && token.ignoreCase === 'quirks' ? 2 ** 20 : 2 ** 10);
    if (token.type !== 'pseudo' || token.name === 'where') return sum;
    if (!Array.isArray(token.data)) return sum + 2 ** 10;
    return sum + Math.max(0, ...token.data.map(specificity)) + (token.name.startsWith('host') ? 2 ** 10 : 0);
  }, 0);

/** An id, class or type that an element needs in order to match, or `*`. @param {Token[]} tokens */
function keyOf(tokens) {
  for (const token of tokens.slice(tokens.findLastIndex(({ type }) => COMBINATORS.has(type)) + 1)) {
    if (token.type === 'tag') return token.name.toLowerCase();
    if (token.type === 'attribute' && token.ignoreCase === 'quirks')
      return (token.name === 'id' ? '#' : '.') + token.value;
  }
  return '*';
}

/** @param {any} element */
function keysOf(element) {
  const classes = element.getAttribute('class')?.match(/\S+/g) ?? [];
  return [
    '*',
    element.localName.toLowerCase(),
    `#${element.getAttribute('id')}`,
    ...classes.map((/** @type {string} */ name) => `.${name}`),
  ];
}

/** @type {Record<string, (actual: string, wanted: string) => boolean>} */
const ATTRIBUTE_TESTS = {
  exists: () => true,
  equals: (actual, wanted) => actual === wanted,
  element: (actual, wanted) => actual.split(/\s+/).includes(wanted),
  start: (actual, wanted) => actual.startsWith(wanted),
  end: (actual, wanted) => actual.endsWith(wanted),
  any: (actual, wanted) => actual.includes(wanted),
  hyphen: (actual, wanted) => `${actual}-`.startsWith(`${wanted}-`),
};

/**
 * @param {any} element
 * @param {string} kind Such as `nth-last-of-type`.
 * @param {string} formula
 */
function isNth(element, kind, formula) {
  const plain = formula.replace(/\s/g, '').replace('odd', '2n+1').replace('even', '2n');
  if (plain === '1' && kind.endsWith('child')) {
    return element === element.parentNode[kind.includes('last') ? 'lastElementChild' : 'firstElementChild'];
  }
  const [whole, step = '0', offset] = /^(?:([+-]?\d*)n)?([+-]?\d+)?$/.exec(plain) ?? [];
  const every = Number(/\d/.test(step) ? step : `${step}1`);
  const siblings = [...element.parentNode.children].filter(
    ({ localName }) => !kind.endsWith('type') || localName === element.localName,
  );
  const position = kind.includes('last')
    ? siblings.length - siblings.indexOf(element)
    : siblings.indexOf(element) + 1;
  const distance = position - Number(offset ?? 0);
  return Boolean(whole) && (every === 0 ? distance === 0 : distance % every === 0 && distance / every >= 0);
}

/**
 * @param {any} element
 * @param {Token[]} relative
 * @param {Context} context
 */
function has(element, relative, context) {
  const tokens = [ANCHOR, ...(COMBINATORS.has(relative[0].type) ? [] : [DESCENDANT]), ...relative];
  const root = ['sibling', 'adjacent'].includes(relative[0].type) ? element.parentNode : element;
  return [...root.querySelectorAll('*')].some((other) =>
    matches(other, tokens, { ...context, anchor: element }),
  );
}

/**
 * @param {any} element
 * @param {import('css-what').PseudoSelector} token
 * @param {Context} context
 * @returns {boolean}
 */
function matchesPseudoClass(element, { name, data }, context) {
  if (Array.isArray(data)) {
    if (name === 'has') return data.some((relative) => has(element, relative, context));
    if (name === 'host')
      return element === context.host && data.some((tokens) => matches(element, tokens, {}));
    return data.some((tokens) => matches(element, tokens, context)) !== (name === 'not');
  }
  if (name.startsWith('nth-')) return isNth(element, name, data ?? '');
  const [, end, kind] = /^(first|last|only)-(child|of-type)$/.exec(name) ?? [];
  if (end)
    return (
      (end === 'last' || isNth(element, kind, '1')) &&
      (end === 'first' || isNth(element, `last-${kind}`, '1'))
    );
  if (name === 'anchor') return element === context.anchor;
  if (name === 'host') return element === context.host;
  if (name === 'root' || name === 'scope') return element === element.ownerDocument.documentElement;
  if (name === 'empty') return !element.firstElementChild && !element.textContent;
  if (name === 'defined')
    return (
      !element.localName.includes('-') ||
      Boolean(element.ownerDocument.defaultView.customElements.get(element.localName))
    );
  if (name === 'link' || name === 'any-link')
    return element.localName === 'a' && element.hasAttribute('href');
  if (name === 'enabled') return element.disabled === false;
  return (name === 'checked' || name === 'disabled' || name === 'open') && element[name] === true;
}

/**
 * @param {any} element
 * @param {Token} token
 * @param {Context} context
 */
function matchesSimple(element, token, context) {
  // To the rules inside its shadow root, a host has no name and no attributes.
  if (element === context.host && token.type !== 'pseudo') return false;
  if (token.type === 'pseudo') return matchesPseudoClass(element, token, context);
  if (token.type === 'tag') return token.name.toLowerCase() === element.localName.toLowerCase();
  if (token.type !== 'attribute') return token.type === 'universal';
  const actual = element.getAttribute(token.name);
  /** @param {string} text */
  const fold = (text) => (token.ignoreCase === true ? text.toLowerCase() : text);
  return actual !== null && Boolean(ATTRIBUTE_TESTS[token.action]?.(fold(actual), fold(token.value)));
}

/**
 * Matches from the right. Null says that no ancestor of the element would match either, which keeps a chain of
 * descendant combinators from taking exponential time.
 * @param {any} element
 * @param {Token[]} tokens
 * @param {Context} context
 * @returns {boolean | null}
 */
function matches(element, tokens, context, end = tokens.length) {
  let at = end - 1;
  for (; at >= 0 && !COMBINATORS.has(tokens[at].type); at--) {
    if (!matchesSimple(element, tokens[at], context)) return false;
  }
  if (at < 0) return true;
  const { type } = tokens[at];
  const upwards = type === 'descendant' || type === 'child';
  /** @param {any} from */
  const next = (from) => {
    if (from === context.host) return null;
    return upwards ? (from.parentElement ?? context.host) : from.previousElementSibling;
  };
  for (let other = next(element); other; other = next(other)) {
    const result = matches(other, tokens, context, at);
    if (result !== false || type === 'child' || type === 'adjacent') return result;
  }
  return upwards ? null : false;
}

module.exports = { keyOf, keysOf, matches, parseSelectors, specificity };
