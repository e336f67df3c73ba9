'use strict';
// Where one of HTML's tasks ends, on Node's event loop.

// Taken from the module, so that a test runner's fake timers leave it alone.
const { nextTick } = require('node:process');

/**
 * Settles once the queued microtasks are over, before any other task.
 * @returns {Promise<void>}
 */
const microtasksDone = () => new Promise((resolve) => Promise.resolve().then(() => nextTick(resolve)));

/** The end of the task that `beginTask` began, while it lasts. @type {Promise<void> | undefined} */
let longTask;

/**
 * Has all that runs from now on count as one task, as a frame's callbacks do.
 * @returns {() => void} ends the task
 */
function beginTask() {
  let end = () => {};
  longTask = new Promise((resolve) => {
    end = resolve;
  });
  return () => {
    longTask = undefined;
    end();
  };
}

/**
 * Calls back once the present task and all its microtasks are over, before any other task.
 * @param {() => void} callback
 */
const afterTask = (callback) => void (longTask ?? microtasksDone()).then(callback);

/**
 * Makes `error` an uncaught exception, and lets the caller go on.
 * @param {unknown} error
 */
const throwLater = (error) =>
  nextTick(() => {
    throw error;
  });

/**
 * Calls a script's function as a browser calls a listener: its exception is uncaught, and what comes next still runs.
 * @param {() => void} callback
 */
function callScript(callback) {
  try {
    callback();
  } catch (error) {
    throwLater(error);
  }
}

module.exports = { afterTask, beginTask, callScript, microtasksDone, throwLater };
