'use strict';
// Installs WebGPU's globals, and what rendering code expects of a browser beyond them.

const { globals, gpu } = require('../api/navigator.js');
const { FrameLoop } = require('./canvas/frames.js');
const { ProgressEvent } = require('./progress-event.js');

/** These load when a script first uses one, so that a compute job starts without them. */
const IMAGE_GLOBALS = /** @type {const} */ ([
  'ImageBitmap',
  'ImageBitmapRenderingContext',
  'ImageData',
  'OffscreenCanvas',
  'OffscreenCanvasRenderingContext2D',
  'VideoColorSpace',
  'VideoFrame',
  'createImageBitmap',
]);

const loop = new FrameLoop();

/** @param {FrameRequestCallback} callback */
const requestAnimationFrame = (callback) => loop.request(callback);

/** @param {number} id */
const cancelAnimationFrame = (id) => loop.cancel(id);

/**
 * Adds what `target` lacks, and teaches the canvases of its DOM library `getContext('webgpu')`.
 * @param {any} target
 */
function installHost(target) {
  /** @param {string} name @param {unknown} value */
  const define = (name, value) => {
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
    return value;
  };

  for (const Canvas of [target.HTMLCanvasElement, target.OffscreenCanvas]) {
    if (!Canvas || Canvas === require('./canvas/globals.js').OffscreenCanvas) continue;
    const webgpu = require('../api/canvas-context.js').CanvasContext;
    require('./canvas/element.js').extendCanvas(Canvas.prototype, { webgpu });
  }
  for (const name of IMAGE_GLOBALS.filter((name) => target[name] === undefined)) {
    Object.defineProperty(target, name, {
      get: () => define(name, require('./canvas/globals.js')[name]),
      set: (value) => define(name, value),
      configurable: true,
    });
  }
  const additions = { ProgressEvent, self: target, requestAnimationFrame, cancelAnimationFrame };
  for (const [name, value] of Object.entries(additions)) {
    if (target[name] === undefined) define(name, value);
  }
}

/**
 * @param {object} target
 * @param {string} name
 * @param {unknown} value
 */
function defineIfMissing(target, name, value) {
  if (/** @type {any} */ (target)[name] !== undefined) return;
  Object.defineProperty(target, name, {
    value,
    writable: true,
    configurable: true,
    enumerable: name === 'gpu',
  });
}

/** @returns {GPU} */
function install() {
  for (const [name, value] of Object.entries(globals)) defineIfMissing(globalThis, name, value);
  defineIfMissing(globalThis, 'navigator', { userAgent: `Node.js/${process.versions.node.split('.')[0]}` });
  defineIfMissing(navigator, 'gpu', gpu);
  installHost(globalThis);
  return navigator.gpu;
}

module.exports = { cancelAnimationFrame, install, requestAnimationFrame };
