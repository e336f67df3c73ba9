'use strict';
// What a pool and a process say beside tinypool's own messages. Replies are among these, since tinypool drops one
// that is followed closely by the end of its process.

/** @import { Parcel, Piece } from './parcels.js' */
/** @import { Thrown } from './values/thrown.js' */

/**
 * @typedef {{ result: Parcel } | { error: Thrown }} Reply
 * @typedef {{ name: string, setting: string }} Adapter `setting` is the NAVIGATOR_GPU_ADAPTER that gives it
 *
 * @typedef {object} Notice
 * @property {Adapter[]} [adapters] from the process that only finds them
 * @property {true} [ready] `setup` has run
 * @property {true} [started] the job that it was given is about to run
 * @property {Piece} [piece] of a job's data or of its result
 * @property {Reply} [reply]
 * @property {{ why?: Thrown }} [leaving] it takes no more jobs, and is to be replaced
 * @property {import('../../index.js').DeviceStatistics | null} [statistics] to the process, null asks for them
 */

/** A job may send messages of its own. */
const KEY = 'navigator-gpu';

/** The first argument of every process of a pool. */
const MARK = 'navigator-gpu-job';

/**
 * Resolves when it is sent, or cannot be: the end of the other process is heard in another way.
 * @param {{ send?: (message: any, sent: (error: Error | null) => void) => unknown }} to
 * @param {Notice} notice
 * @returns {Promise<void>}
 */
const send = (to, notice) => new Promise((resolve) => to.send?.({ [KEY]: notice }, () => resolve()));

/** @param {any} message @returns {Notice} */
const noticeIn = (message) => message?.[KEY] ?? {};

module.exports = { MARK, noticeIn, send };
