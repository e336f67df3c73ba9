// As a library loads a model: each tensor of a file goes into a new buffer that is mapped at creation.
import { Buffer } from 'node:buffer';
import { createReadback } from '../gpu.mjs';

const SIZE = 2 ** 20;
const CHECKED_AT_ONCE = 16;
const STAMP_STRIDE_WORDS = 2 ** 14;

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  const count = 128 * scale;
  const file = new Uint32Array((count * SIZE) / 4);
  for (let i = 0; i < file.length; i++) file[i] = i;
  const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC;
  const readback = createReadback(device, CHECKED_AT_ONCE * SIZE);
  /** @type {GPUBuffer[]} */
  const buffers = [];

  return {
    async run(wait) {
      for (let i = 0; i < count; i++) {
        const buffer = device.createBuffer({ size: SIZE, usage, mappedAtCreation: true });
        new Uint8Array(buffer.getMappedRange()).set(new Uint8Array(file.buffer, i * SIZE, SIZE));
        buffer.unmap();
        buffers.push(buffer);
      }
      device.queue.submit([]);
      await wait(device.queue.onSubmittedWorkDone());
    },
    async check() {
      for (let first = 0; first < count; first += CHECKED_AT_ONCE) {
        const encoder = device.createCommandEncoder();
        for (let i = 0; i < CHECKED_AT_ONCE; i++) {
          encoder.copyBufferToBuffer(buffers[first + i], 0, readback, i * SIZE, SIZE);
        }
        device.queue.submit([encoder.finish()]);
        await readback.mapAsync(GPUMapMode.READ);
        const expected = Buffer.from(file.buffer, first * SIZE, readback.size);
        if (!expected.equals(Buffer.from(readback.getMappedRange())))
          throw new Error('other bytes came back');
        readback.unmap();
      }
    },
    async reset() {
      for (const buffer of buffers.splice(0)) buffer.destroy();
      // An implementation that frees memory later must not do so in the next run's time.
      device.queue.submit([]);
      await device.queue.onSubmittedWorkDone();
      // The next run must not pass on these bytes.
      for (let i = 0; i < file.length; i += STAMP_STRIDE_WORDS) file[i]++;
    },
  };
}
