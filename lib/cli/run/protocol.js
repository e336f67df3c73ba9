'use strict';
// What `navigator-gpu run` and the process of a page say to each other.
//
// The parent sends a `Request`, and the next only after a `Done` that is `reusable`. After any other `Done` the child
// flushes its output and exits. It also exits when the parent disconnects. Its standard input is a pipe to which the
// parent never writes, for the addon's `endWithParent()`.

/**
 * @typedef {object} Request
 * @property {string} file
 * @property {number} frames
 * @property {{ width: number, height: number, explicit: boolean }} viewport
 * @property {boolean} needsPicture Whether the page fails if it has no WebGPU canvas.
 * @property {boolean} capture Whether the page's console comes as `Output`, or goes to the child's own streams.
 *
 * @typedef {{ type: 'frame', frame: number }} Frame
 * @typedef {{ type: 'output', stream: 'stdout' | 'stderr', text: string }} Output
 *
 * @typedef {'missing' | 'console' | 'unsupported' | 'unsettled'} ProblemKind
 * @typedef {{ type: 'problem', kind: ProblemKind, message: string }} Problem
 *
 * @typedef {{ name: string, width: number, height: number, png: Uint8Array }} Picture
 *
 * @typedef {object} Done
 * @property {'done'} type
 * @property {string} [failure]
 * @property {boolean} hadContext
 * @property {Picture[]} pictures A name has only letters, digits, `_` and `-`.
 * @property {string[]} blank The names of the canvases on which nothing was drawn.
 * @property {boolean} reusable
 *
 * @typedef {Frame | Output | Problem | Done} Message
 */

module.exports = {};
