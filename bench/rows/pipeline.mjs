// From WGSL to its first result. Drivers put off compiling until the first dispatch, so that is part of it.
import { bind, createBuffer, createKernel, dispatch, drainer, expectEach } from '../gpu.mjs';

const LANES = 64;

/**
 * A workgroup's prefix sum. No two shaders have the same `seed`, so no cache has seen one.
 * @param {number} slot
 * @param {number} seed
 */
const code = (slot, seed) => /* wgsl */ `
  @group(0) @binding(0) var<storage, read_write> results: array<array<u32, ${LANES}>>;
  var<workgroup> sums: array<u32, ${LANES}>;

  fn earlier(lane: u32, distance: u32) -> u32 {
    if (lane < distance) { return 0; }
    return sums[lane - distance];
  }

  @compute @workgroup_size(${LANES})
  fn main(@builtin(local_invocation_index) lane: u32) {
    sums[lane] = ${seed};
    for (var distance = 1u; distance < ${LANES}; distance *= 2) {
      workgroupBarrier();
      let addend = earlier(lane, distance);
      workgroupBarrier();
      sums[lane] += addend;
    }
    results[${slot}][lane] = sums[lane];
  }
`;

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  const results = createBuffer(device, GPUBufferUsage.STORAGE, scale * LANES * 4);
  const drain = drainer(device, results);

  return {
    async run(wait, run) {
      const encoder = device.createCommandEncoder();
      for (let slot = 0; slot < scale; slot++) {
        const kernel = createKernel(device, code(slot, run * scale + slot));
        dispatch(encoder, kernel, bind(device, kernel, [results]));
      }
      device.queue.submit([encoder.finish()]);
      await wait(device.queue.onSubmittedWorkDone());
    },
    async check(run) {
      const sums = new Uint32Array(await drain());
      expectEach(sums, (i) => ((i % LANES) + 1) * (run * scale + Math.floor(i / LANES)));
    },
  };
}
