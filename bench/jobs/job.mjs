// The job that the pool's row runs, in the pool and beside it.
import { bind, createBuffer, createKernel, createReadback, dispatch } from '../gpu.mjs';

const GROUP = 256;

const code = /* wgsl */ `
  @group(0) @binding(0) var<storage, read_write> data: array<u32>;
  @compute @workgroup_size(${GROUP}) fn main(@builtin(global_invocation_id) id: vec3u) {
    data[id.x] *= 2u;
  }`;

/** @param {{ device: GPUDevice }} context */
export const setup = ({ device }) => createKernel(device, code);

/**
 * Doubles some numbers. With none, it dispatches a million million threads, which no time limit allows.
 * @param {Uint32Array<ArrayBuffer> | undefined} values
 * @param {{ device: GPUDevice, state: GPUComputePipeline }} context
 */
export default async function (values, { device, state: kernel }) {
  // A card would be reset, and its other users with it.
  if (!values && !device.adapterInfo.isFallbackAdapter) for (;;);
  const buffer = createBuffer(device, GPUBufferUsage.STORAGE, values ?? 4 * GROUP);
  const readback = createReadback(device, buffer.size);
  const encoder = device.createCommandEncoder();
  dispatch(
    encoder,
    kernel,
    bind(device, kernel, [buffer]),
    values ? values.length / GROUP : 65535,
    values ? 1 : 65535,
  );
  encoder.copyBufferToBuffer(buffer, readback);
  device.queue.submit([encoder.finish()]);
  await readback.mapAsync(GPUMapMode.READ);
  const doubled = new Uint32Array(readback.getMappedRange().slice(0));
  buffer.destroy();
  readback.destroy();
  return doubled;
}
