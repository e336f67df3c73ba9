// As a library that pools nothing runs a model: each kernel gets a new buffer, bind group and pass.
import { bind, createBuffer, createKernel, dispatch, drainer, expectEach } from '../gpu.mjs';

const code = /* wgsl */ `
  @group(0) @binding(0) var<uniform> parameters: vec4u;
  @group(0) @binding(1) var<storage, read_write> results: array<u32>;
  @compute @workgroup_size(1) fn main() { results[parameters.x] = parameters.x * 5 + parameters.w; }
`;

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  const count = 1000 * scale;
  const kernel = createKernel(device, code);
  const results = createBuffer(device, GPUBufferUsage.STORAGE, count * 4);
  const drain = drainer(device, results);

  return {
    async run(wait, run) {
      const uniforms = [];
      const encoder = device.createCommandEncoder();
      for (let i = 0; i < count; i++) {
        const uniform = device.createBuffer({
          size: 16,
          usage: GPUBufferUsage.UNIFORM,
          mappedAtCreation: true,
        });
        new Uint32Array(uniform.getMappedRange()).set([i, 0, 0, run]);
        uniform.unmap();
        uniforms.push(uniform);
        dispatch(encoder, kernel, bind(device, kernel, [uniform, results]));
      }
      device.queue.submit([encoder.finish()]);
      for (const uniform of uniforms) uniform.destroy();
      await wait(device.queue.onSubmittedWorkDone());
    },
    async check(run) {
      expectEach(new Uint32Array(await drain()), (i) => i * 5 + run);
    },
  };
}
