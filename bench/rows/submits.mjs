// As a simulation takes its steps: each is submitted by itself, and nothing waits until the last.
import { bind, createBuffer, createKernel, dispatch, drainer, expectEach } from '../gpu.mjs';

const code = /* wgsl */ `
  @group(0) @binding(0) var<uniform> parameters: vec4u;
  @group(0) @binding(1) var<storage, read_write> results: array<u32>;
  @compute @workgroup_size(1) fn main() { results[parameters.x] = parameters.x * 3 + parameters.w; }
`;

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  const count = 1000 * scale;
  const kernel = createKernel(device, code);
  const uniform = createBuffer(device, GPUBufferUsage.UNIFORM, 16);
  const results = createBuffer(device, GPUBufferUsage.STORAGE, count * 4);
  const bindGroup = bind(device, kernel, [uniform, results]);
  const drain = drainer(device, results);
  const parameters = new Uint32Array(4);

  return {
    async run(wait, run) {
      for (let i = 0; i < count; i++) {
        parameters[0] = i;
        parameters[3] = run;
        device.queue.writeBuffer(uniform, 0, parameters);
        const encoder = device.createCommandEncoder();
        dispatch(encoder, kernel, bindGroup);
        device.queue.submit([encoder.finish()]);
      }
      await wait(device.queue.onSubmittedWorkDone());
    },
    async check(run) {
      expectEach(new Uint32Array(await drain()), (i) => i * 3 + run);
    },
  };
}
