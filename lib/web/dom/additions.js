'use strict';
// The members that happy-dom lacks and that pages and libraries read, often as they load.

const { acceptTwin, define } = require('../scope/realm.js');
const { extend, library } = require('./library.js');

const MEDIA_CONSTANTS = {
  ...{ NETWORK_EMPTY: 0, NETWORK_IDLE: 1, NETWORK_LOADING: 2, NETWORK_NO_SOURCE: 3 },
  ...{ HAVE_NOTHING: 0, HAVE_METADATA: 1, HAVE_CURRENT_DATA: 2, HAVE_FUTURE_DATA: 3, HAVE_ENOUGH_DATA: 4 },
};

function extendWithAdditions() {
  const { CSSStyleSheet, HTMLMediaElement } = library;
  extend(CSSStyleSheet.prototype, {
    /** happy-dom's resolves to nothing. @param {string} text */
    async replace(text) {
      this.replaceSync(text);
      return this;
    },
  });
  Object.assign(HTMLMediaElement, MEDIA_CONSTANTS);
  Object.assign(HTMLMediaElement.prototype, MEDIA_CONSTANTS);
}

/** @param {any} global */
function installAdditions(global) {
  const { EventTarget, document, innerHeight, innerWidth, navigator, screen } = global;
  /** @param {object} members */
  const targetWith = (members) => Object.assign(new EventTarget(), members);
  /** @type {(text?: string, value?: string, defaultSelected?: boolean, selected?: boolean) => unknown} */
  function Option(text = '', value = text, _defaultSelected = false, selected = false) {
    return Object.assign(
      document.createElement('option'),
      { textContent: text, value },
      selected && { selected },
    );
  }
  define(global, {
    Option,
    DOMTokenList: document.documentElement.classList.constructor,
    visualViewport: targetWith({
      width: innerWidth,
      height: innerHeight,
      scale: 1,
      offsetLeft: 0,
      offsetTop: 0,
    }),
    alert: (/** @type {unknown} */ message) => global.console.warn('%s', `alert: ${message}`),
    // As when the user dismisses them.
    confirm: () => false,
    prompt: () => null,
    /** @param {IdleRequestCallback} callback */
    requestIdleCallback: (callback) =>
      global.setTimeout(callback, 1, { didTimeout: false, timeRemaining: () => 50 }),
    cancelIdleCallback: global.clearTimeout,
  });
  acceptTwin(global.Image, global.HTMLImageElement);
  const type = innerWidth < innerHeight ? 'portrait-primary' : 'landscape-primary';
  define(screen, {
    width: innerWidth,
    height: innerHeight,
    availWidth: innerWidth,
    availHeight: innerHeight,
    orientation: targetWith({ type, angle: 0 }),
  });
  define(navigator, { getGamepads: () => [] });
  define(document, {
    images: document.getElementsByTagName('img'),
    fullscreenElement: null,
    pointerLockElement: null,
  });
}

module.exports = { extendWithAdditions, installAdditions };
