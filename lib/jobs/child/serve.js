'use strict';
// The life of a pool's process: it sets up, runs jobs one at a time, and says when it is of no more use.

const native = require('../../addon/native.js');
const { statistics } = require('../../api/operator.js');
const { activity } = require('../../base/activity.js');
const { withFix } = require('../../base/words.js');
const { install } = require('../../web/host.js');
const { CrashError, DeviceLostError } = require('../errors.js');
const { noticeIn, send } = require('../notices.js');
const { Inbox, parcelOf, sendPieces } = require('../parcels.js');
const { pack, unpack } = require('../values/clone.js');
const { messageOf, record } = require('../values/thrown.js');
const { withGpuErrors } = require('./gpu-errors.js');
const { activeResources, outwaitLeftovers } = require('./leftovers.js');
const { loadJob, requestDevice } = require('./job-module.js');

/** @import { Notice } from '../notices.js' */
/** @import { Parcel } from '../parcels.js' */

/** What a process that is leaving gives tinypool, which then sends it no other job. */
const NEVER = new Promise(() => {});

/** A job may replace `process.send`, as mocks do. */
const parent = { send: process.send?.bind(process) };
const inbox = new Inbox();

let isLeaving = false;
let isBusy = false;
let wasAskedToEnd = false;

/** @param {Notice} notice */
const tell = (notice) => send(parent, notice);

/** @param {unknown} why */
function spoil(why) {
  if (isLeaving) return;
  isLeaving = true;
  tell({ leaving: { why: record(why) } });
}

async function retire() {
  if (isLeaving) return;
  isLeaving = true;
  await tell({ leaving: {} });
  process.exit();
}

function watchProcess() {
  native.endWithParent();
  // What waits in a stream's buffer would be lost when the job is killed, which is when it is wanted most.
  /** @type {any[]} */
  const streams = [process.stdout, process.stderr];
  for (const stream of streams) stream._handle?.setBlocking?.(true);
  process.on('disconnect', () => process.exit(1));
  // A terminal and a service manager signal the parent's children too, and the parent may wish to finish its jobs.
  process.on('SIGINT', () => {});
  process.on('SIGTERM', () => {
    wasAskedToEnd = true;
    if (!isBusy) retire();
  });
  process.on('uncaughtException', (cause, origin) => {
    // The module has chosen to go on after these.
    if (process.listenerCount('uncaughtException') > 1) return;
    const what = origin === 'unhandledRejection' ? 'an unhandled rejection' : 'an uncaught exception';
    spoil(new CrashError(`the job's process had ${what}: ${messageOf(cause)}`, { cause }));
  });
  // This covers the devices that a library has made for itself.
  activity.on('lost', ({ reason, message }) => {
    if (reason !== 'destroyed') spoil(new DeviceLostError(`the job's device was lost: ${message}`));
  });
}

/** @param {GPUDevice} device */
function watchDevice(device) {
  device.lost.then(() => {
    const remedy = 'leave out device.destroy(), since the next job needs the device';
    spoil(new DeviceLostError(withFix("the job destroyed the pool's device", remedy)));
  });
  process.on('message', (message) => {
    const notice = noticeIn(message);
    if (notice.piece) inbox.add(notice.piece);
    if (notice.statistics === null) tell({ statistics: statistics(device) });
  });
}

/**
 * @param {string} url
 * @param {string} adapterName
 * @returns {Promise<(data: unknown) => unknown>}
 */
async function prepare(url, adapterName) {
  install();
  const module = await loadJob(url);
  const { adapter, device } = await requestDevice(module, adapterName);
  watchDevice(device);
  const state = await module.setup?.({ adapter, device });
  const job = module.default;
  return (data) => job(data, { adapter, device, state });
}

/** @param {(data: unknown) => unknown} job @param {Parcel} data */
async function run(job, data) {
  // The parent gives the job to another process unless it has heard this.
  await tell({ started: true });
  const [outcome] = await Promise.allSettled([
    withGpuErrors(async () => pack(await job(unpack(inbox.open(data))), "the job's result")),
  ]);
  if (outcome.status === 'rejected') return { error: record(outcome.reason) };
  await sendPieces(parent, outcome.value, () => !isLeaving);
  return { result: parcelOf(outcome.value) };
}

/** @param {(data: unknown) => unknown} job @param {Parcel} data */
async function answer(job, data) {
  await inbox.expect(data);
  if (isLeaving) return;
  isBusy = true;
  const before = activeResources();
  const reply = await run(job, data);
  if (!isLeaving) await tell({ reply });
  isBusy = false;
  if (wasAskedToEnd) retire();
  else if ('error' in reply) await outwaitLeftovers(before);
}

/**
 * @param {string} url the job module's
 * @param {string} adapterName
 * @returns {Promise<(task: { data: Parcel } | null) => Promise<unknown>>} what tinypool calls for each task
 */
async function serve(url, adapterName) {
  watchProcess();
  const job = await withGpuErrors(() => prepare(url, adapterName)).catch(spoil);
  if (!job || isLeaving) return NEVER;
  await tell({ ready: true });
  return async (task) => {
    if (task) await answer(job, task.data);
    return isLeaving ? NEVER : undefined;
  };
}

module.exports = { serve };
