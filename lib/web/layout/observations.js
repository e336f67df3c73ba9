'use strict';
// What the observers of one document are watching, and the step of each frame that tells them.

/**
 * @typedef {object} Watcher The inner side of an observer.
 * @property {Map<any, any>} targets Each element, with what the observer last heard of it.
 * @property {(deeperThan: number) => { target: any }[]} gather Takes the entries that are due.
 * @property {(entries: object[]) => void} notify
 */

/** How far in an element is, counting from 1. @param {any} element */
function depthOf(element) {
  let depth = 0;
  for (let at = element; at; at = at.parentElement ?? at.parentNode?.host) depth++;
  return depth;
}

/** Callbacks can add ever deeper elements. */
const MAX_ROUNDS = 32;

class Observations {
  /** @type {Set<Watcher>} */
  resizes = new Set();
  /** @type {Set<Watcher>} */
  intersections = new Set();
  /** The version of the layout that every observer has heard of. */
  #delivered = -1;
  #requestFrame;

  /**
   * @param {import('./document-layout.js').DocumentLayout} layout
   * @param {() => void} requestFrame
   */
  constructor(layout, requestFrame) {
    this.layout = layout;
    this.#requestFrame = requestFrame;
  }

  get #isWatching() {
    return this.resizes.size + this.intersections.size > 0;
  }

  get pending() {
    return this.#isWatching && this.#delivered !== this.layout.version;
  }

  changed() {
    if (this.#isWatching) this.#requestFrame();
  }

  /**
   * @param {Set<Watcher>} kind
   * @param {Watcher} watcher
   * @param {unknown} target
   * @param {unknown} state
   */
  observe(kind, watcher, target, state) {
    if (!(target instanceof this.layout.window.Element))
      throw new TypeError('Only an Element can be observed');
    watcher.targets.set(target, state);
    kind.add(watcher);
    this.#delivered = -1;
    this.#requestFrame();
  }

  /**
   * @param {Watcher} watcher
   * @param {unknown[]} targets
   */
  unobserve(watcher, targets) {
    for (const target of targets) watcher.targets.delete(target);
    if (watcher.targets.size === 0)
      for (const kind of [this.resizes, this.intersections]) kind.delete(watcher);
  }

  /**
   * @param {Set<Watcher>} kind
   * @param {number} deeperThan
   * @returns {number} The depth of the outermost element that an observer heard of.
   */
  #broadcast(kind, deeperThan) {
    let outermost = Number.POSITIVE_INFINITY;
    for (const { watcher, entries } of [...kind].map((watcher) => ({
      watcher,
      entries: watcher.gather(deeperThan),
    }))) {
      if (entries.length === 0 || !kind.has(watcher)) continue;
      for (const { target } of entries) outermost = Math.min(outermost, depthOf(target));
      try {
        watcher.notify(entries);
      } catch (error) {
        this.layout.window.reportError?.(error);
      }
    }
    return outermost;
  }

  /** Runs the callbacks that are due, and says whether there were any. */
  deliver() {
    if (!this.pending) return false;
    // Whatever a callback changes leaves this behind, and so is looked at again in the next frame.
    this.#delivered = this.layout.version;
    // As in a browser, each round takes only elements further in than the last, so that a frame ends.
    let [depth, rounds] = [this.#broadcast(this.resizes, 0), 0];
    while (Number.isFinite(depth) && ++rounds < MAX_ROUNDS) depth = this.#broadcast(this.resizes, depth);
    return Number.isFinite(this.#broadcast(this.intersections, 0)) || rounds > 0;
  }
}

exports.Observations = Observations;
exports.depthOf = depthOf;
