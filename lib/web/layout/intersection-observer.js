'use strict';
const { pixels } = require('./lengths.js');
const { boundingRect } = require('./transforms.js');

/**
 * @typedef {import('./snapshot.js').Rect} Rect
 * @typedef {import('./document-layout.js').DocumentLayout} DocumentLayout
 */

const NOWHERE = { x: 0, y: 0, width: 0, height: 0 };

/** Rectangles that only touch have an empty overlap. @type {(a: Rect, b: Rect) => Rect | undefined} */
function overlap(a, b) {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [width, height] = [
    Math.min(a.x + a.width, b.x + b.width) - x,
    Math.min(a.y + a.height, b.y + b.height) - y,
  ];
  return width >= 0 && height >= 0 ? { x, y, width, height } : undefined;
}

/**
 * @param {DocumentLayout} layout
 * @param {any} root
 * @param {string} margin Four lengths.
 */
function rootBounds(layout, root, margin) {
  const geometry = root?.nodeType === 1 ? layout.measure(root) : undefined;
  const { x, y, width, height } = geometry
    ? boundingRect(geometry, layout)
    : { x: 0, y: 0, ...layout.viewport };
  const units = { width, height, em: 0, rem: 0 };
  const [top, right, bottom, left] = margin
    .split(' ')
    .map((text, at) => pixels(text, units, at % 2 ? width : height));
  return { x: x - left, y: y - top, width: width + left + right, height: height + top + bottom };
}

/**
 * What the boxes between an element and the root leave of it, if they hide their overflow.
 * @param {DocumentLayout} layout
 * @param {import('./snapshot.js').Geometry} geometry
 * @param {any} root
 */
function unclipped(layout, geometry, root) {
  /** @type {Rect | undefined} */
  let rect = boundingRect(geometry, layout);
  let { position } = geometry.rendered.style.values;
  // The overflow of the root element and the body is the viewport's.
  for (let at = geometry.rendered.parent; rect && at && at.depth > 2 && at.element !== root; at = at.parent) {
    const { values } = at.style;
    if (position === 'fixed' || (position === 'absolute' && (values.position ?? 'static') === 'static'))
      continue;
    position = values.position;
    const clip =
      /hidden|clip|scroll|auto/.test(values['overflow-x'] + values['overflow-y']) &&
      layout.measure(at.element);
    if (clip) rect = overlap(rect, boundingRect(clip, layout));
  }
  return rect;
}

/** @param {import('./observations.js').Observations} observations */
const intersectionObserverOf = (observations) =>
  class IntersectionObserver {
    /** @type {import('./observations.js').Watcher} */
    #watcher;

    /**
     * @param {Function} callback
     * @param {{ root?: any, rootMargin?: string, threshold?: number | number[] }} [options]
     */
    constructor(callback, options) {
      if (typeof callback !== 'function') throw new TypeError('An IntersectionObserver needs a function');
      const [top, right = top, bottom = top, left = right] = String(options?.rootMargin || '0px')
        .trim()
        .split(/\s+/);
      const thresholds = [options?.threshold ?? []].flat().map(Number);
      if (!thresholds.every((value) => value >= 0 && value <= 1))
        throw new RangeError('A threshold must be from 0 to 1');
      if (![top, right, bottom, left].every((text) => /^-?[\d.]+(px|%)$|^0$/.test(text))) {
        throw new observations.layout.window.DOMException(
          'rootMargin must be in pixels or percent',
          'SyntaxError',
        );
      }
      this.root = options?.root ?? null;
      this.rootMargin = [top, right, bottom, left].join(' ');
      this.thresholds = Object.freeze(thresholds.length > 0 ? thresholds.sort((a, b) => a - b) : [0]);
      this.#watcher = {
        targets: new Map(),
        gather: () =>
          [...this.#watcher.targets].flatMap(([target, state]) => this.#entryIfChanged(target, state) ?? []),
        notify: (entries) => callback.call(this, entries, this),
      };
    }

    /**
     * @param {any} target
     * @param {{ passed?: number }} state
     */
    #entryIfChanged(target, state) {
      const { layout } = observations;
      const geometry = !this.root || this.root.contains(target) ? layout.measure(target) : undefined;
      const bounds = rootBounds(layout, this.root, this.rootMargin);
      const whole = geometry ? boundingRect(geometry, layout) : NOWHERE;
      const visible = geometry && unclipped(layout, geometry, this.root);
      const shared = visible && overlap(visible, bounds);
      const area = whole.width * whole.height;
      const ratio = shared && area > 0 ? (shared.width * shared.height) / area : Number(Boolean(shared));
      const passed = shared ? this.thresholds.filter((threshold) => threshold <= ratio).length : 0;
      if (passed === state.passed) return undefined;
      state.passed = passed;
      /** @param {Rect} rect */
      const toDom = ({ x, y, width, height }) => new layout.window.DOMRectReadOnly(x, y, width, height);
      return {
        target,
        time: layout.window.performance.now(),
        isIntersecting: passed > 0,
        intersectionRatio: ratio,
        boundingClientRect: toDom(whole),
        intersectionRect: toDom(shared ?? NOWHERE),
        rootBounds: toDom(bounds),
      };
    }

    /** @param {unknown} target */
    observe(target) {
      if (!this.#watcher.targets.has(target))
        observations.observe(observations.intersections, this.#watcher, target, {});
    }

    /** @param {unknown} target */
    unobserve(target) {
      observations.unobserve(this.#watcher, [target]);
    }

    disconnect() {
      observations.unobserve(this.#watcher, [...this.#watcher.targets.keys()]);
    }

    /** Entries are delivered as soon as they are made, so none is ever waiting. */
    takeRecords() {
      return [];
    }
  };

module.exports = { intersectionObserverOf };
