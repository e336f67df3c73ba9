'use strict';
// Counts the files, shaders and pipelines that have come too late for the picture on the canvas.

const { activity } = require('../../base/activity.js');
const { arrivals, drawings, files, submits, unseen } = require('./shared.js');

/** @returns {() => void} stops counting */
function watchArrivals() {
  /** A page that fetches or compiles the same thing in each frame is not loading. @type {Set<string>} */
  const known = new Set();
  /** Whether a canvas's texture has been taken, and nothing submitted since. */
  let taken = false;
  /** Whether the code that took it is still running, with no await in between. */
  let drawing = false;

  /** @param {string} [what] @param {boolean} [isFile] */
  const arrival = (what, isFile) => {
    if (what !== undefined && known.has(what)) return;
    if (what !== undefined) known.add(what);
    arrivals.increment();
    if (isFile) files.increment();
    unseen.increment();
  };
  const currentTexture = () => {
    taken = drawing = true;
    queueMicrotask(() => {
      drawing = false;
    });
    drawings.increment();
  };
  const submit = () => {
    if (taken || drawing) unseen.set(0);
    taken = false;
    submits.increment();
  };
  activity.on('arrival', arrival).on('currentTexture', currentTexture).on('submit', submit);
  return () =>
    void activity.off('arrival', arrival).off('currentTexture', currentTexture).off('submit', submit);
}

module.exports = { watchArrivals };
