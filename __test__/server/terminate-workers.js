'use strict';
const kit = require('./kit.js');

async function leaveWorkPending(kit, round) {
  const device = await kit.newDevice();
  // Each worker leaves 8 MiB mapped, which would show if it were kept.
  const held = device.createBuffer({ size: 8 * kit.MiB, usage: GPUBufferUsage.MAP_WRITE });
  await held.mapAsync(GPUMapMode.WRITE);
  globalThis.range = new Uint8Array(held.getMappedRange()).fill(1);
  const pending = [
    () => kit.readback(device, kit.MiB).mapAsync(GPUMapMode.READ).then(pending),
    () => device.createComputePipelineAsync(kit.pipelineDescriptor(device, kit.shader())).then(pending),
    () =>
      kit
        .newDevice()
        .then((other) => other.destroy())
        .then(pending),
    () => {
      for (;;) kit.readback(device);
    },
  ][round % 4];
  setImmediate(pending);
}

/** Starts workers one after another, and terminates each in the middle of its work. */
async function terminateWorkers(count) {
  for (let round = 0; round < count; round++) {
    const worker = kit.inWorker(leaveWorkPending, round);
    await kit.resultOf(worker);
    await kit.sleep(round % 7);
    await worker.terminate();
  }
}

module.exports = { terminateWorkers };
