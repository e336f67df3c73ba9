'use strict';
// What the host says of itself.

const { availableParallelism } = require('node:os');
const { gpu } = require('../../api/navigator.js');

/** Chromium's origin for a file. The standard's is 'null', which is no base for a URL, and libraries use it as one. */
const ORIGIN = 'file://';

/**
 * The members of `navigator` in a window and in a worker.
 * @param {boolean} isFixed Whether they are to be the same on every machine.
 */
const navigatorMembers = (isFixed) => ({
  gpu,
  userAgent: 'navigator-gpu',
  appVersion: 'navigator-gpu',
  platform: process.platform,
  language: 'en-US',
  languages: ['en-US'],
  onLine: true,
  // Not 1, since pools of workers often leave one core to the page.
  hardwareConcurrency: isFixed ? 2 : availableParallelism(),
});

module.exports = { ORIGIN, navigatorMembers };
