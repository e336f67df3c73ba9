'use strict';
const { depthOf } = require('./observations.js');
const { inside } = require('./snapshot.js');

const BOXES = new Map(
  /** @type {const} */ ([
    ['content-box', 'contentBoxSize'],
    ['border-box', 'borderBoxSize'],
    ['device-pixel-content-box', 'devicePixelContentBoxSize'],
  ]),
);

/** @type {(inlineSize: number, blockSize: number) => readonly { inlineSize: number, blockSize: number }[]} */
const sizes = (inlineSize, blockSize) => Object.freeze([{ inlineSize, blockSize }]);

/** The device pixels that a span covers. @type {(start: number, length: number) => number} */
const snapped = (start, length) => Math.round(start + length) - Math.round(start);

class ResizeObserverEntry {
  /**
   * @param {any} target
   * @param {import('./document-layout.js').DocumentLayout} layout
   */
  constructor(target, layout) {
    const measured = layout.measure(target, 'width', 'height');
    const geometry = measured?.rendered.parts ? undefined : measured;
    const { width, height } = geometry ? inside(geometry, 'border', 'padding') : { width: 0, height: 0 };
    const { x = 0, y = 0, padding: [top, , , left] = [0, 0, 0, 0] } = geometry ?? {};
    this.target = target;
    this.contentRect = new layout.window.DOMRectReadOnly(left, top, width, height);
    this.contentBoxSize = sizes(width, height);
    this.borderBoxSize = sizes(geometry?.width ?? 0, geometry?.height ?? 0);
    this.devicePixelContentBoxSize = sizes(snapped(x + left, width), snapped(y + top, height));
  }
}

/** @param {import('./observations.js').Observations} observations */
const resizeObserverOf = (observations) =>
  class ResizeObserver {
    /** @type {import('./observations.js').Watcher} */
    #watcher;

    /** @param {Function} callback */
    constructor(callback) {
      if (typeof callback !== 'function') throw new TypeError('A ResizeObserver needs a function');
      this.#watcher = {
        targets: new Map(),
        gather: (deeperThan) => this.#gather(deeperThan),
        notify: (entries) => callback.call(this, entries, this),
      };
    }

    /** @param {number} deeperThan */
    #gather(deeperThan) {
      return [...this.#watcher.targets].flatMap(([target, state]) => {
        if (depthOf(target) <= deeperThan) return [];
        const entry = new ResizeObserverEntry(target, observations.layout);
        const size = Object.values(entry[/** @type {'borderBoxSize'} */ (state.member)][0]).join();
        if (size === state.size) return [];
        state.size = size;
        return entry;
      });
    }

    /**
     * @param {unknown} target
     * @param {{ box?: any }} [options]
     */
    observe(target, options) {
      const member = BOXES.get(options?.box ?? 'content-box');
      if (!member) throw new TypeError(`'${options?.box}' is not a box that can be observed`);
      if (this.#watcher.targets.get(target)?.member === member) return;
      observations.observe(observations.resizes, this.#watcher, target, { member });
    }

    /** @param {unknown} target */
    unobserve(target) {
      observations.unobserve(this.#watcher, [target]);
    }

    disconnect() {
      observations.unobserve(this.#watcher, [...this.#watcher.targets.keys()]);
    }
  };

module.exports = { ResizeObserverEntry, resizeObserverOf };
