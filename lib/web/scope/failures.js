'use strict';
// What ends a run: the words for an exception, and the GPU's errors.

const path = require('node:path');
const { inspect } = require('node:util');
const { activity } = require('../../base/activity.js');
const { PageError } = require('./problems.js');

const LIB = path.join(__dirname, '../..');

/** @param {string} line */
const isHosts = (line) => /^\s+at /.test(line) && (line.includes(LIB) || /node:|happy-dom/.test(line));

/**
 * An exception with its stack, less the frames that are not the page's.
 * @param {unknown} cause
 */
function traceOf(cause) {
  if (cause instanceof PageError) return cause.message;
  const { stack } = Object(cause);
  const lines = (typeof stack === 'string' ? stack : inspect(cause)).split('\n');
  return lines.filter((line) => !isHosts(line)).join('\n');
}

/** @param {(message: string) => void} fail */
function watchDevices(fail) {
  /** @param {import('../../base/activity.js').ErrorEvent} event */
  const uncaptured = (event) => {
    event.preventDefault();
    fail(`uncaptured ${event.error.constructor.name}: ${event.error.message}`);
  };
  /** @param {GPUDeviceLostInfo} info */
  const lost = ({ reason, message }) => {
    if (reason !== 'destroyed') fail(`the device was lost: ${message}`);
  };
  activity.on('uncapturedError', uncaptured).on('lost', lost);
}

module.exports = { traceOf, watchDevices };
