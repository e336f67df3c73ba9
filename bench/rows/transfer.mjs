// A large upload and its way back. The run ends with the bytes in reach of the script.
import { Buffer } from 'node:buffer';
import { createBuffer, createReadback } from '../gpu.mjs';

const STAMP_STRIDE_WORDS = 2 ** 14;

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  const size = 64 * 2 ** 20 * scale;
  const data = new Uint32Array(size / 4);
  for (let i = 0; i < data.length; i++) data[i] = i;
  const buffer = createBuffer(device, GPUBufferUsage.STORAGE, size);
  const readback = createReadback(device, size);
  let mapped = new ArrayBuffer(0);

  return {
    async run(wait) {
      device.queue.writeBuffer(buffer, 0, data);
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(buffer, 0, readback, 0, size);
      device.queue.submit([encoder.finish()]);
      await wait(readback.mapAsync(GPUMapMode.READ));
      mapped = readback.getMappedRange();
    },
    check() {
      if (!Buffer.from(mapped).equals(Buffer.from(data.buffer))) throw new Error('other bytes came back');
    },
    reset() {
      readback.unmap();
      // The next run must not pass on these bytes.
      for (let i = 0; i < data.length; i += STAMP_STRIDE_WORDS) data[i]++;
    },
  };
}
