'use strict';
// The layout of one document: made when something is measured, and kept until something changes.
const { BoxTree } = require('./box-tree.js');
const { Cascade, slotOf } = require('./cascade.js');
const { onChange, shadowRootOf } = require('./happy-dom.js');
const { Snapshot, inside } = require('./snapshot.js');

/**
 * @typedef {{ width: number, height: number, explicit: boolean }} Viewport
 * @typedef {'width' | 'height'} Side
 * @typedef {import('./snapshot.js').Geometry} Geometry
 */

/** Once this many positioned elements have been asked for one by one, all are laid out. */
const MAX_WANTED = 8;

/** An element and those that it is shown in. @param {any} element */
function* lineage(element) {
  for (let at = element; at; at = slotOf(at) ?? at.parentElement ?? at.parentNode?.host) yield at;
}

/** @param {any} element */
function holdsCanvas(element) {
  const waiting = [element];
  for (const next of waiting) {
    if (next.localName === 'canvas') return true;
    for (const child of [...next.children, ...(shadowRootOf(next)?.children ?? [])]) waiting.push(child);
  }
  return false;
}

/** Whether no selector can match differently after a mutation. @param {any} record */
function keepsMatches({ type, attributeName, target, addedNodes, removedNodes }) {
  if (type === 'attributes')
    return (
      attributeName === 'style' || (target.localName === 'canvas' && /^(width|height)$/.test(attributeName))
    );
  // A change to a sheet's text is reported by the sheet.
  return type === 'characterData' || [...addedNodes, ...removedNodes].every(({ nodeType }) => nodeType === 3);
}

class DocumentLayout {
  /** Goes up with each change that may move a box. */
  #version = 0;
  #cascade;
  #unsupported;
  /** @type {Snapshot | undefined} */
  #snapshot;
  /** @type {Snapshot | undefined} */
  #shaken;
  /** The positioned elements that have been measured, or something in them. */
  #wanted = new Set();
  /** The elements that have been checked for doubt in this layout. */
  #checked = { width: new WeakSet(), height: new WeakSet() };
  #reported = new WeakSet();
  /** happy-dom parses a `<style>` when layout first reads it, which is no change. */
  #isReading = false;

  /**
   * @param {any} window
   * @param {Viewport} viewport
   * @param {{ changed(): void, unsupported(what: string): void }} host
   */
  constructor(window, viewport, { changed, unsupported }) {
    this.window = window;
    this.document = window.document;
    this.viewport = viewport;
    this.#unsupported = unsupported;
    this.#cascade = new Cascade(this.document, viewport);
    onChange(window, (record) => {
      if (this.#isReading) return;
      const { type, target, attributeName, oldValue } = record ?? {};
      // Many pages give their canvas its size again in every frame.
      if (type === 'attributes' && target.getAttribute(attributeName) === oldValue) return;
      if (!record || !keepsMatches(record)) this.#cascade.reset();
      this.#invalidate();
      changed();
    });
  }

  #invalidate() {
    this.#version++;
    this.#snapshot = this.#shaken = undefined;
  }

  get version() {
    if (this.#cascade.isStale) {
      this.#cascade.reset();
      this.#invalidate();
    }
    for (const [image, width] of this.#snapshot?.tree.images ?? [])
      if (image.naturalWidth !== width) this.#invalidate();
    return this.#version;
  }

  /** @param {boolean} shaken */
  #layOut(shaken) {
    const wants = (/** @type {any} */ element) => this.#wanted.size > MAX_WANTED || this.#wanted.has(element);
    this.#isReading = true;
    try {
      return new Snapshot(new BoxTree(this.document, this.#cascade, wants, shaken));
    } finally {
      this.#isReading = false;
    }
  }

  /** A layout that has the element in it, if it is displayed. @param {any} element */
  #snapshotWith(element) {
    void this.version;
    for (;;) {
      if (!this.#snapshot) {
        this.#snapshot = this.#layOut(false);
        this.#shaken = undefined;
        this.#checked = { width: new WeakSet(), height: new WeakSet() };
      }
      const { rendered, skipped } = this.#snapshot.tree;
      const missing =
        !rendered.has(element) && [...lineage(element)].find((ancestor) => skipped.has(ancestor));
      if (!missing) return this.#snapshot;
      this.#wanted.add(missing);
      this.#snapshot = undefined;
    }
  }

  /**
   * Why a size may differ from a browser's, if it may.
   * @param {any} element
   * @param {Side} side
   * @param {Snapshot} snapshot
   */
  #doubtAbout(element, side, snapshot) {
    if (snapshot.isIncomplete) return 'elements that are nested too deeply';
    const geometry = snapshot.geometryOf(element);
    if (!geometry) return undefined;
    const ancestors = [...lineage(element)].flatMap((ancestor) => snapshot.geometryOf(ancestor) ?? []);
    const isFixed = /^[\d.]+px$/.test(geometry.rendered.style.values[side]);
    if (ancestors.slice(0, isFixed ? 1 : undefined).some(({ isRefused }) => isRefused))
      return 'a CSS value that is not supported';
    if (!snapshot.tree.hasEstimates) return undefined;
    this.#shaken ??= this.#layOut(true);
    const shaken = this.#shaken.geometryOf(element);
    if (!shaken || Math.abs(inside(shaken, 'border')[side] - inside(geometry, 'border')[side]) < 0.5)
      return undefined;
    const doubt = ancestors.find(({ rendered }) => rendered.doubt)?.rendered.doubt;
    return doubt
      ? `${doubt.slice(0, 80)}, which is only estimated`
      : 'text or other content whose size is only estimated';
  }

  /**
   * An element's geometry as a script is told it.
   * @param {any} element
   * @param {Side[]} sides Those that the script learns.
   * @returns {Geometry | undefined}
   */
  measure(element, ...sides) {
    if (!element.isConnected) return undefined;
    const snapshot = this.#snapshotWith(element);
    const geometry = snapshot.geometryOf(element);
    const overruled = this.viewport.explicit ? (geometry?.rendered.style.embeddedSides ?? []) : [];
    for (const side of sides) {
      if (overruled.includes(side) || this.#reported.has(element) || this.#checked[side].has(element))
        continue;
      this.#checked[side].add(element);
      const doubt = holdsCanvas(element) && this.#doubtAbout(element, side, snapshot);
      if (!doubt) continue;
      this.#reported.add(element);
      const name = element.localName + (element.id ? `#${element.id.slice(0, 60)}` : '');
      this.#unsupported(`The ${side} of <${name}> depends on ${doubt}.`);
    }
    if (!geometry) return undefined;
    // A size on the command line overrules the page's own sheet, but not what a script has set.
    for (const side of /** @type {Side[]} */ (overruled)) {
      geometry[side] = this.viewport[side];
      for (const edge of side === 'width' ? [1, 3] : [0, 2])
        geometry.border[edge] = geometry.padding[edge] = 0;
    }
    return geometry;
  }

  /** How far the document's content reaches. */
  get reach() {
    return this.#snapshotWith(this.document.documentElement).reach;
  }

  get quirks() {
    return this.#cascade.quirks;
  }
}

exports.DocumentLayout = DocumentLayout;
