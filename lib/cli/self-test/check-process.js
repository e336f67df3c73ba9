'use strict';
// The process in which checks run, each on a new device. It is sent a check's name, and answers with an `Outcome`.

const { gpu } = require('../../api/navigator.js');
const { Bench } = require('./bench.js');
const checks = require('./subjects.js');

/** @import { Check } from './bench.js' */

/** @typedef {{ ok: boolean, detail: string, spoiled: boolean }} Outcome `spoiled` if the driver may be unwell. */

/** One fault can fail every line of a table. */
const MAX_SHOWN = 8;

/** @param {Check} check */
async function openDevice({ needs, bestLimits }) {
  const adapter = await gpu.requestAdapter();
  if (!adapter) throw new Error('requestAdapter() gave null');
  /** @type {Record<string, number>} */
  const requiredLimits = {};
  if (bestLimits) for (const name in adapter.limits) requiredLimits[name] = Reflect.get(adapter.limits, name);
  return adapter.requestDevice({ requiredFeatures: needs, requiredLimits });
}

/** @param {Check} check @returns {Promise<Outcome>} */
async function attempt(check) {
  const device = await openDevice(check);
  const bench = new Bench(device);
  const filters = /** @type {const} */ (['validation', 'out-of-memory', 'internal']);
  for (const filter of filters) device.pushErrorScope(filter);
  const [result] = await Promise.allSettled([check.run(bench)]);
  const errors = await Promise.all(filters.map(() => device.popErrorScope()));
  await device.queue.onSubmittedWorkDone().catch(() => {});
  device.destroy();
  const { reason, message } = await device.lost;
  const spoiled = reason !== 'destroyed';

  const { compared, last } = bench.expect;
  // Causes go before their effects.
  const failures = [
    ...(spoiled ? [`the device was lost: ${message}`] : []),
    ...errors.flatMap((error) => (error ? `${error.constructor.name}: ${error.message}` : [])),
    ...(result.status === 'rejected' ? [`${result.reason}`] : []),
    ...(result.status === 'rejected' && last ? [`it had got as far as: ${last}`] : []),
    ...bench.expect.failures,
  ];
  if (result.status === 'fulfilled' && failures.length === 0)
    return { ok: true, detail: result.value || `${compared} value${compared === 1 ? '' : 's'}`, spoiled };
  const more = failures.length > MAX_SHOWN ? [`and ${failures.length - MAX_SHOWN} more`] : [];
  return { ok: false, detail: [...failures.slice(0, MAX_SHOWN), ...more].join('\n'), spoiled };
}

process.on('message', async (name) => {
  const check = /** @type {Check} */ (checks.find((check) => check.name === name));
  process.send?.(await attempt(check).catch((error) => ({ ok: false, detail: `${error}`, spoiled: true })));
});
// A driver that hangs could hold up an orderly exit, and nobody is left to end it.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
