'use strict';
// How many frames a page gets before its picture is taken.

const { activity, devices } = require('../../base/activity.js');
const { surfaceOf } = require('../canvas/element.js');
const { FRAME_MS } = require('../canvas/frames.js');
const { report } = require('../scope/problems.js');
const { arrivals, drawings, files, submits, unseen } = require('../scope/shared.js');

/** How long the page may take to begin, and to finish after the last frame asked for: 10 s of its clock. */
const SPARE_FRAMES = 600;

/**
 * A library that is loading goes on by a timer: it polls, or holds a result back so that a placeholder does not flicker.
 * It gets this many frames for that, each time something arrives.
 */
const PATIENCE = 30;

/** Tells whether a page that has drawn is still loading. */
class Loading {
  #clock;
  #patience = 0;
  /** Only the timers after this one can have to do with it. */
  #timerId = 0;

  /** @param {import('./clock.js').PageClock} clock */
  constructor(clock) {
    this.#clock = clock;
  }

  /** @returns {() => void} To be called when the frame is over. */
  beginFrame() {
    const before = { arrivals: arrivals.get(), files: files.get(), timerId: this.#clock.lastId };
    return () => {
      const isStale = unseen.get() > 0 && arrivals.get() > before.arrivals;
      const hasLoaded = isStale || files.get() > before.files;
      if (hasLoaded && this.#patience <= 0) this.#timerId = before.timerId;
      this.#patience = hasLoaded ? PATIENCE : this.#patience - 1;
    };
  }

  get goesOn() {
    if (this.#patience <= 0) return false;
    return unseen.get() > 0 || this.#clock.hasTimeout(this.#timerId, this.#patience * FRAME_MS);
  }
}

/**
 * @param {object} page
 * @param {import('./clock.js').PageClock} page.clock
 * @param {{ deliver(): boolean }} page.layout
 * @param {import('./pictures.js').Pictures} page.pictures
 * @param {() => Promise<void>} page.settle
 * @param {() => boolean} page.expectsPicture Whether to wait for a context that the page does not yet have.
 * @param {number} frames How many to run, from the first that the page asks for or draws.
 * @param {(frame: number) => void} onFrame
 */
async function runFrames({ clock, layout, pictures, settle, expectsPicture }, frames, onFrame) {
  let done = 0;
  let spare = SPARE_FRAMES;
  const loading = new Loading(clock);
  const isEmpty = () => !pictures.isDrawn && (pictures.hasContext || expectsPicture());
  const isLoading = () => pictures.hasContext && loading.goesOn;

  while (clock.pending && spare > 0 && (done < frames || isEmpty() || isLoading())) {
    onFrame(done + 1);
    const endFrame = loading.beginFrame();
    const requested = await clock.tick(settle);
    const drawn = drawings.get();
    if (layout.deliver()) {
      await settle();
      // The frame has changed a size, and the picture is still of the one before.
      if (drawings.get() === drawn) activity.emit('arrival');
    }
    endFrame();
    if (done < frames && (done > 0 || requested || pictures.isDrawn)) done++;
    else spare--;
  }
  if (spare === 0 && pictures.isDrawn && isLoading()) {
    report('unsettled', 'the page was still loading files or compiling shaders 10 s after its last frame');
  }
}

/**
 * Whether a page looks as if it is about to draw, and not like one that only computes or logs.
 * @param {Document} document
 * @param {boolean} isScript A script has a canvas whether it wants one or not.
 */
function mayDraw(document, isScript) {
  if (submits.get() > 0) return false;
  if ([...devices].some((device) => !device.wire.closed)) return true;
  return !isScript && [...document.querySelectorAll('canvas')].some((canvas) => !surfaceOf(canvas));
}

module.exports = { mayDraw, runFrames };
