'use strict';
// The host's 2D contexts: those of @napi-rs/canvas where the project has that package, and else our own.

const { Context2D, OffscreenCanvasRenderingContext2D } = require('../canvas/context-2d.js');
const { CONTEXTS } = require('../canvas/offscreen-canvas.js');
const { fullContext2D } = require('./full-context-2d.js');
const { report } = require('./problems.js');
const { define, defineLazily } = require('./realm.js');

/** @param {string} what */
function needsLibrary(what) {
  const message = `${what} is not supported without the full 2D context: npm install @napi-rs/canvas`;
  report('unsupported', message);
  return new DOMException(message, 'NotSupportedError');
}

/**
 * Pages draw frame counters and colour pickers on 2D canvases, which are not saved. So drawing that
 * cannot be done is an error only once the page reads the pixels that it would have changed.
 */
class LenientContext2D extends Context2D {
  /** @type {string | undefined} */
  #refused;

  unsupported = needsLibrary;

  /** @param {string} what */
  refuse(what) {
    this.#refused ??= what;
  }

  get result() {
    if (this.#refused) throw needsLibrary(this.#refused);
    return super.result;
  }

  clear() {
    super.clear();
    this.#refused = undefined;
  }
}

/**
 * @param {string[]} folders
 * @returns {(() => any) | undefined} Loads @napi-rs/canvas, which takes long enough to be put off.
 */
function findLibrary(folders) {
  try {
    const file = require.resolve('@napi-rs/canvas', { paths: folders });
    return () => require(file);
  } catch {
    return undefined;
  }
}

/** What `Path2D` is without the library: a path that can be built, though not drawn. */
function emptyPath() {
  class Path2D {}
  const methods =
    'addPath arc arcTo bezierCurveTo closePath ellipse lineTo moveTo quadraticCurveTo rect roundRect';
  for (const name of methods.split(' ')) define(Path2D.prototype, { [name]() {} });
  return Path2D;
}

/**
 * @param {any} global
 * @param {(() => any) | undefined} load
 * @param {import('./fonts.js').Fonts} fonts
 */
function installContext2D(global, load, fonts) {
  CONTEXTS['2d'] = load ? fullContext2D(load, fonts) : LenientContext2D;
  const sample = () => load?.().createCanvas(1, 1).getContext('2d');
  const Face = () => sample()?.constructor ?? OffscreenCanvasRenderingContext2D;
  defineLazily(global, 'CanvasRenderingContext2D', Face);
  defineLazily(global, 'OffscreenCanvasRenderingContext2D', Face);
  defineLazily(
    global,
    'CanvasGradient',
    () => sample()?.createLinearGradient(0, 0, 1, 1).constructor ?? class {},
  );
  defineLazily(
    global,
    'CanvasPattern',
    () => sample()?.createPattern(sample().canvas, 'repeat').constructor ?? class {},
  );
  defineLazily(global, 'Path2D', () => load?.().Path2D ?? emptyPath());
}

module.exports = { findLibrary, installContext2D };
