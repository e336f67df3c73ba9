'use strict';
// Which declarations apply to an element, and which of them win.
const { compute, initialStyle } = require('./computed.js');
const { shadowRootOf, textOf } = require('./happy-dom.js');
const { declarationsOf } = require('./properties.js');
const { Rules } = require('./rules.js');
const { matches } = require('./selectors.js');
const { parse } = require('./syntax.js');
const { presentationalHints, userAgentSheet } = require('./user-agent.js');

/**
 * @typedef {import('./computed.js').Style} Style
 * @typedef {import('./properties.js').Declaration} Declaration
 * @typedef {{ declarations: Declaration[], layer?: object, embedded?: boolean, doubt?: string }} Block
 * @typedef {import('./rules.js').Rule} Rule
 */

const MAX_COMPILED = 200;

/**
 * Rules from the weakest to the strongest. `!important` turns the order of layers around.
 * @type {(rules: Rule[], important: boolean) => Rule[]}
 */
const sorted = (rules, important) =>
  rules.toSorted(
    (a, b) =>
      (a.layer.rank - b.layer.rank) * (important ? -1 : 1) ||
      a.specificity - b.specificity ||
      a.order - b.order,
  );

/** @type {(name: string, defaults: Rule[]) => Declaration} */
function reverted(name, defaults) {
  const found = defaults.flatMap((rule) => rule.declarations).findLast((other) => other.name === name);
  return found ?? { name, value: 'unset', important: false };
}

/** The slot that shows a child of a shadow host. @param {any} node */
function slotOf(node) {
  const root = node.parentElement && shadowRootOf(node.parentElement);
  if (!root) return undefined;
  const name = node.getAttribute?.('slot') ?? '';
  return [...root.querySelectorAll('slot')].find((slot) => (slot.getAttribute('name') ?? '') === name);
}

class Cascade {
  #document;
  #viewport;
  /** By the sheets' text, which the instances of a component share. @type {Map<string, Rules>} */
  #compiled = new Map();
  /** By document or shadow root. @type {Map<any, { rules: Rules, owners: any[], sheets: any[] }>} */
  #scopes = new Map();
  /** @type {WeakMap<object, Record<string, { parent: Style, inline: unknown, style: Style }>>} */
  #styles = new WeakMap();
  /** @type {Rules | undefined} */
  #userAgent;

  /**
   * @param {any} document
   * @param {import('./conditions.js').Size} viewport
   */
  constructor(document, viewport) {
    this.#document = document;
    this.#viewport = viewport;
    this.initial = initialStyle(viewport);
  }

  get quirks() {
    return this.#document.compatMode === 'BackCompat';
  }

  /** Forgets which rules match which elements. A change to a `style` attribute needs none of this. */
  reset() {
    this.#styles = new WeakMap();
    this.#scopes.clear();
    this.#userAgent = undefined;
  }

  /** Whether a sheet has come or gone with no mutation: one that was loaded, adopted or disabled. */
  get isStale() {
    for (const [root, { owners, sheets }] of this.#scopes) {
      const now = Cascade.#sheetsOf(root, owners);
      if (now.length !== sheets.length || now.some((sheet, at) => sheet !== sheets[at])) return true;
    }
    return false;
  }

  /** @type {(root: any, owners: any[]) => any[]} */
  static #sheetsOf = (root, owners) =>
    [
      ...owners.map((owner) => (owner.disabled || owner.hasAttribute('disabled') ? null : owner.sheet)),
      ...root.adoptedStyleSheets,
    ].map((sheet) => (sheet?.disabled ? null : sheet));

  /** @param {import('./rules.js').Sheet[]} sheets */
  #compile(sheets) {
    const key = JSON.stringify([this.quirks, sheets]);
    const rules = this.#compiled.get(key) ?? new Rules(sheets, this.#viewport, this.quirks);
    if (this.#compiled.size > MAX_COMPILED) this.#compiled.clear();
    this.#compiled.set(key, rules);
    return rules;
  }

  /** @param {any} root */
  #rulesOf(root) {
    const known = this.#scopes.get(root);
    if (known) return known.rules;
    const owners = [...root.querySelectorAll('style, link')].filter(
      (owner) => !/\balternate\b/i.test(owner.getAttribute('rel') ?? '') && !owner.closest('noscript'),
    );
    const sheets = Cascade.#sheetsOf(root, owners);
    const described = sheets.flatMap((sheet, at) => {
      if (!sheet) return [];
      const media = String(owners[at]?.getAttribute('media') ?? sheet.media ?? '');
      return { text: textOf(sheet), media, embedded: owners[at]?.localName === 'style' };
    });
    const rules = this.#compile(described);
    this.#scopes.set(root, { rules, owners, sheets });
    return rules;
  }

  /**
   * The rules that match, for each tree that has a say: the element's own, then those further in.
   * @param {any} element
   * @param {string} pseudo
   */
  #authorRules(element, pseudo) {
    const root = element.getRootNode();
    const trees = [this.#rulesOf(root).matching(element, pseudo, root.host)];
    for (let slot = pseudo ? undefined : slotOf(element); slot; slot = slotOf(slot)) {
      const inner = slot.getRootNode();
      const rules = this.#rulesOf(inner).matching(slot, 'slotted', inner.host);
      trees.push(rules.filter(({ slotted }) => slotted?.some((tokens) => matches(element, tokens, {}))));
    }
    const shadow = shadowRootOf(element);
    if (shadow) trees.push(this.#rulesOf(shadow).matching(element, pseudo, element));
    return trees;
  }

  /**
   * @param {any} element
   * @param {Style} parent
   * @param {string} pseudo
   * @param {string | null} inline
   */
  #cascade(element, parent, pseudo, inline) {
    const { quirks } = this;
    /** @type {(texts: string[]) => Block} */
    const blockOf = (texts) => ({ declarations: texts.flatMap((text) => declarationsOf(text, quirks)) });
    this.#userAgent ??= this.#compile([userAgentSheet(quirks)]);
    const defaults = sorted(this.#userAgent.matching(element, pseudo), false);
    const [outer, ...inner] = this.#authorRules(element, pseudo);
    const attribute = blockOf(inline ? parse(inline).map(({ text }) => text) : []);

    /** @type {Map<string, Declaration & { embedded?: boolean }>} */
    const declared = new Map();
    /** @type {string | undefined} */
    let doubt;
    /** @type {(blocks: Block[], important: boolean) => void} */
    const apply = (blocks, important) => {
      for (const block of blocks) {
        if (block.doubt) doubt = `a rule in ${block.doubt}`;
        for (const declaration of block.doubt ? [] : block.declarations) {
          if (declaration.important !== important) continue;
          const { name, value } = declaration;
          const winner = /^revert(-layer)?$/.test(value) ? reverted(name, defaults) : declaration;
          declared.set(name, { ...winner, embedded: block.embedded });
        }
      }
    };
    apply([...defaults, blockOf(pseudo ? [] : presentationalHints(element))], false);
    apply([...[outer, ...inner].reverse().flatMap((rules) => sorted(rules, false)), attribute], false);
    apply([...sorted(outer, true), attribute, ...inner.flatMap((rules) => sorted(rules, true))], true);

    const style = compute(declared, parent, { isRoot: parent === this.initial, quirks });
    style.doubt ??= doubt;
    style.embeddedSides = ['width', 'height'].filter((side) => {
      const winner = declared.get(side);
      return winner?.embedded && /^[\d.]+px$/.test(winner.value);
    });
    return style;
  }

  /**
   * @param {any} element
   * @param {Style} parent
   * @param {'' | 'before' | 'after'} pseudo
   */
  styleOf(element, parent, pseudo = '') {
    const inline = pseudo ? null : element.getAttribute('style');
    const known = this.#styles.get(element) ?? {};
    if (known[pseudo]?.parent === parent && known[pseudo].inline === inline) return known[pseudo].style;
    const isAbsent = pseudo && this.#authorRules(element, pseudo).every((rules) => rules.length === 0);
    known[pseudo] = {
      parent,
      inline,
      style: isAbsent ? this.initial : this.#cascade(element, parent, pseudo, inline),
    };
    this.#styles.set(element, known);
    return known[pseudo].style;
  }
}

exports.Cascade = Cascade;
exports.slotOf = slotOf;
