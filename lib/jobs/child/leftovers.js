'use strict';
// What a job has left running when it is over, which would otherwise go wrong in the next job's time.

const { setImmediate: turn, setTimeout: sleep } = require('node:timers/promises');
const { devices, drain } = require('../../base/activity.js');

/** A module may have work of its own that never ends, so each wait has a bound. */
const MAX_ROUNDS = 4;
const MAX_LINGER_MS = 1000;

/** How many batches each device had been sent when it was last drained. @type {WeakMap<object, number>} */
const drainedAt = new WeakMap();

/** Waking a device's thread takes time, so one that was given nothing is left asleep. */
const usedDevices = () =>
  [...devices].filter(({ wire }) => wire.length > 0 || wire.batchesSent !== drainedAt.get(wire));

/** @param {ReturnType<typeof usedDevices>} used */
async function drainWithRequests(used) {
  // An async pipeline is not in the queue's order.
  const requests = used.map(({ wire }) => ({ wire, numbers: new Set(wire.requestNumbers) }));
  const drained = drain(used);
  for (const { wire } of used) {
    wire.flush();
    drainedAt.set(wire, wire.batchesSent);
  }
  await drained;
  while (requests.some(({ wire, numbers }) => wire.requestNumbers.some((each) => numbers.has(each))))
    await sleep(1);
}

/** Waits for the work that devices have been given, for their promises, and for what those lead straight to. */
async function settleDevices() {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const used = usedDevices();
    if (used.length === 0) return;
    await drainWithRequests(used);
    await turn();
  }
}

/** Timers, sockets, reads of files and the like. */
const activeResources = () => process.getActiveResourcesInfo().length;

/**
 * For a job that has failed, as one does when a branch of `Promise.all` rejects, and leaves the others running.
 * @param {number} before `activeResources()` as it began
 */
async function outwaitLeftovers(before) {
  const deadline = performance.now() + MAX_LINGER_MS;
  while (activeResources() > before && performance.now() < deadline)
    await sleep(2, undefined, { ref: false });
  await settleDevices();
}

module.exports = { activeResources, outwaitLeftovers, settleDevices };
