'use strict';
// All that layout needs of happy-dom's insides: word of each change, and CSS as it was written.
const { declarationsOf } = require('./properties.js');

/** @typedef {(record?: any) => void} Listener It is given the mutation's record, if there is one. */

/** @type {WeakMap<object, Listener>} */
const listeners = new WeakMap();
/** The text that a sheet was given, and the rules that happy-dom made of it. @type {WeakMap<object, { text: string, rules: object[] }>} */
const sources = new WeakMap();
/** The text of each rule that was inserted. @type {WeakMap<object, string>} */
const inserted = new WeakMap();
const patched = new WeakSet();

/**
 * One of happy-dom's private symbols. Looking it up by name needs no import of that ES module.
 * @param {any} object
 * @param {string} name
 * @returns {symbol}
 */
function symbolOf(object, name) {
  if (!object) throw new Error(`This version of happy-dom has no ${name}`);
  const own = Object.getOwnPropertySymbols(object).find(({ description }) => description === name);
  return own ?? symbolOf(Object.getPrototypeOf(object), name);
}

/** The prototype that a member comes from. @type {(object: any, key: PropertyKey) => any} */
const ownerOf = (object, key) =>
  Object.hasOwn(object, key) ? object : ownerOf(Object.getPrototypeOf(object), key);

/**
 * @param {any} object
 * @param {PropertyKey} key
 * @param {(self: any, args: any[], result: any) => void} hook
 */
function after(object, key, hook) {
  const owner = ownerOf(object, key);
  const original = owner[key];
  if (patched.has(original)) return;
  owner[key] = function (/** @type {any[]} */ ...args) {
    const result = original.apply(this, args);
    hook(this, args, result);
    return result;
  };
  patched.add(owner[key]);
}

/** @param {any} window */
function patch({ document, CSSStyleSheet }) {
  const element = document.createElement('div');
  after(element, symbolOf(element, 'reportMutation'), (node, [record]) => {
    if (node.isConnected) listeners.get(node.ownerDocument ?? node)?.(record);
  });
  after(element, 'attachShadow', (host) => listeners.get(host.ownerDocument)?.());

  const windowKey = symbolOf(new CSSStyleSheet(), 'window');
  /** @param {any} sheet */
  const changed = (sheet) => listeners.get(sheet[windowKey]?.document)?.();
  after(CSSStyleSheet.prototype, 'replaceSync', (sheet, [text]) => {
    sources.set(sheet, { text: String(text), rules: [...sheet.cssRules] });
    changed(sheet);
  });
  after(CSSStyleSheet.prototype, 'insertRule', (sheet, [text], index) => {
    inserted.set(sheet.cssRules[index], String(text));
    changed(sheet);
  });
  after(CSSStyleSheet.prototype, 'deleteRule', changed);
  const declarations = Object.getPrototypeOf(element.style);
  for (const method of ['setProperty', 'removeProperty']) {
    after(declarations, method, ({ parentRule }) => {
      if (!parentRule?.parentStyleSheet) return;
      inserted.delete(parentRule);
      sources.delete(parentRule.parentStyleSheet);
      changed(parentRule.parentStyleSheet);
    });
  }

  // `style.height = '100dvh'` would be dropped as invalid, and so would `min()` and others.
  const manager = element.style[symbolOf(declarations, 'getPropertyManager')]();
  after(manager, 'set', (self, [name, value, important], accepted) => {
    if (value === null || accepted.length > 0 || declarationsOf(`${name}:${value}`, false).length === 0)
      return;
    self.remove(name);
    self.properties[name] = { value, important };
  });
}

/**
 * @param {any} window
 * @param {Listener} listener
 */
function onChange(window, listener) {
  patch(window);
  listeners.set(window.document, listener);
}

/** A sheet's CSS. Only once a script has edited its rules is that happy-dom's reading of it. @param {any} sheet */
function textOf(sheet) {
  const { text = '', rules = [] } = sources.get(sheet) ?? {};
  const [present, original] = [new Set(sheet.cssRules), new Set(rules)];
  const isWhole = rules.every((rule) => present.has(rule));
  const parts = [...present].map((rule) => {
    if (isWhole && original.has(rule)) return rule === rules[0] ? text : '';
    return inserted.get(rule) ?? rule.cssText;
  });
  return (rules.length === 0 ? text : '') + parts.join('\n');
}

/** @type {symbol} */
let shadowRootKey;

/** An element's shadow root, even a closed one. @param {any} element */
function shadowRootOf(element) {
  shadowRootKey ??= symbolOf(element, 'shadowRoot');
  return element[shadowRootKey];
}

module.exports = { onChange, ownerOf, shadowRootOf, textOf };
