'use strict';
// https://html.spec.whatwg.org/multipage/nav-history-apis.html#named-access-on-the-window-object

const { around, hostOf, library, slots } = require('../dom/library.js');
const { define } = require('../scope/realm.js');

/**
 * Makes an element's id a global. That is on the prototype, so a script's own variable hides it.
 * @param {any} element
 */
function name(element) {
  const host = element.isConnected && element.id && hostOf(element);
  const { id } = element;
  if (!host || id in host.scope.global) return;
  const { global } = host.scope;
  Object.defineProperty(Object.getPrototypeOf(global), id, {
    configurable: true,
    get: () => host.document.getElementById(id) ?? undefined,
    set: (value) => define(global, { [id]: value }),
  });
}

function extendWithNames() {
  for (const hook of [slots.connectedToDocument, slots.onSetAttribute]) {
    around(library.Element.prototype, hook, (element, own, attribute, replaced) => {
      own(attribute, replaced);
      if (!attribute || attribute.name === 'id') name(element);
    });
  }
}

module.exports = { extendWithNames };
