// A program for npm's `webgpu`, in its idiom. The test changes the import and nothing else.

import { create, globals } from 'webgpu';

Object.assign(globalThis, globals);
const navigator = { gpu: create(['enable-dawn-features=allow_unsafe_apis']) };

const adapter = await navigator.gpu.requestAdapter();
const device = await adapter.requestDevice();

const module = device.createShaderModule({
  code: /* wgsl */ `
    @group(0) @binding(0) var image: texture_storage_2d<r32uint, write>;
    @compute @workgroup_size(4) fn main(@builtin(local_invocation_index) i: u32) {
      textureStore(image, vec2(i, 0), vec4(i * i + 1));
    }`,
});
const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.COPY_SRC;
const texture = device.createTexture({ size: [4], format: 'r32uint', usage });
const buffer = device.createBuffer({ size: 16, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
const entries = [{ binding: 0, resource: texture.createView() }];

const encoder = device.createCommandEncoder();
const pass = encoder.beginComputePass();
pass.setPipeline(pipeline);
pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
pass.dispatchWorkgroups(1);
pass.end();
encoder.copyTextureToBuffer({ texture }, { buffer }, [4]);
device.queue.submit([encoder.finish()]);
await buffer.mapAsync(GPUMapMode.READ);
console.log(new Uint32Array(buffer.getMappedRange()).join());

device.pushErrorScope('validation');
device.createBuffer({ size: 4, usage: 0 });
console.log((await device.popErrorScope()) instanceof GPUValidationError);
device.destroy();
