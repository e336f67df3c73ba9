'use strict';
// Which canvases of a page are its pictures, and what they are called.

const { activity } = require('../../base/activity.js');
const { surfaceOf } = require('../canvas/element.js');
const { drawings } = require('../scope/shared.js');

/** @import { CanvasContext } from '../../api/canvas-context.js' */
/** @import { Surface } from '../canvas/surface.js' */
/** @typedef {{ name: string, width: number, height: number, png: Uint8Array }} Picture */

class Pictures {
  /** @type {CanvasContext[]} */
  #contexts = [];
  #host;

  /** @param {import('../dom/window.js').Host} host */
  constructor(host) {
    this.#host = host;
    activity.on('context', this.#add);
  }

  #add = (/** @type {unknown} */ context) => void this.#contexts.push(/** @type {CanvasContext} */ (context));

  close() {
    activity.off('context', this.#add);
  }

  /**
   * The WebGPU canvases: the page's own as they got their contexts, and then those that workers draw on.
   * @returns {{ surface: Surface, isDrawn: boolean }[]}
   */
  get #webGpu() {
    const { placeholders } = this.#host;
    const own = this.#contexts.map(({ surface, hasFrame }) => ({
      surface:
        placeholders.find(({ source }) => source === surface)?.surface ?? /** @type {Surface} */ (surface),
      isDrawn: hasFrame,
    }));
    const remote = placeholders.filter(({ frame }) => frame?.isWebGpu);
    return [...own, ...remote.map(({ surface, frame }) => ({ surface, isDrawn: Boolean(frame?.pixels) }))];
  }

  /** A page may draw out of sight, as in a worker, and show the result on canvases of another kind. */
  get #canvases() {
    const webGpu = this.#webGpu;
    if (drawings.get() === 0 || webGpu.some(({ isDrawn }) => isDrawn)) return webGpu;
    const others = [...this.#host.document.querySelectorAll('canvas')]
      .map(surfaceOf)
      .filter((surface) => surface !== undefined)
      .filter((surface) => surface.hasImage && !webGpu.some((canvas) => canvas.surface === surface));
    return others.length > 0 ? others.map((surface) => ({ surface, isDrawn: true })) : webGpu;
  }

  get hasContext() {
    return this.#canvases.length > 0;
  }

  get isDrawn() {
    return this.#canvases.some(({ isDrawn }) => isDrawn);
  }

  /** Each is named after its canvas's id, as far as that is safe in a file name. */
  async take() {
    /** @type {Picture[]} */
    const pictures = [];
    const blank = [];
    const taken = new Set();
    for (const { surface, isDrawn } of this.#canvases) {
      const id = `${Reflect.get(surface.canvas, 'id') ?? ''}`;
      const stem = id.replace(/[^\p{L}\p{N}_-]+/gu, '-').slice(0, 60) || 'canvas';
      let name = stem;
      for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${stem}-${n}`;
      taken.add(name.toLowerCase());
      if (!isDrawn) {
        blank.push(name);
        continue;
      }
      const png = Buffer.from(await (await surface.toBlob('run', 'image/png', undefined)).arrayBuffer());
      pictures.push({ name, width: png.readUInt32BE(16), height: png.readUInt32BE(20), png });
    }
    return { pictures, blank };
  }
}

exports.Pictures = Pictures;
