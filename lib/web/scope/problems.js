'use strict';
// How the host tells of what went wrong, so that no picture is wrong in silence.

const { activity } = require('../../base/activity.js');

/** A failure whose message says it all, and whose stack is not the page's. */
class PageError extends Error {}

const MAX_PRINTED = 100;
/** @type {Set<string>} */
const printed = new Set();

/**
 * `navigator-gpu run` listens for problems. With no listener each is printed once, as in a browser's console.
 * @param {import('../../base/activity.js').Problem['kind']} kind
 * @param {string} message
 * @param {boolean} [quiet] Whether it is for a listener alone.
 */
function report(kind, message, quiet = false) {
  if (activity.emit('problem', { kind, message })) return;
  if (quiet || printed.has(message) || printed.size >= MAX_PRINTED) return;
  printed.add(message);
  console.error('navigator-gpu: %s', message);
}

/**
 * Reports a feature that the host lacks, since a page may well catch the exception that this gives.
 * @param {string} feature
 */
function lacking(feature) {
  const message = `${feature} is not supported`;
  report('unsupported', message);
  return new DOMException(message, 'NotSupportedError');
}

exports.PageError = PageError;
exports.lacking = lacking;
exports.report = report;
