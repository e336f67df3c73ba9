'use strict';
// Small faults of happy-dom's that ordinary pages meet.

const native = require('../../addon/native.js');
const { ORIGIN } = require('../scope/identity.js');
const { define } = require('../scope/realm.js');
const { around, extend, library } = require('./library.js');

/** These take a number as it is, or as nothing. */
const TEXTS = {
  Element: ['innerHTML', 'textContent'],
  HTMLElement: ['innerText'],
  HTMLOptionElement: ['text', 'value'],
  HTMLSelectElement: ['value'],
  HTMLTextAreaElement: ['value'],
  ShadowRoot: ['innerHTML'],
};

/** @type {Record<string, string>} */
const ESCAPES = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

function extendWithCorrections() {
  for (const [name, properties] of Object.entries(TEXTS)) {
    for (const property of properties) {
      const { prototype } = library[name];
      const { set } = /** @type {any} */ (Object.getOwnPropertyDescriptor(prototype, property));
      Object.defineProperty(prototype, property, {
        set(value) {
          set.call(
            this,
            value === null || (value === undefined && property === 'textContent') ? '' : `${value}`,
          );
        },
      });
    }
  }
  around(library.CSSStyleDeclaration.prototype, 'setProperty', (_, own, name, value, priority) =>
    own(name, `${value ?? ''}`, priority),
  );
  // Its XML parser knows no CDATA sections.
  around(library.DOMParser.prototype, 'parseFromString', (_, own, text, type) => {
    const escaped = (/** @type {string} */ section) =>
      section.slice(9, -3).replace(/[&<>]/g, (sign) => ESCAPES[sign]);
    return own(type === 'text/html' ? text : `${text}`.replace(/<!\[CDATA\[.*?]]>/gs, escaped), type);
  });
  // Pages take these as the sign of a phone.
  for (const phase of ['cancel', 'end', 'move', 'start'])
    Reflect.deleteProperty(library.HTMLElement.prototype, `ontouch${phase}`);

  const { get } = /** @type {any} */ (
    Object.getOwnPropertyDescriptor(library.HTMLElement.prototype, 'dataset')
  );
  /** @type {WeakMap<object, object>} */
  const datasets = new WeakMap();
  extend(library.HTMLElement.prototype, {
    /** An attribute with no value is a member too. */
    get dataset() {
      /** @type {ProxyHandler<any>['getOwnPropertyDescriptor']} */
      const getOwnPropertyDescriptor = (own, name) =>
        typeof name === 'string' && name in own
          ? { value: own[name], writable: true, enumerable: true, configurable: true }
          : undefined;
      if (!datasets.has(this)) datasets.set(this, new Proxy(get.call(this), { getOwnPropertyDescriptor }));
      return datasets.get(this);
    },
  });
}

/** @type {Record<string, string>} */
const INITIAL = {
  color: 'black',
  'background-color': 'transparent',
  opacity: '1',
  transform: 'none',
  visibility: 'visible',
};

/**
 * A browser gives every colour as `rgb()`, and pages take the numbers out of that.
 * @type {(name: string, value: string) => string}
 */
function resolved(name, value) {
  const stated = value || (INITIAL[name] ?? '');
  const color = /^(?!--).*color$/.test(name) && native.parseColor(stated);
  if (!color) return stated;
  const channels = color
    .slice(0, 3)
    .map((channel) => Math.round(channel * 255))
    .join(', ');
  return color[3] === 1 ? `rgb(${channels})` : `rgba(${channels}, ${Number(color[3].toFixed(3))})`;
}

/** @param {any} window happy-dom's. */
function correctWindow(window) {
  const { getComputedStyle, history, location } = window;
  /** @param {...unknown} args */
  window.getComputedStyle = (...args) => {
    const style = getComputedStyle(...args);
    const getPropertyValue = (/** @type {string} */ name) => resolved(name, style.getPropertyValue(name));
    return new Proxy(style, {
      get(_, name) {
        if (name === 'getPropertyValue') return getPropertyValue;
        const value = style[name];
        if (typeof name !== 'string' || typeof value !== 'string') return value;
        return resolved(name.replace(/[A-Z]/g, '-$&').toLowerCase(), value);
      },
    });
  };

  define(location, { origin: ORIGIN });
  for (const method of ['pushState', 'replaceState']) {
    // It compares the origin with that of a URL.
    around(history, method, (_, own, ...args) => {
      define(location, { origin: 'null' });
      try {
        own(...args);
      } finally {
        define(location, { origin: ORIGIN });
      }
    });
  }
}

module.exports = { correctWindow, extendWithCorrections };
