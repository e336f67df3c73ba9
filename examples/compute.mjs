// Counts the primes below 10,000 on the GPU. The same code runs in a browser.
//
//   node --import navigator-gpu/register examples/compute.mjs

const LIMIT = 10_000;

const code = /* wgsl */ `
  @group(0) @binding(0) var<storage, read> numbers: array<u32>;
  @group(0) @binding(1) var<storage, read_write> isPrime: array<u32>;

  @compute @workgroup_size(64)
  fn main(@builtin(global_invocation_id) id: vec3u) {
    if (id.x >= arrayLength(&numbers)) { return; }
    let n = numbers[id.x];
    var prime = n >= 2;
    for (var divisor = 2u; prime && divisor * divisor <= n; divisor++) {
      prime = n % divisor != 0;
    }
    isPrime[id.x] = u32(prime);
  }
`;

const adapter = await navigator.gpu.requestAdapter();
if (!adapter) throw new Error('WebGPU has no adapter here');
const device = await adapter.requestDevice();

// The shader reads one buffer and writes another. Only a third, copied from that, can be mapped for reading.
const numbers = Uint32Array.from({ length: LIMIT }, (_, i) => i);
const size = numbers.byteLength;
const input = device.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
const output = device.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
const readback = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
device.queue.writeBuffer(input, 0, numbers);

const pipeline = device.createComputePipeline({
  layout: 'auto',
  compute: { module: device.createShaderModule({ code }) },
});
const bindGroup = device.createBindGroup({
  layout: pipeline.getBindGroupLayout(0),
  entries: [
    { binding: 0, resource: { buffer: input } },
    { binding: 1, resource: { buffer: output } },
  ],
});

const encoder = device.createCommandEncoder();
const pass = encoder.beginComputePass();
pass.setPipeline(pipeline);
pass.setBindGroup(0, bindGroup);
pass.dispatchWorkgroups(Math.ceil(LIMIT / 64));
pass.end();
encoder.copyBufferToBuffer(output, 0, readback, 0, size);
device.queue.submit([encoder.finish()]);

await readback.mapAsync(GPUMapMode.READ);
const isPrime = new Uint32Array(readback.getMappedRange());
const primes = numbers.filter((_, i) => isPrime[i]);
readback.unmap();
device.destroy();

console.log(`${primes.length} primes below ${LIMIT}, the last being ${primes.at(-1)}`);
if (primes.length !== 1229 || primes.at(-1) !== 9973) throw new Error('expected 1229 primes, up to 9973');
