// The least work that needs an answer from the GPU, so its time is all latency.
import { bind, createBuffer, createKernel, createReadback, dispatch, expectEach } from '../gpu.mjs';

const code = /* wgsl */ `
  @group(0) @binding(0) var<storage, read_write> value: u32;
  @compute @workgroup_size(1) fn main() { value *= 3; }
`;

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  const kernel = createKernel(device, code);
  const buffer = createBuffer(device, GPUBufferUsage.STORAGE, 4);
  const bindGroup = bind(device, kernel, [buffer]);
  const readback = createReadback(device, 4);
  const question = new Uint32Array(1);
  const answers = new Uint32Array(scale);

  return {
    async run(wait, run) {
      for (let i = 0; i < scale; i++) {
        question[0] = run + i;
        device.queue.writeBuffer(buffer, 0, question);
        const encoder = device.createCommandEncoder();
        dispatch(encoder, kernel, bindGroup);
        encoder.copyBufferToBuffer(buffer, 0, readback, 0, 4);
        device.queue.submit([encoder.finish()]);
        await wait(readback.mapAsync(GPUMapMode.READ));
        answers[i] = new Uint32Array(readback.getMappedRange())[0];
        readback.unmap();
      }
    },
    check: (run) => expectEach(answers, (i) => (run + i) * 3),
  };
}
