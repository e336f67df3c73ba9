'use strict';
// How many frames a page gets before its picture is taken.

const { activity, devices } = require('../../base/activity.js');
const { surfaceOf } = require('../canvas/element.js');
const { FRAME_MS } = require('../canvas/frames.js');
const { report } = require('../scope/problems.js');
const { arrivals, drawings, submits, unseen } = require('../scope/shared.js');

/** How long the page may take to begin, and to finish after the last frame asked for: 10 s of its clock. */
const SPARE_FRAMES = 600;

/** An engine that is loading looks again on a timer. It gets this many frames for that, each time something arrives. */
const PATIENCE = 15;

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
  let patience = 0;
  const isEmpty = () => !pictures.isDrawn && (pictures.hasContext || expectsPicture());
  const isLoading = () =>
    patience > 0 && pictures.hasContext && (unseen.get() > 0 || clock.hasTimeoutWithin(patience * FRAME_MS));

  while (clock.pending && spare > 0 && (done < frames || isEmpty() || isLoading())) {
    onFrame(done + 1);
    const before = arrivals.get();
    const requested = await clock.tick(settle);
    const drawn = drawings.get();
    if (layout.deliver()) {
      await settle();
      // The frame has changed a size, and the picture is still of the one before.
      if (drawings.get() === drawn) activity.emit('arrival');
    }
    patience = unseen.get() > 0 && arrivals.get() > before ? PATIENCE : patience - 1;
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
