'use strict';
// The process that tells a pool which adapters its arguments stand for. An empty one leaves it to the environment.

const { send } = require('../notices.js');
const { record } = require('../values/thrown.js');

/** @import { Candidate } from '../../addon/drivers.js' */

/**
 * A GPU is listed once for each back end and driver that can run it, and the first of those will do.
 * @param {Candidate} gpu
 * @param {number} _
 * @param {Candidate[]} gpus
 */
function isFirstWay(gpu, _, gpus) {
  const first = gpus.find(({ vendorId, deviceId }) => vendorId === gpu.vendorId && deviceId === gpu.deviceId);
  return first?.backend === gpu.backend && first.driver === gpu.driver;
}

/** @param {string} wanted @returns {Promise<import('../notices.js').Adapter[]>} */
async function adaptersFor(wanted) {
  const { allCandidates, choose, ranked, systemCandidates } = require('../../addon/drivers.js');
  const { explainNone, explainSoftware } = require('../../addon/passed-over.js');
  const settings = require('../../addon/settings.js').withEnvironment({ adapter: wanted || undefined });
  const best = await choose(settings);
  if (!best) throw new Error(await explainNone(settings));
  if (best.backend === 'null') return [{ name: best.name, setting: best.name }];
  if (best.type === 'cpu') {
    const warning = await explainSoftware(settings, best);
    if (warning) console.error('navigator-gpu: %s', warning);
  }
  const gpus = ranked(await systemCandidates(), settings).filter(({ type }) => type !== 'cpu');
  const chosen = gpus.includes(best) ? gpus.filter(isFirstWay) : [best];
  const all = await allCandidates();
  return chosen.map((candidate) => ({ name: candidate.name, setting: `#${all.indexOf(candidate)}` }));
}

async function find() {
  require('../../addon/native.js').endWithParent();
  return (await Promise.all(process.argv.slice(3).map(adaptersFor))).flat();
}

find().then(
  (adapters) => send(process, { adapters }),
  (error) => send(process, { leaving: { why: record(error) } }),
);
