'use strict';
// A <canvas> whose control has gone to an OffscreenCanvas, and the frames that reach it from a worker.
// https://html.spec.whatwg.org/multipage/canvas.html#offscreencanvas-placeholder

const { MessageChannel, receiveMessageOnPort } = require('node:worker_threads');
const { CanvasContext } = require('../../api/canvas-context.js');
const { activity } = require('../../base/activity.js');
const { afterTask } = require('../../base/task.js');
const { blankImage } = require('../../image/image.js');
const { sources } = require('../../image/sources.js');
const { surfaceOf } = require('../canvas/element.js');
const { OffscreenCanvas } = require('../canvas/offscreen-canvas.js');
const { fromPixels, toPixels } = require('./pixels.js');

/** @import { MessagePort } from 'node:worker_threads' */
/** @import { Surface } from '../canvas/surface.js' */

/**
 * What a worker's canvas shows. It has no pixels if nothing is drawn on it.
 * @typedef {{ width: number, height: number, isWebGpu: boolean, pixels?: import('./pixels.js').Pixels }} Frame
 */

/** @type {WeakMap<Surface, Placeholder>} */
const placeholders = new WeakMap();

/** In a worker: the canvases that have a placeholder in another thread. @type {Map<Surface, MessagePort>} */
const links = new Map();

/** The context of the element, which keeps it from having any other. */
class Placeholder {
  face = {};
  /** @type {Frame | undefined} */
  #frame;
  /** @type {MessagePort | undefined} */
  #port;

  /** @param {Surface} surface The element's. */
  constructor(surface) {
    this.surface = surface;
    this.offscreen = new OffscreenCanvas(surface.width, surface.height);
    this.source = /** @type {Surface} */ (surfaceOf(this.offscreen));
    placeholders.set(this.source, this);
  }

  /** The newest frame of the worker, even one that the event loop has yet to deliver. */
  get frame() {
    const receive = () => this.#port && receiveMessageOnPort(this.#port);
    for (let next = receive(); next; next = receive()) this.#frame = next.message;
    return this.#frame;
  }

  get size() {
    return this.frame ?? (this.#port ? this.surface : this.source);
  }

  /** @returns {MessagePort} for the thread that the canvas goes to */
  link() {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1.on('message', (frame) => {
      this.#frame = frame;
    });
    port1.unref();
    return port2;
  }

  snapshot() {
    const { frame, size } = this;
    if (frame?.pixels) return fromPixels(frame.pixels);
    return this.source.context?.snapshot() ?? blankImage(size.width, size.height);
  }

  clear() {}

  resized() {}
}

/** The canvases that may have changed since their last frame was sent. @type {Set<Surface>} */
const changed = new Set();

/** Sends each canvas that has changed to its placeholder, and waits for the GPU to do so. */
function present() {
  for (const surface of changed) {
    changed.delete(surface);
    const { context, width, height } = surface;
    const isWebGpu = context instanceof CanvasContext;
    const isDrawn = context && width && height && (!isWebGpu || context.hasFrame);
    const pixels = isDrawn ? toPixels(context.snapshot()) : undefined;
    links.get(surface)?.postMessage({ width, height, isWebGpu, pixels }, pixels ? [pixels.bytes.buffer] : []);
  }
}

/**
 * Has canvases presented at the end of this task.
 * @param {(context: unknown) => boolean} [which]
 */
function touch(which = (context) => !(context instanceof CanvasContext && context.hasFrame)) {
  const wasClean = changed.size === 0;
  for (const surface of links.keys()) if (which(surface.context)) changed.add(surface);
  if (wasClean && changed.size > 0) afterTask(present);
}

/** Only work that is submitted can change a WebGPU canvas, and only while its texture is current. */
const touchWebGpu = () => touch((context) => context instanceof CanvasContext && context.isCurrent);

/**
 * The steps of a transfer, for the canvas that stays behind.
 * @param {OffscreenCanvas} canvas
 * @returns {MessagePort | undefined} to its placeholder
 */
function takeLink(canvas) {
  const surface = /** @type {Surface} */ (surfaceOf(canvas));
  const port = links.get(surface) ?? placeholders.get(surface)?.link();
  links.delete(surface);
  placeholders.delete(surface);
  return port;
}

/** @type {(canvas: OffscreenCanvas, port: MessagePort) => void} */
function giveLink(canvas, port) {
  if (!activity.listeners('submit').includes(touchWebGpu)) activity.on('submit', touchWebGpu);
  links.set(/** @type {Surface} */ (surfaceOf(canvas)), port);
}

/** @param {object} canvas */
function placeholderOf(canvas) {
  const context = sources.get(canvas)?.context;
  return context instanceof Placeholder ? context : undefined;
}

exports.Placeholder = Placeholder;
exports.giveLink = giveLink;
exports.placeholderOf = placeholderOf;
exports.present = present;
exports.takeLink = takeLink;
exports.touch = touch;
