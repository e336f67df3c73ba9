'use strict';
// The <img> element.

const { activity } = require('../../base/activity.js');
const { decodeImage, keepFor } = require('../../image/image.js');
const { sources, unusable } = require('../../image/sources.js');
const { Vector, vectors } = require('../../image/svg/vector.js');
const { PageError, lacking, report } = require('../scope/problems.js');
const { describe } = require('../scope/resources.js');
const { fire, isHeard, library, reflectUrl, slots, takeOver } = require('./library.js');

/** @typedef {{ done?: Promise<void>, image?: import('../../image/image.js').Image, vector?: InstanceType<typeof Vector>, error?: string }} Load */

/** @type {WeakMap<object, Load>} */
const loads = new WeakMap();

/** @type {(element: any, host: import('./window.js').Host) => void} */
function load(element, host) {
  const url = element.src;
  /** @type {Load} */
  const state = {};
  // The images of the markup arrive after its scripts have run, however fast they load.
  const earliest = host.isParsing ? host.scripted : undefined;
  /** @param {boolean} complete */
  const show = (complete) => {
    element[slots.complete] = complete;
    element[slots.naturalWidth] = state.image?.width ?? 0;
    element[slots.naturalHeight] = state.image?.height ?? 0;
  };

  async function fetchImage() {
    try {
      const { bytes, type } = await host.scope.resources.load(url);
      // SVG is the one format that a browser knows by its type, and not by its bytes.
      if (/^image\/svg\+xml\b/i.test(type)) {
        const { image, omissions, vector } = await Vector.load(bytes);
        for (const omission of omissions) report('unsupported', `${describe(url)}: ${omission}`);
        state.image = image;
        state.vector = vector;
      } else {
        state.image = await decodeImage(bytes, true);
      }
      keepFor(state.image, state);
      activity.emit('arrival', `decoded ${url}`);
    } catch (/** @type {any} */ error) {
      const isMissing = error instanceof PageError;
      state.error = isMissing ? error.message : `${describe(url)}: ${error.message}`;
      // That is how libraries find out which formats there are. None doubts SVG.
      const isProbe = /^data:(?!image\/svg).{0,1000}$/s.test(url) && isHeard(element, 'error');
      if (!isProbe) report(isMissing ? 'missing' : 'unsupported', /** @type {string} */ (state.error));
    }
    await earliest;
    if (loads.get(element) !== state) return;
    if (state.vector) vectors.set(element, state.vector);
    show(true);
    fire(element, state.image ? 'load' : 'error');
  }

  loads.set(element, state);
  vectors.delete(element);
  sources.set(element, {
    snapshot(method) {
      const { image, error } = state;
      if (!image || !element.complete) throw unusable(method, error ?? `${describe(url)} has not loaded yet`);
      if (!image.width || !image.height) throw unusable(method, `${describe(url)} has no pixels`);
      return image.share();
    },
  });
  show(!url);
  if (!url) return;
  state.done = fetchImage();
  host.delayLoadEvent(state.done);
}

function extendImages() {
  const { HTMLImageElement } = library;
  reflectUrl(HTMLImageElement, 'src');
  takeOver(HTMLImageElement, ['src', 'srcset'], (element, host, attribute) => {
    if (element.srcset || element.parentNode?.localName === 'picture')
      lacking('choosing an image by srcset or <picture>');
    if (attribute === 'srcset') return;
    // One that is cloned, or made by innerHTML, has its attribute before it is of this document.
    if (attribute || (element.hasAttribute('src') && !loads.has(element))) load(element, host);
  });
  HTMLImageElement.prototype.decode = async function () {
    const state = loads.get(this);
    await state?.done;
    if (!state?.image) throw new DOMException(state?.error ?? 'The image has no src.', 'EncodingError');
  };
}

module.exports = { extendImages };
