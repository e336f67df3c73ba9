// The work of `submits` in a program that holds many buffers, which should cost a submission nothing.
import { createBuffer } from '../gpu.mjs';
import { prepare as prepareSubmits } from './submits.mjs';

const BYSTANDERS = 20_000;
const SIZE = 256;

/**
 * Here, so that they are not collected.
 * @type {GPUBuffer[]}
 */
const bystanders = [];

/** @type {import('../rows.mjs').Prepare} */
export async function prepare(device, scale) {
  const source = createBuffer(device, 0, new Float32Array(SIZE / 4).fill(1));
  const encoder = device.createCommandEncoder();
  for (let i = 0; i < BYSTANDERS; i++) {
    const buffer = createBuffer(device, GPUBufferUsage.STORAGE, SIZE);
    encoder.copyBufferToBuffer(source, 0, buffer, 0, SIZE);
    bystanders.push(buffer);
  }
  device.queue.submit([encoder.finish()]);
  await device.queue.onSubmittedWorkDone();
  return prepareSubmits(device, scale);
}
