'use strict';
// The boxes of a document, as the list that the addon lays out.
const { boxStyle, containsFixed, isOutOfFlow } = require('./box-style.js');
const { slotOf } = require('./cascade.js');
const { shadowRootOf } = require('./happy-dom.js');
const { pixels } = require('./lengths.js');
const { naturalSize } = require('./replaced.js');
const { lineMetrics, measure, wraps } = require('./text.js');

/**
 * @typedef {import('./computed.js').Style} Style
 *
 * @typedef {object} Rendered An element that is displayed.
 * @property {any} element
 * @property {Style} style
 * @property {Rendered} [parent]
 * @property {number} depth
 * @property {number} [box] The index of its box. An inline element has none, but has `parts`.
 * @property {number[]} [parts]
 * @property {string} [doubt] Why its size may be wrong.
 * @property {boolean} holdsFixed Whether it or an ancestor is the containing block of fixed boxes.
 *
 * @typedef {object} Container A box that is being filled.
 * @property {number} box
 * @property {Style} style
 * @property {boolean} hasItems Whether it is a flex or grid container.
 * @property {boolean} passesHeight See `src/layout/style.rs`.
 * @property {number} [lines] The anonymous box that its inline content is going into.
 * @property {Rendered[]} inlines The inline elements that are open.
 */

const MAX_DEPTH = 128;
/** A shaken tree has its estimates changed by this factor, and boxes in doubt by this padding. */
const [SHAKE, SHAKE_PADDING] = [1.2, '37px'];

/** The nodes that are shown in an element, through shadow roots and slots. @param {any} element */
function childrenOf(element) {
  const host = element.localName === 'slot' && element.getRootNode().host;
  const assigned = host ? [...host.childNodes].filter((node) => slotOf(node) === element) : [];
  return assigned.length > 0 ? assigned : [...(shadowRootOf(element) ?? element).childNodes];
}

class BoxTree {
  /** @type {import('../../addon/native-types.js').LayoutBox[]} */
  boxes = [];
  /** @type {string[]} */
  calcs = [];
  /** @type {Map<any, Rendered>} */
  rendered = new Map();
  /** Elements whose boxes and content were left out. @type {Set<any>} */
  skipped = new Set();
  /** Each image, with the natural width that it had. @type {Map<any, number>} */
  images = new Map();
  hasEstimates = false;
  isTruncated = false;
  #cascade;
  #wants;
  #shaken;
  /** Of its content, which the body fills in quirks mode. */
  #rootHeight;

  /**
   * @param {any} document
   * @param {import('./cascade.js').Cascade} cascade
   * @param {(element: any) => boolean} wants Asked of positioned elements, which cannot move any box outside them.
   * @param {boolean} shaken Whether to get every estimate wrong, in order to see what depends on one.
   */
  constructor(document, cascade, wants, shaken) {
    this.#cascade = cascade;
    this.#wants = wants;
    this.#shaken = shaken;
    const style = cascade.initial;
    this.#rootHeight = style.units.height;
    const box = this.#add(0, `display:flow-root;width:${style.units.width}px;height:${style.units.height}px`);
    const root = document.documentElement;
    if (root)
      this.#element(root, cascade.styleOf(root, style), {
        box,
        style,
        hasItems: false,
        passesHeight: false,
        inlines: [],
      });
  }

  /** @type {(parent: number, style: string) => number} */
  #add(parent, style) {
    const indexed = style.replace(
      /calc\(([^)]*)\)/g,
      (_, expression) => `calc(${this.calcs.push(expression) - 1})`,
    );
    return this.boxes.push({ parent, style: indexed }) - 1;
  }

  /** @type {(container: Container, style: string) => number} */
  #addToLine(container, style) {
    if (container.lines === undefined) {
      const { values } = container.style;
      const alignment = /center/.test(values['text-align'])
        ? 0.5
        : Number(/right|end/.test(values['text-align']));
      // In quirks mode a line is only as high as what is in it.
      const strut = this.#cascade.quirks ? '' : lineMetrics(container.style);
      const flags =
        (wraps(container.style) ? '' : '-no-wrap:;') + (container.passesHeight ? '-passes-height:0' : '');
      container.lines = this.#add(container.box, `display:flow-root;-lines:${alignment};${strut}${flags}`);
    }
    return this.#add(container.lines, style);
  }

  /** @type {(text: string, style: Style, container: Container, isBreak?: boolean) => void} */
  #text(text, style, container, isBreak) {
    const scale = this.#shaken ? SHAKE : 1;
    const lines = isBreak ? [[], []] : measure(text, style, scale);
    for (const [at, words] of lines.entries()) {
      const parts = at > 0 ? [`${lineMetrics(style)}-words:0;-ends-line:`] : [];
      const hasWords = words.some((width) => width > 0);
      if (hasWords) parts.push(`${lineMetrics(style, scale)}-words:${words.join(' ')}`);
      else if (words.length > 0 && container.lines !== undefined) parts.push(`-words:${words[0]}`);
      this.hasEstimates ||= hasWords;
      for (const part of parts) {
        const box = this.#addToLine(container, part);
        for (const inline of container.inlines) inline.parts?.push(box);
      }
    }
  }

  /** @type {(parent: Rendered, container: Container) => void} */
  #children(parent, container) {
    const { element, style } = parent;
    if (!element) return this.#text(/^(["'])(.*)\1$/.exec(style.values.content)?.[2] ?? '', style, container);
    if (parent.depth === MAX_DEPTH) {
      this.isTruncated ||= element.childNodes.length > 0;
      return;
    }
    const children = childrenOf(element).map((node) => ({
      node,
      style: node.nodeType === 1 ? this.#cascade.styleOf(node, style) : undefined,
    }));
    for (const pseudo of /** @type {const} */ (['before', 'after'])) {
      const generated = { node: undefined, style: this.#cascade.styleOf(element, style, pseudo) };
      if (/^(none|normal)$/.test(generated.style.values.content ?? 'none')) continue;
      children.splice(pseudo === 'before' ? 0 : children.length, 0, generated);
    }
    /** @param {{ style?: Style }} child */
    const order = (child) => Number(child.style?.values.order) || 0;
    if (container.hasItems) children.sort((a, b) => order(a) - order(b));
    for (const child of children) {
      if (child.style) this.#element(child.node, child.style, container, parent);
      else if (child.node.nodeType === 3) this.#text(child.node.data, style, container);
    }
  }

  /**
   * @param {any} element Undefined for `::before` and `::after`.
   * @param {Style} style
   * @param {Container} container
   * @param {Rendered} [parent]
   */
  #element(element, style, container, parent) {
    const { display = 'inline', float = 'none' } = style.values;
    if (display === 'none') return;
    if (element?.localName === 'br') return this.#text('', style, container, true);
    if (isOutOfFlow(style) && display !== 'contents' && !(element && this.#wants(element))) {
      this.skipped.add(element);
      return;
    }
    const holdsFixed = Boolean(parent?.holdsFixed) || containsFixed(style);
    /** @type {Rendered} */
    const rendered = {
      element,
      style,
      parent,
      depth: (parent?.depth ?? 0) + 1,
      doubt: style.doubt,
      holdsFixed,
    };
    if (element) this.rendered.set(element, rendered);
    if (element?.localName === 'img') this.images.set(element, element.naturalWidth);

    const natural = element && naturalSize(element);
    const isBeside = isOutOfFlow(style) || (float !== 'none' && !container.hasItems);
    const isInline = /^(-webkit-)?inline/.test(display) && !isBeside && !container.hasItems && parent;
    if (display === 'contents') return this.#children(rendered, container);
    if (isInline && !natural && /^inline( flow)?$/.test(display)) {
      rendered.parts = [];
      container.inlines.push(rendered);
      this.#children(rendered, container);
      container.inlines.pop();
      return;
    }

    const declarations = this.#declarations(rendered, container, natural);
    const text = Object.entries(declarations)
      .map(([name, value]) => `${name}:${value}`)
      .join(';');
    const box = isInline ? this.#addToLine(container, text) : this.#add(container.box, text);
    rendered.box = box;
    if (!isInline && !isBeside) container.lines = undefined;
    if (!isBeside) for (const inline of container.inlines) inline.parts?.push(box);
    if (natural) return;
    const hasItems = declarations.display === 'flex' || declarations.display === 'grid';
    this.#children(rendered, {
      box,
      style,
      hasItems,
      passesHeight: '-passes-height' in declarations,
      inlines: [],
    });
  }

  /**
   * An element's own style, with what follows from its place in the document.
   * @param {Rendered} rendered
   * @param {Container} container
   * @param {import('./replaced.js').Natural} [natural]
   */
  #declarations(rendered, container, natural) {
    const { element, style, parent } = rendered;
    const scale = this.#shaken && natural?.isGuess ? SHAKE : 1;
    const box = boxStyle(
      style,
      natural && { ...natural, width: natural.width * scale, height: natural.height * scale ** 2 },
    );
    const isBody = rendered.depth === 2 && element?.localName === 'body';
    if (!parent && box.display === 'block') box.display = 'flow-root';
    // The viewport takes over the root's `overflow`, or else the body's.
    const { 'overflow-x': x = 'visible', 'overflow-y': y = 'visible' } = parent?.style.values ?? {};
    if (!parent || (isBody && x === 'visible' && y === 'visible'))
      box['overflow-x'] = box['overflow-y'] = 'visible';
    if (element?.localName === 'button') box['-shrinks'] = '';

    if (box.position === 'fixed' && parent?.holdsFixed) box.position = 'absolute';
    if (
      isOutOfFlow(style) &&
      container.inlines.some((inline) => (inline.style.values.position ?? 'static') !== 'static')
    ) {
      rendered.doubt ??= 'a positioned inline element';
    }
    if (/table/.test(style.values.display)) rendered.doubt ??= 'a table';
    const contains = `${style.values.contain} ${style.values['container-type']}`;
    if (!natural && !box.height && /(?<!-)size|strict/.test(contains)) rendered.doubt ??= 'size containment';

    if (this.#cascade.quirks && !natural && !box.height && !isOutOfFlow(style)) {
      /** @param {string[]} names */
      const sum = (...names) =>
        names.reduce((total, name) => total + (pixels(String(box[name] ?? 0), style.units) || 0), 0);
      const margins = sum('margin-top', 'margin-bottom');
      const edges = sum('padding-top', 'padding-bottom', 'border-top-width', 'border-bottom-width');
      const fillsViewport = !parent || isBody;
      const rootHeight = parent ? this.#rootHeight : style.units.height;
      if (!parent) this.#rootHeight -= margins + edges;
      if (fillsViewport)
        box['min-height'] ??=
          `${Math.max(0, rootHeight - margins - (box['box-sizing'] === 'border-box' ? 0 : edges))}px`;
      if (!/flex|grid/.test(String(box.display))) box['-passes-height'] = fillsViewport ? margins + edges : 0;
    }

    this.hasEstimates ||= Boolean(rendered.doubt || natural?.isGuess);
    if (this.#shaken && rendered.doubt) {
      Object.assign(box, {
        'padding-top': SHAKE_PADDING,
        'padding-left': SHAKE_PADDING,
        'box-sizing': 'content-box',
      });
      Object.assign(box, { 'margin-right': SHAKE_PADDING, 'margin-left': '1px' });
      if (rendered.doubt === 'a table')
        Object.assign(box, { width: '1234px', height: '567px', 'flex-shrink': 0 });
    }
    return box;
  }
}

exports.BoxTree = BoxTree;
