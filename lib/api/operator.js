'use strict';
// What the operator of a server asks: which adapters there are, and what a device holds. See index.d.ts.

const { allCandidates, isAllowed } = require('../addon/drivers.js');
const { withEnvironment } = require('../addon/settings.js');
const { unwrap } = require('../generated/faces.js');
const webidl = require('../base/webidl.js');

/** @returns {Promise<import('../../index.js').AdapterListing[]>} */
async function listAdapters() {
  const settings = withEnvironment({});
  return (await allCandidates()).flatMap((candidate, index) => {
    const { name, type, backend, driver, bundled } = candidate;
    if (backend === 'null' || !isAllowed(candidate, settings)) return [];
    return { name, type, backend, driver, bundled, flag: `adapter=#${index}` };
  });
}

/**
 * @param {GPUDevice} device
 * @returns {import('../../index.js').DeviceStatistics}
 */
function statistics(device) {
  const { census, spareHandles, wire } =
    unwrap.GPUDevice(device) ?? webidl.refuse(device, 'statistics: device', 'a GPUDevice');
  if (wire.lost) {
    const queue = { queuedBytes: 0, submissionsInFlight: 0, pendingPromises: 0 };
    return { lost: true, objects: {}, bufferBytes: 0, textureBytes: 0, ...queue };
  }
  const spare = new Set(Object.values(spareHandles).flatMap((handles) => handles.map(({ id }) => id)));
  return {
    lost: false,
    ...census.take(spare),
    queuedBytes: wire.native.backlog() + 4 * wire.length,
    submissionsInFlight: wire.native.submissionsInFlight(),
    pendingPromises: wire.pendingRequests,
  };
}

module.exports = { listAdapters, statistics };
