'use strict';
// happy-dom, and the way into its elements. It has no public hooks, so its own symbols serve.

const { existsSync } = require('node:fs');
const path = require('node:path');

/** `npm run build` makes it. A checkout that has only had its addon built has the package itself. */
const BUNDLE = path.join(__dirname, '../../../bundled/happy-dom.js');
const library = require(existsSync(BUNDLE) ? BUNDLE : 'happy-dom');

const { PropertySymbol: slots } = library;

/** @typedef {import('./window.js').Host} Host */

/** By happy-dom's window. Its classes are shared by all windows of a process. @type {WeakMap<object, Host>} */
const hosts = new WeakMap();

/**
 * The host of a node in its own document. Other documents, such as a DOMParser's, load and run nothing.
 * @param {any} node
 */
function hostOf(node) {
  const host = hosts.get(node[slots.window]);
  return host?.document === node.ownerDocument ? host : undefined;
}

/**
 * Puts `steps` around a method. They get its receiver, the method bound to that, and the arguments.
 * @param {any} object
 * @param {string | symbol} key
 * @param {(self: any, own: (...args: any[]) => any, ...args: any[]) => unknown} steps
 */
function around(object, key, steps) {
  const own = object[key];
  const value = /** @this {unknown} */ function (/** @type {unknown[]} */ ...args) {
    return steps(this, own.bind(this), ...args);
  };
  Object.defineProperty(object, key, { value, writable: true, configurable: true });
}

/**
 * Replaces what happy-dom does when an element of `Class` enters the document, or gets one of `attributes`.
 * The classes stay as they are for windows that are not ours.
 * @param {any} Class
 * @param {string[]} attributes
 * @param {(element: any, host: Host, attribute?: string) => void} react
 */
function takeOver({ prototype }, attributes, react) {
  for (const hook of [slots.connectedToDocument, slots.onSetAttribute]) {
    around(prototype, hook, (element, own, attribute, replaced) => {
      if (hosts.has(element[slots.window]))
        library.HTMLElement.prototype[hook].call(element, attribute, replaced);
      else own(attribute, replaced);
      const host = hostOf(element);
      if (host && (!attribute || attributes.includes(attribute.name))) react(element, host, attribute?.name);
    });
  }
}

/**
 * Adds members to a prototype, accessors too.
 * @param {object} prototype
 * @param {Record<string, any> & ThisType<any>} members
 */
const extend = (prototype, members) =>
  Object.defineProperties(prototype, Object.getOwnPropertyDescriptors(members));

/**
 * Has an attribute's property give its URL as the host resolves it. happy-dom does not look at `<base>`.
 * @type {(Class: any, name: string) => void}
 */
function reflectUrl({ prototype }, name) {
  const { get, set } = /** @type {any} */ (Object.getOwnPropertyDescriptor(prototype, name));
  extend(prototype, {
    get [name]() {
      try {
        return (
          (this.getAttribute(name) && hostOf(this)?.scope.resources.resolve(this.getAttribute(name))) ||
          get.call(this)
        );
      } catch {
        return this.getAttribute(name);
      }
    },
    set [name](/** @type {unknown} */ value) {
      set.call(this, `${value}`);
    },
  });
}

/** @type {(element: any, type: string) => void} */
const fire = (element, type) => element.dispatchEvent(new library.Event(type));

/** @type {(element: any, type: string) => boolean} */
const isHeard = (element, type) =>
  Boolean(element[`on${type}`]) || element[slots.listeners].bubbling.has(type);

module.exports = { around, extend, fire, isHeard, hostOf, hosts, library, reflectUrl, slots, takeOver };
