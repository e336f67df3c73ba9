'use strict';
// Gives the elements of a happy-dom window the sizes that a browser would.
//
// Sheets become rules (`rules.js`), rules a style for each element (`cascade.js`), and styles a list of boxes
// (`box-tree.js`), which the addon lays out. `document-layout.js` keeps the result, for `elements.js` and the observers.
const { DocumentLayout } = require('./document-layout.js');
const { installMeasurements } = require('./elements.js');
const { intersectionObserverOf } = require('./intersection-observer.js');
const { Observations } = require('./observations.js');
const { ResizeObserverEntry, resizeObserverOf } = require('./resize-observer.js');

/**
 * Call it before the window has any style sheet, since happy-dom does not keep a sheet's text.
 * @param {any} window
 * @param {import('./document-layout.js').Viewport} viewport
 * @param {object} [host]
 * @param {() => void} [host.requestFrame] Called when `deliver()` may have work.
 * @param {(what: string) => void} [host.unsupported] Called when a canvas's size may differ from a browser's.
 * @returns {{ deliver(): boolean, readonly pending: boolean }} `deliver()` is for each frame, after its callbacks.
 */
function installLayout(window, viewport, { requestFrame = () => {}, unsupported = () => {} } = {}) {
  const layout = new DocumentLayout(window, viewport, { changed: () => observations.changed(), unsupported });
  /** @type {Observations} */
  const observations = new Observations(layout, requestFrame);
  installMeasurements(layout);
  Object.assign(window, {
    ResizeObserver: resizeObserverOf(observations),
    ResizeObserverEntry,
    IntersectionObserver: intersectionObserverOf(observations),
  });
  return {
    deliver: () => observations.deliver(),
    get pending() {
      return observations.pending;
    },
  };
}

module.exports = { installLayout };
