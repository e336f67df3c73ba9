// As a renderer updates its objects: one matrix each, at the alignment that uniform bindings need.
import { createBuffer, drainer, expectEach } from '../gpu.mjs';

const WORDS = 16;
const STRIDE_WORDS = 64;

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  const count = 5000 * scale;
  const buffer = createBuffer(device, GPUBufferUsage.UNIFORM, count * STRIDE_WORDS * 4);
  const drain = drainer(device, buffer);
  const data = new Uint32Array(WORDS);

  return {
    async run(wait, run) {
      data.fill(run);
      for (let i = 0; i < count; i++) {
        data[0] = i;
        device.queue.writeBuffer(buffer, i * STRIDE_WORDS * 4, data);
      }
      device.queue.submit([]);
      await wait(device.queue.onSubmittedWorkDone());
    },
    async check(run) {
      expectEach(new Uint32Array(await drain()), (i) => {
        const word = i % STRIDE_WORDS;
        if (word === 0) return i / STRIDE_WORDS;
        return word < WORDS ? run : 0;
      });
    },
  };
}
