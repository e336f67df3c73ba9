'use strict';
// The members through which a script measures an element: CSSOM View.
const { ownerOf } = require('./happy-dom.js');
const { inside } = require('./snapshot.js');
const { boundingRect } = require('./transforms.js');

/**
 * @typedef {import('./document-layout.js').DocumentLayout} DocumentLayout
 * @typedef {import('./document-layout.js').Side} Side
 * @typedef {(layout: DocumentLayout, element: any) => unknown} Getter
 */

/** By document. One with no layout, such as a `DOMParser`'s, has no boxes. @type {WeakMap<object, DocumentLayout>} */
const layouts = new WeakMap();
const patched = new WeakSet();

/** @type {(layout: DocumentLayout, element: any) => boolean} */
const standsForViewport = ({ document, quirks }, element) =>
  element === (quirks ? document.body : document.documentElement);

/** @type {(side: Side) => Getter} */
const clientSize = (side) => (layout, element) => {
  if (standsForViewport(layout, element)) return layout.viewport[side];
  const geometry = layout.measure(element, side);
  return geometry && !geometry.rendered.parts ? Math.round(inside(geometry, 'border')[side]) : 0;
};

/** @type {(side: Side) => Getter} */
const scrollSize = (side) => (layout, element) => {
  const reach = standsForViewport(layout, element) ? layout.reach : layout.measure(element)?.reach;
  const client = Number(clientSize(side)(layout, element));
  return layout.measure(element)?.rendered.parts ? 0 : Math.max(client, Math.round(reach?.[side] ?? 0));
};

/** @type {(layout: DocumentLayout, element: any) => any} */
function offsetParent(layout, element) {
  const { body } = layout.document;
  const rendered = layout.measure(element)?.rendered;
  if (!rendered || element === body || rendered.style.values.position === 'fixed') return null;
  let at = rendered.parent;
  while (at && at.element !== body && (at.style.values.position ?? 'static') === 'static') at = at.parent;
  return at?.element ?? null;
}

/** @type {(axis: 'x' | 'y', edge: number) => Getter} */
const offset = (axis, edge) => (layout, element) => {
  const geometry = layout.measure(element);
  if (!geometry || element === layout.document.body) return 0;
  const parent = offsetParent(layout, element);
  const from = parent && layout.measure(parent);
  const isPositioned = from && (from.rendered.style.values.position ?? 'static') !== 'static';
  return Math.round(geometry[axis] - (isPositioned ? from[axis] + from.border[edge] : 0));
};

/** @type {Record<string, Getter>} */
const GETTERS = {
  clientWidth: clientSize('width'),
  clientHeight: clientSize('height'),
  clientLeft: (layout, element) => layout.measure(element)?.border[3] ?? 0,
  clientTop: (layout, element) => layout.measure(element)?.border[0] ?? 0,
  scrollWidth: scrollSize('width'),
  scrollHeight: scrollSize('height'),
  offsetWidth: (layout, element) => Math.round(layout.measure(element, 'width')?.width ?? 0),
  offsetHeight: (layout, element) => Math.round(layout.measure(element, 'height')?.height ?? 0),
  offsetLeft: offset('x', 3),
  offsetTop: offset('y', 0),
  offsetParent,
};

/** @param {any} window */
function patchElements({ Element, HTMLElement, DOMRect }) {
  const element = ownerOf(Element.prototype, 'getBoundingClientRect');
  if (patched.has(element)) return;
  patched.add(element);
  for (const [name, getter] of Object.entries(GETTERS)) {
    const descriptor = {
      configurable: true,
      /** @this {any} */
      get() {
        const layout = layouts.get(this.ownerDocument);
        return layout ? getter(layout, this) : name === 'offsetParent' ? null : 0;
      },
    };
    Object.defineProperty(HTMLElement.prototype, name, descriptor);
    if (!name.startsWith('offset')) Object.defineProperty(element, name, descriptor);
  }

  /** @param {any} target */
  const rectsOf = (target) => {
    const layout = layouts.get(target.ownerDocument);
    const geometry = layout?.measure(target, 'width', 'height');
    if (!layout || !geometry) return [];
    const { x, y, width, height } = boundingRect(geometry, layout);
    return [new DOMRect(x, y, width, height)];
  };
  element.getBoundingClientRect = function () {
    return rectsOf(this)[0] ?? new DOMRect();
  };
  element.getClientRects = function () {
    const rects = rectsOf(this);
    return Object.defineProperty(rects, 'item', {
      value: (/** @type {number} */ index) => rects[index] ?? null,
    });
  };
}

/**
 * The used value of `width`, `height` or a padding. Pages subtract paddings from `clientWidth`.
 * @param {any} element
 * @param {unknown} name
 */
function usedValue(element, name) {
  const [, side, edge] = /^(?:(width|height)|padding-?(top|right|bottom|left))$/i.exec(String(name)) ?? [];
  if (!side && !edge) return undefined;
  const sides = side ? [/** @type {Side} */ (side.toLowerCase())] : [];
  const geometry = layouts.get(element.ownerDocument)?.measure(element, ...sides);
  if (!geometry || geometry.rendered.parts) return undefined;
  const size =
    geometry.rendered.style.values['box-sizing'] === 'border-box'
      ? geometry
      : inside(geometry, 'border', 'padding');
  const length = side
    ? size[sides[0]]
    : geometry.padding[['top', 'right', 'bottom', 'left'].indexOf(edge.toLowerCase())];
  return `${Number(length.toPrecision(6))}px`;
}

/** @param {DocumentLayout} layout */
function installMeasurements(layout) {
  const { window } = layout;
  layouts.set(layout.document, layout);
  patchElements(window);
  const original = window.getComputedStyle.bind(window);
  window.getComputedStyle = (/** @type {any} */ element, /** @type {unknown} */ pseudo) => {
    const style = original(element, pseudo);
    if (pseudo) return style;
    /** @param {string} name */
    const getPropertyValue = (name) => usedValue(element, name) ?? style.getPropertyValue(name);
    return new Proxy(style, {
      get: (_, name) =>
        name === 'getPropertyValue' ? getPropertyValue : (usedValue(element, name) ?? style[name]),
    });
  };
}

module.exports = { installMeasurements };
