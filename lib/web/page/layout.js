'use strict';
// There is no layout engine. An element has the size in pixels that its CSS states, and else fills the window.

/** @typedef {{ width: number, height: number, explicit: boolean }} Viewport */

/**
 * A selector's ids, classes and types as one number. What is in a pseudo-class's parentheses is not counted.
 * @param {string} selector
 */
function specificity(selector) {
  const plain = selector.replace(/\[[^\]]*]/g, '.attribute').replace(/\([^)]*\)/g, '');
  const kinds = [/#/g, /[.:]/g, /(^|[\s>+~])[a-z]/gi];
  return kinds.reduce((weight, kind) => weight * 256 + (plain.match(kind)?.length ?? 0), 0);
}

/**
 * @param {any} element
 * @param {string} selector
 */
function matches(element, selector) {
  try {
    return element.matches(selector);
  } catch {
    // A pseudo-element, or a selector that the DOM library does not know.
    return false;
  }
}

/**
 * The value that the page's <style> elements give a property. At-rules and `!important` are not weighed.
 * @param {any} element
 * @param {string} property
 */
function sheetValue(element, property) {
  let best = { value: '', weight: 0 };
  for (const { sheet } of element.ownerDocument.querySelectorAll('style')) {
    for (const { selectorText, style } of sheet.cssRules) {
      const stated = selectorText && style?.getPropertyValue(property);
      for (const selector of stated ? selectorText.split(/,(?![^([]*[)\]])/) : []) {
        const weight = specificity(selector);
        if (weight >= best.weight && matches(element, selector)) best = { value: stated, weight };
      }
    }
  }
  return best.value;
}

/**
 * @param {any} element
 * @param {'width' | 'height'} side
 * @param {Viewport} viewport
 */
function sizeOf(element, side, viewport) {
  const inline = element.style[side];
  const stated = inline || sheetValue(element, side);
  // A size on the command line overrules the style sheet, but not what a script has set.
  if (/^[\d.]+px$/.test(stated) && (inline || !viewport.explicit))
    return Math.round(Number.parseFloat(stated));
  if (!stated && element.localName === 'canvas' && element.hasAttribute(side)) return element[side];
  return viewport[side];
}

/**
 * @param {any} window
 * @param {Viewport} viewport
 */
function installLayout(window, viewport) {
  const { width, height } = viewport;
  /** @param {any} element */
  const box = (element) => {
    const [width, height] = [sizeOf(element, 'width', viewport), sizeOf(element, 'height', viewport)];
    return { x: 0, y: 0, left: 0, top: 0, width, height, right: width, bottom: height };
  };

  const { prototype } = window.Element;
  prototype.getBoundingClientRect = function () {
    return box(this);
  };
  for (const kind of ['client', 'offset', 'scroll']) {
    Object.assign(prototype, { [`${kind}Left`]: 0, [`${kind}Top`]: 0 });
    for (const [name, side] of /** @type {const} */ ([
      ['Width', 'width'],
      ['Height', 'height'],
    ])) {
      Object.defineProperty(prototype, kind + name, {
        get() {
          return sizeOf(this, side, viewport);
        },
      });
    }
  }

  /**
   * Nothing ever moves, so an observer hears of each element once.
   * @param {(target: unknown) => object} entry
   */
  const observerOf = (entry) =>
    class {
      #waiting = new Set();
      #callback;

      /** @param {(entries: object[], observer: unknown) => void} callback */
      constructor(callback) {
        this.#callback = callback;
      }

      /** @param {unknown} target */
      observe(target) {
        this.#waiting.add(target);
        window.setTimeout(() => {
          const entries = [...this.#waiting].map((target) => ({ target, ...entry(target) }));
          this.#waiting.clear();
          if (entries.length > 0) this.#callback(entries, this);
        });
      }

      /** @param {unknown} target */
      unobserve(target) {
        this.#waiting.delete(target);
      }

      disconnect() {
        this.#waiting.clear();
      }
    };

  Object.assign(window, {
    innerWidth: width,
    innerHeight: height,
    outerWidth: width,
    outerHeight: height,
    scrollX: 0,
    scrollY: 0,
    pageXOffset: 0,
    pageYOffset: 0,
    devicePixelRatio: 1,
    screen: { width, height, availWidth: width, availHeight: height, colorDepth: 24 },
    /** @param {string} media */
    matchMedia: (media) =>
      Object.assign(new window.EventTarget(), {
        media,
        matches: false,
        addListener() {},
        removeListener() {},
      }),
    /** @param {any} element */
    getComputedStyle(element) {
      const { style } = window.document.createElement('div');
      const { width, height } = box(element);
      style.cssText = `${element.style.cssText};width:${width}px;height:${height}px`;
      return style;
    },
    ResizeObserver: observerOf((target) => {
      const contentRect = box(target);
      const size = [{ inlineSize: contentRect.width, blockSize: contentRect.height }];
      return { contentRect, contentBoxSize: size, borderBoxSize: size, devicePixelContentBoxSize: size };
    }),
    IntersectionObserver: observerOf((target) => ({
      isIntersecting: true,
      intersectionRatio: 1,
      boundingClientRect: box(target),
    })),
  });
}

module.exports = { installLayout };
