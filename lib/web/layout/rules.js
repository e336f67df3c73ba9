'use strict';
// The rules of a document or a shadow root, flattened and indexed.
const { isSupported, matchesMedia } = require('./conditions.js');
const { declarationsOf } = require('./properties.js');
const { keyOf, keysOf, matches, parseSelectors, specificity } = require('./selectors.js');
const { parse, split } = require('./syntax.js');

/**
 * @typedef {import('./selectors.js').Token} Token
 * @typedef {{ text: string, media: string, embedded: boolean }} Sheet `embedded` is for a `<style>` element.
 * @typedef {{ rank: number, children: Map<unknown, Layer> }} Layer
 *
 * @typedef {object} Place Where a statement is.
 * @property {Layer} layer
 * @property {boolean} embedded
 * @property {string} [selector]
 * @property {string} [doubt] An at-rule around it whose condition cannot be tested.
 *
 * @typedef {object} Selection
 * @property {Token[]} tokens
 * @property {Token[][]} [slotted] The argument of `::slotted()`.
 * @property {string} target The pseudo-element, if any.
 * @property {number} specificity
 * @property {number} order
 * @property {import('./properties.js').Declaration[]} declarations
 * @typedef {Place & Selection} Rule
 */

/** Each level of nesting can multiply the length of a selector. */
const MAX_SELECTOR = 20_000;

/** @type {() => Layer} */
const newLayer = () => ({ rank: 0, children: new Map() });

/** @type {(parent: Layer, path: string) => Layer} */
const layerIn = (parent, path) =>
  path.split('.', 32).reduce((layer, name) => {
    const child = layer.children.get(name) ?? newLayer();
    layer.children.set(name || child, child);
    return child;
  }, parent);

/** @type {(selector: string, outer?: string) => string} */
function nest(selector, outer) {
  if (outer === undefined) return selector.replaceAll('&', ':root');
  const parts = split(selector, ',').map((part) => (part.includes('&') ? part : `& ${part}`));
  if (parts.join().split('&').length * outer.length > MAX_SELECTOR) return '';
  // Without `:is()`, a long chain of ancestors is quicker to match.
  const isSingle = split(outer, ',').length === 1;
  return parts
    .map((part) => part.replace(/&/g, (_, at) => (at === 0 && isSingle ? outer : `:is(${outer})`)))
    .join();
}

class Rules {
  /** @type {Map<string, Rule[]>} */
  #byKey = new Map();
  #count = 0;
  #viewport;
  #quirks;

  /**
   * @param {Sheet[]} sheets
   * @param {import('./conditions.js').Size} viewport
   * @param {boolean} quirks
   */
  constructor(sheets, viewport, quirks) {
    this.#viewport = viewport;
    this.#quirks = quirks;
    const layer = newLayer();
    for (const { text, media, embedded } of sheets) {
      if (matchesMedia(media, viewport)) this.#read(parse(text), { layer, embedded });
    }
    // A layer's own rules outrank those of the layers inside it.
    let rank = 0;
    /** @param {Layer} outer */
    const rankAll = (outer) => {
      outer.children.forEach(rankAll);
      outer.rank = rank++;
    };
    rankAll(layer);
  }

  /**
   * @param {import('./syntax.js').Statement[]} statements
   * @param {Place} place
   */
  #read(statements, place) {
    /** @type {import('./properties.js').Declaration[]} */
    let declarations = [];
    const flush = () => {
      if (declarations.length > 0 && place.selector) this.#add(place.selector, declarations, place);
      declarations = [];
    };
    for (const { text, block } of statements) {
      const [, name, prelude] = /^@([\w-]+)\s*(.*)/s.exec(text) ?? [];
      if (block) flush();
      if (name === 'layer') {
        const [layer] = split(prelude, ',').map((path) => layerIn(place.layer, path));
        if (block) this.#read(block, { ...place, layer });
      } else if (!block) declarations.push(...declarationsOf(text, this.#quirks));
      else if (!name) this.#read(block, { ...place, selector: nest(text, place.selector) });
      else if (name === 'container' || name === 'scope') this.#read(block, { ...place, doubt: `@${name}` });
      else if (
        name === 'media' ? matchesMedia(prelude, this.#viewport) : name === 'supports' && isSupported(prelude)
      ) {
        this.#read(block, place);
      }
    }
    flush();
  }

  /**
   * @param {string} selector
   * @param {import('./properties.js').Declaration[]} declarations
   * @param {Place} place
   */
  #add(selector, declarations, place) {
    const order = this.#count++;
    for (const whole of parseSelectors(selector)) {
      const last = whole.at(-1);
      const pseudo = last?.type === 'pseudo-element' ? last : undefined;
      const tokens = pseudo ? whole.slice(0, -1) : whole;
      const slotted = pseudo?.name === 'slotted' ? parseSelectors(pseudo.data ?? '') : undefined;
      const weight = specificity(whole) + specificity(slotted?.[0] ?? []);
      const key = `${pseudo?.name ?? ''} ${keyOf(tokens)}`;
      const rules = this.#byKey.get(key) ?? [];
      this.#byKey.set(key, rules);
      rules.push({
        ...place,
        tokens,
        slotted,
        target: pseudo?.name ?? '',
        specificity: weight,
        order,
        declarations,
      });
    }
  }

  /**
   * @param {any} element
   * @param {string} target A pseudo-element's name, or empty.
   * @param {any} [host] Of the shadow root that these rules are in.
   */
  matching(element, target, host) {
    const candidates = keysOf(element).flatMap((key) => this.#byKey.get(`${target} ${key}`) ?? []);
    return candidates.filter(({ tokens }) => matches(element, tokens, { host }));
  }
}

exports.Rules = Rules;
