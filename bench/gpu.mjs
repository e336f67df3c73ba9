// Small WebGPU chores that the rows share.

/**
 * A buffer that can also be copied to and from.
 * @param {GPUDevice} device
 * @param {number} usage
 * @param {number | Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>} content its data, or its size in bytes
 */
export function createBuffer(device, usage, content) {
  const size = typeof content === 'number' ? content : content.byteLength;
  const copies = GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size, usage: usage | copies });
  if (typeof content !== 'number') device.queue.writeBuffer(buffer, 0, content);
  return buffer;
}

/**
 * @param {GPUDevice} device
 * @param {number} size
 */
export const createReadback = (device, size) =>
  device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });

/**
 * @param {GPUDevice} device
 * @param {string} code
 * @param {GPUPipelineLayout | 'auto'} layout
 */
export const createKernel = (device, code, layout = 'auto') =>
  device.createComputePipeline({ layout, compute: { module: device.createShaderModule({ code }) } });

/**
 * Binds buffers, in order, as group 0 of a pipeline.
 * @param {GPUDevice} device
 * @param {GPUPipelineBase} pipeline
 * @param {GPUBuffer[]} buffers
 */
export const bind = (device, pipeline, buffers) =>
  device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: buffers.map((buffer, binding) => ({ binding, resource: { buffer } })),
  });

/**
 * Records a compute pass of one dispatch.
 * @param {GPUCommandEncoder} encoder
 * @param {GPUComputePipeline} pipeline
 * @param {GPUBindGroup} bindGroup
 */
export function dispatch(encoder, pipeline, bindGroup, x = 1, y = 1) {
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, bindGroup);
  pass.dispatchWorkgroups(x, y);
  pass.end();
}

/**
 * Returns a function that fetches a buffer's bytes and zeroes it, so that no run can pass on the result of
 * the one before.
 * @param {GPUDevice} device
 * @param {GPUBuffer} buffer
 */
export function drainer(device, buffer) {
  const readback = createReadback(device, buffer.size);
  return async () => {
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(buffer, 0, readback, 0, buffer.size);
    encoder.clearBuffer(buffer);
    device.queue.submit([encoder.finish()]);
    await readback.mapAsync(GPUMapMode.READ);
    const bytes = readback.getMappedRange().slice(0);
    readback.unmap();
    return bytes;
  };
}

/**
 * @param {ArrayLike<number>} actual
 * @param {(index: number) => number} expected
 */
export function expectEach(actual, expected) {
  for (let i = 0; i < actual.length; i++) {
    if (actual[i] !== expected(i)) throw new Error(`result ${i} is ${actual[i]}, not ${expected(i)}`);
  }
}
