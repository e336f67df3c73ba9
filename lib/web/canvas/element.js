'use strict';
// Gives the canvas class of a DOM library (jsdom, happy-dom) contexts of ours.

const { sources } = require('../../image/sources.js');
const { Surface } = require('./surface.js');

/** @type {WeakSet<object>} */
const extended = new WeakSet();

/**
 * The surface of a canvas that has one of our contexts.
 * @param {any} canvas
 */
function surfaceOf(canvas) {
  const surface = sources.get(canvas);
  return surface instanceof Surface ? surface : undefined;
}

/**
 * A canvas is the library's own affair until a script asks it for one of `contexts`.
 * @param {any} prototype
 * @param {Record<string, import('./surface.js').ContextClass | null>} contexts
 */
function extendCanvas(prototype, contexts) {
  if (extended.has(prototype)) return;
  extended.add(prototype);
  const { getContext } = prototype;

  /** @type {(this: any, id: unknown, options?: unknown) => unknown} */
  prototype.getContext = function (id, options) {
    const Context = Object.hasOwn(contexts, `${id}`) ? contexts[`${id}`] : undefined;
    const surface = surfaceOf(this) ?? (Context && new Surface(this, this.width, this.height));
    return surface ? surface.getContext(Context, options) : getContext.call(this, id, options);
  };

  /** @type {(name: string, method: (surface: Surface, ...args: any[]) => unknown) => void} */
  const route = (name, method) => {
    const original = prototype[name];
    if (!original) return;
    /** @type {(this: any, ...args: unknown[]) => unknown} */
    prototype[name] = function (...args) {
      const surface = surfaceOf(this);
      return surface ? method(surface, ...args) : original.apply(this, args);
    };
  };
  route('toDataURL', (surface, type, quality) => surface.toDataURL(type, quality));
  route('toBlob', (surface, callback, type, quality) => {
    surface.toBlob('toBlob', type, quality).then(callback, () => callback(null));
  });
  route('convertToBlob', (surface, options) =>
    surface.toBlob('convertToBlob', options?.type, options?.quality),
  );

  /** @type {(original: Function, isSize: (name: unknown) => boolean) => (...args: any[]) => unknown} */
  const resizing = (original, isSize) =>
    /** @this {any} */ function (...args) {
      const result = original.apply(this, args);
      if (isSize(args[0])) surfaceOf(this)?.resize(this.width, this.height);
      return result;
    };
  for (const side of ['width', 'height']) {
    const set = Object.getOwnPropertyDescriptor(prototype, side)?.set;
    if (set) Object.defineProperty(prototype, side, { set: resizing(set, () => true) });
  }
  for (const name of ['setAttribute', 'removeAttribute']) {
    if (prototype[name])
      prototype[name] = resizing(prototype[name], (name) => /^(width|height)$/i.test(`${name}`));
  }
}

module.exports = { extendCanvas, surfaceOf };
