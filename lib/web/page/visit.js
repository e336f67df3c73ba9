'use strict';
// One page under `navigator-gpu run`, from its file to its pictures.

const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { devices, drain } = require('../../base/activity.js');
const { surfaceOf } = require('../canvas/element.js');
const { Host } = require('../dom/window.js');
const { watchArrivals } = require('../scope/arrivals.js');
const { Fonts } = require('../scope/fonts.js');
const { PageError, lacking } = require('../scope/problems.js');
const { createRealm, define } = require('../scope/realm.js');
const { Resources } = require('../scope/resources.js');
const shared = require('../scope/shared.js');
const { threads } = require('../worker/traffic.js');
const { PageClock } = require('./clock.js');
const { mayDraw, runFrames } = require('./frames.js');
const { loadPage } = require('./load.js');
const { readPage } = require('./markup.js');
const { Pictures } = require('./pictures.js');

/**
 * @typedef {object} Request
 * @property {string} file
 * @property {number} frames
 * @property {import('../dom/window.js').Viewport} viewport
 * @property {boolean} [needsPicture] Whether the run fails without one.
 */

class Visit {
  #request;
  #clock = new PageClock();
  #stopWatching = watchArrivals();

  /**
   * @param {Request} request
   * @param {Console} console
   * @param {import('./isolation.js').Isolation} [isolation] Is shown all that the page shares with later ones.
   */
  constructor(request, console, isolation) {
    const { file, viewport } = request;
    this.#request = request;
    for (const count of [shared.drawings, shared.submits, shared.unseen]) count.set(0);
    const global = createRealm(isolation?.watch);
    const builtIn = new Set(Object.getOwnPropertyNames(global));
    define(global, { console });
    const settings = { clock: this.#clock, folders: [path.dirname(file), process.cwd()], viewport };
    this.host = new Host(global, new Resources(pathToFileURL(file).href), settings);
    this.pictures = new Pictures(this.host);

    if (!isolation) return;
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(global))) {
      if (/^[A-Z]/.test(name) && !builtIn.has(name)) isolation.watch(value);
    }
    isolation.watch(global.navigator.gpu);
  }

  /**
   * @param {() => Promise<void>} idle Resolves when Node's event loop has run empty. The page's timers are on its own
   * clock, so that is exactly when no file, decoder, worker or GPU is left to hear from.
   * @param {(frame: number) => void} onFrame
   */
  async run(idle, onFrame) {
    const { file, frames, viewport, needsPicture } = this.#request;
    const { host, pictures } = this;
    const settle = async () => {
      await drain();
      await idle();
    };
    const page = await readPage(file, viewport);
    await loadPage(page, host);
    await settle();
    const expectsPicture = () => needsPicture || mayDraw(host.document, page.isScript);
    await runFrames(
      { clock: this.#clock, layout: host.layout, pictures, settle, expectsPicture },
      frames,
      onFrame,
    );

    if ([...host.webGlCanvases].some((canvas) => canvas.isConnected && !surfaceOf(canvas))) lacking('WebGL');
    if (pictures.hasContext && !pictures.isDrawn) {
      throw new PageError('there is no picture: the page drew nothing on its WebGPU canvas');
    }
    return { hadContext: pictures.hasContext, ...(await pictures.take()) };
  }

  /** A page that has been refused WebGL tends to fail on the `null` that it got. */
  explainFailure() {
    if (this.host.webGlCanvases.size > 0) lacking('WebGL');
  }

  /**
   * Frees what the page holds, for a process that goes on to another.
   * @param {() => Promise<void>} idle
   * @returns {Promise<boolean>} Whether nothing is left. A page may answer the loss of its device with a new one.
   */
  async close(idle) {
    this.#stopWatching();
    this.pictures.close();
    performance.clearMarks();
    performance.clearMeasures();
    await Promise.all([...threads].map((thread) => thread.terminate()));
    await this.host.window.happyDOM.close();
    for (const device of devices) device.destroy();
    await idle();
    return !Fonts.hasRegistered && threads.size === 0 && [...devices].every((device) => device.wire.closed);
  }
}

exports.Visit = Visit;
