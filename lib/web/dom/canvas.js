'use strict';
// The <canvas> element.

const { OWN_CANVAS } = require('../../image/sources.js');
const { extendCanvas, surfaceOf } = require('../canvas/element.js');
const { CONTEXTS, OffscreenCanvas } = require('../canvas/offscreen-canvas.js');
const { Surface } = require('../canvas/surface.js');
const { lacking } = require('../scope/problems.js');
const { Placeholder, placeholderOf } = require('../worker/placeholder.js');
const { around, extend, hostOf, library } = require('./library.js');

/** @param {string} message */
const invalidState = (message) => new DOMException(message, 'InvalidStateError');

function extendCanvasElement() {
  const { prototype } = library.HTMLCanvasElement;
  for (const [side, initial] of /** @type {const} */ ([
    ['width', 300],
    ['height', 150],
  ])) {
    extend(prototype, {
      get [side]() {
        const value = placeholderOf(this)?.size[side] ?? Number.parseInt(this.getAttribute(side), 10);
        return value >= 0 && value < 2 ** 31 ? value : initial;
      },
      set [side](/** @type {number} */ value) {
        this.setAttribute(side, `${value >>> 0}`);
      },
    });
  }
  /** A canvas with no context must stay free to get one. @param {any} canvas */
  const blank = ({ width, height }) => /** @type {Surface} */ (surfaceOf(new OffscreenCanvas(width, height)));
  extend(prototype, {
    /** @type {(type?: unknown, quality?: unknown) => string} */
    toDataURL(type, quality) {
      return blank(this).toDataURL(type, quality);
    },
    /** @type {(callback: (blob: unknown) => void, type?: unknown, quality?: unknown) => void} */
    toBlob(callback, type, quality) {
      blank(this)
        .toBlob('toBlob', type, quality)
        .then(callback, () => callback(null));
    },
    transferControlToOffscreen() {
      if (surfaceOf(this))
        throw invalidState('transferControlToOffscreen: the canvas has a context, or was transferred.');
      const surface = new Surface(this, this.width, this.height);
      const placeholder = new Placeholder(surface);
      surface.context = placeholder;
      hostOf(this)?.placeholders.push(placeholder);
      return placeholder.offscreen;
    },
  });
  prototype[OWN_CANVAS] = true;
  extendCanvas(prototype, CONTEXTS);

  around(prototype, 'getContext', (canvas, own, id, options) => {
    if (placeholderOf(canvas)) throw invalidState('getContext: the canvas has transferred its control.');
    if (/webgl/.test(`${id}`) && !surfaceOf(canvas)) {
      hostOf(canvas)?.webGlCanvases.add(canvas);
      // Libraries ask one outside the document only to find out whether there is any.
      if (canvas.isConnected) lacking('WebGL');
    }
    return own(id, options);
  });
}

module.exports = { extendCanvasElement };
