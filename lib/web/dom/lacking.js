'use strict';
// What happy-dom only pretends to do, made to say so.

const { noVideo } = require('../../image/sources.js');
const { lacking } = require('../scope/problems.js');
const { define } = require('../scope/realm.js');
const { extend, fire, library, takeOver } = require('./library.js');

function extendLacking() {
  const { HTMLIFrameElement, HTMLMediaElement, HTMLSourceElement, HTMLVideoElement } = library;
  /** Sound is no part of a picture, so only a page that waits for it is affected. @param {any} element */
  const refuse = (element) => {
    if (!(element instanceof HTMLMediaElement)) return;
    lacking(element instanceof HTMLVideoElement ? 'video' : 'audio');
    setImmediate(fire, element, 'error');
  };
  takeOver(HTMLMediaElement, ['src'], (element, _, attribute) => attribute && refuse(element));
  takeOver(HTMLSourceElement, [], (element) => refuse(element.parentNode));
  takeOver(HTMLIFrameElement, ['src', 'srcdoc'], (element) => {
    if (element.isConnected && (element.hasAttribute('src') || element.hasAttribute('srcdoc')))
      lacking('an <iframe>');
  });
  extend(library.HTMLFormElement.prototype, { submit: () => void lacking('going to another page') });
  extend(library.HTMLCanvasElement.prototype, {
    captureStream() {
      throw lacking('video');
    },
  });
  extend(HTMLVideoElement.prototype, {
    async play() {
      lacking('video');
      throw noVideo('play');
    },
  });
}

/** @param {any} global */
function installLacking(global) {
  const navigate = () => void lacking('going to another page');
  const { document, location, navigator } = global;
  const { get } = /** @type {any} */ (
    Object.getOwnPropertyDescriptor(Object.getPrototypeOf(location), 'href')
  );
  Object.defineProperty(location, 'href', { get, set: navigate });
  Object.defineProperty(document, 'location', { get: () => location, set: navigate });
  define(location, { reload: navigate });
  define(global, { open: () => navigate() ?? null });
  define(document, { write: () => void lacking('document.write()'), writeln: () => document.write() });
  const mediaDevices = {
    enumerateDevices: async () => [],
    getUserMedia: () => Promise.reject(lacking('a camera or a microphone')),
  };
  define(navigator, { mediaDevices });
}

module.exports = { extendLacking, installLacking };
