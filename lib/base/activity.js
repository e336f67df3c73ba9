'use strict';
// What goes on across all devices, for the canvas, the frame loop, the command line and the test helpers.

const { EventEmitter } = require('node:events');
const { WeakList } = require('./weak-list.js');

/** @import * as idl from '../generated/types.js' */

/** @typedef {Event & { error: { message: string } }} ErrorEvent */

/**
 * What may have made a page's picture wrong, though the page goes on.
 * @typedef {{ kind: 'missing' | 'console' | 'unsupported' | 'unsettled', message: string }} Problem
 */

/**
 * An `arrival` is something to draw with that has just become ready: a file by its URL, a shader by its code, or
 * a pipeline that was made asynchronously.
 * @type {EventEmitter<{
 *   arrival: [what?: string, isFile?: boolean],
 *   context: [idl.GPUCanvasContext],
 *   currentTexture: [],
 *   destroying: [idl.GPUDevice],
 *   frameEnd: [],
 *   lost: [GPUDeviceLostInfo],
 *   problem: [Problem],
 *   submit: [idl.GPUDevice],
 *   uncapturedError: [ErrorEvent],
 * }>}
 */
const activity = new EventEmitter();
activity.setMaxListeners(0);

/** @type {WeakList<idl.GPUDevice>} */
const devices = new WeakList();

/**
 * Resolves when the devices have done all that was issued so far, and have delivered its errors.
 * @param {Iterable<idl.GPUDevice>} which
 */
const drain = (which = devices) =>
  Promise.allSettled([...which].map((device) => device.defaultQueue.onSubmittedWorkDone()));

module.exports = { activity, devices, drain };
