'use strict';
// The steps of a custom element's upgrade that happy-dom leaves out. Scripts run after the markup is parsed, so each
// element of the markup is upgraded.

const { around, extend, library, slots } = require('./library.js');

/** The attributes of each element whose constructor is being run. @type {WeakMap<object, Attr[]>} */
const upgrades = new WeakMap();

/** @type {(element: any, attributes: Attr[]) => void} */
function tellOfAttributes(element, attributes) {
  const observed = [...(element.constructor.observedAttributes ?? [])];
  for (const { name, value } of attributes) {
    if (observed.includes(name)) element.attributeChangedCallback?.(name, null, value);
  }
}

/** @type {(element: any, Class: any) => void} */
function upgradeBuiltIn(element, Class) {
  const attributes = [...element.attributes];
  const BuiltIn = element.constructor;
  Object.setPrototypeOf(element, Class.prototype);
  let root = Class;
  while (Object.getPrototypeOf(root).prototype && Object.getPrototypeOf(root) !== BuiltIn)
    root = Object.getPrototypeOf(root);
  // Its `super()` is to give the element as it is. The built-in constructor cannot run on it twice.
  const Parent = Object.getPrototypeOf(root);
  Object.setPrototypeOf(root, new Proxy(Parent, { construct: () => element }));
  try {
    new Class();
  } finally {
    Object.setPrototypeOf(root, Parent);
  }
  tellOfAttributes(element, attributes);
  element.connectedCallback?.();
}

function extendCustomElements() {
  const { CustomElementRegistry, Element, HTMLElement } = library;
  around(HTMLElement.prototype, slots.onCustomElementConnected, (element, own) => {
    upgrades.set(element, [...element.attributes]);
    own();
    upgrades.delete(element);
  });
  // This comes between the constructor and `connectedCallback`.
  around(HTMLElement.prototype, slots.connectedToDocument, (element, own) => {
    const attributes = upgrades.get(element);
    if (upgrades.delete(element) && attributes) tellOfAttributes(element, attributes);
    own();
  });
  around(CustomElementRegistry.prototype, 'define', (_, own, name, Class, options) => {
    own(name, Class, options);
    if (!options?.extends) return;
    const candidates = Class.prototype[slots.ownerDocument]?.querySelectorAll(`${options.extends}[is]`) ?? [];
    for (const element of candidates) if (element.getAttribute('is') === name) upgradeBuiltIn(element, Class);
  });
  around(CustomElementRegistry.prototype, 'whenDefined', (registry, own, name) =>
    own(name).then(() => registry.get(name)),
  );

  const { get, set } = /** @type {any} */ (Object.getOwnPropertyDescriptor(Element.prototype, 'innerHTML'));
  extend(Element.prototype, {
    get innerHTML() {
      return get.call(this);
    },
    /** An element is to have its children by the time that it hears of being connected. */
    set innerHTML(html) {
      if (!this.isConnected || !/<\w+-/.test(html) || /^(html|script|style|textarea)$/.test(this.localName)) {
        set.call(this, html);
        return;
      }
      const apart = this.ownerDocument.createElementNS(
        this.namespaceURI,
        this.localName.includes('-') ? 'div' : this.localName,
      );
      set.call(apart, html);
      this.replaceChildren(...apart.childNodes);
    },
  });
}

module.exports = { extendCustomElements };
