// As a machine-learning library runs a model: many small kernels, each with its own parameters and bind group.
import { createBuffer, createKernel, drainer, expectEach } from '../gpu.mjs';

const KERNELS = 4;

/** @param {number} factor */
const code = (factor) => /* wgsl */ `
  @group(0) @binding(0) var<uniform> parameters: vec4u;
  @group(0) @binding(1) var<storage, read_write> results: array<u32>;
  @compute @workgroup_size(1) fn main() { results[parameters.x] = parameters.x * ${factor} + parameters.w; }
`;

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  const count = 1000 * scale;
  const layout = device.createBindGroupLayout({
    entries: [
      { binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'uniform' } },
      { binding: 1, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage' } },
    ],
  });
  const pipelineLayout = device.createPipelineLayout({ bindGroupLayouts: [layout] });
  const kernels = Array.from({ length: KERNELS }, (_, i) =>
    createKernel(device, code(i + 1), pipelineLayout),
  );
  const uniforms = Array.from({ length: count }, () => createBuffer(device, GPUBufferUsage.UNIFORM, 16));
  const results = createBuffer(device, GPUBufferUsage.STORAGE, count * 4);
  const drain = drainer(device, results);
  const parameters = new Uint32Array(4);

  return {
    async run(wait, run) {
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      for (let i = 0; i < count; i++) {
        parameters[0] = i;
        parameters[3] = run;
        device.queue.writeBuffer(uniforms[i], 0, parameters);
        const bindGroup = device.createBindGroup({
          layout,
          entries: [
            { binding: 0, resource: { buffer: uniforms[i] } },
            { binding: 1, resource: { buffer: results } },
          ],
        });
        pass.setPipeline(kernels[i % KERNELS]);
        pass.setBindGroup(0, bindGroup);
        pass.dispatchWorkgroups(1);
      }
      pass.end();
      device.queue.submit([encoder.finish()]);
      await wait(device.queue.onSubmittedWorkDone());
    },
    async check(run) {
      expectEach(new Uint32Array(await drain()), (i) => i * ((i % KERNELS) + 1) + run);
    },
  };
}
