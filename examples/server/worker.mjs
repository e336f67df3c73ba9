// One worker of the pool. It keeps a device, and gets another when that is lost.

import { create, globals } from 'navigator-gpu';
import { workerData as flags } from 'piscina';

const { GPUBufferUsage, GPUMapMode } = globals;
const { COPY_DST, COPY_SRC, MAP_READ, STORAGE } = GPUBufferUsage;

// WebGPU has no way to cancel work, so the size of a request is what bounds its time.
const MAX_SIDE = 512;

const code = /* wgsl */ `
  @group(0) @binding(0) var<storage> a: array<f32>;
  @group(0) @binding(1) var<storage> b: array<f32>;
  @group(0) @binding(2) var<storage, read_write> product: array<f32>;
  @group(0) @binding(3) var<storage> size: vec3u; // rows, inner, columns

  @compute @workgroup_size(8, 8)
  fn main(@builtin(global_invocation_id) id: vec3u) {
    if (id.y >= size.x || id.x >= size.z) { return; }
    var sum = 0.0;
    for (var i = 0u; i < size.y; i++) { sum += a[id.y * size.y + i] * b[i * size.z + id.x]; }
    product[id.y * size.z + id.x] = sum;
  }`;

async function connect() {
  const adapter = await create(flags).requestAdapter();
  if (!adapter) throw new Error('there is no adapter');
  const device = await adapter.requestDevice();
  device.lost.then(({ message }) => {
    console.error(`The device was lost: ${message}`);
    connection = undefined;
  });
  const compute = { module: device.createShaderModule({ code }) };
  return { device, pipeline: await device.createComputePipelineAsync({ layout: 'auto', compute }) };
}

// Piscina gives a worker one task at a time.
let connection;

async function multiply({ device, pipeline }, a, b) {
  const [rows, inner, columns] = [a.length, b.length, b[0].length];
  const buffers = [];
  const createBuffer = (size, usage) => buffers[buffers.push(device.createBuffer({ size, usage })) - 1];
  const upload = (data) => {
    const buffer = createBuffer(data.byteLength, STORAGE | COPY_DST);
    device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  };
  try {
    device.pushErrorScope('out-of-memory');
    device.pushErrorScope('validation');
    const product = createBuffer(4 * rows * columns, STORAGE | COPY_SRC);
    const readback = createBuffer(product.size, MAP_READ | COPY_DST);
    const inputs = [a, b].map((matrix) => upload(Float32Array.from(matrix.flat())));
    const resources = [...inputs, product, upload(Uint32Array.of(rows, inner, columns))];
    const entries = resources.map((resource, binding) => ({ binding, resource }));

    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(Math.ceil(columns / 8), Math.ceil(rows / 8));
    pass.end();
    encoder.copyBufferToBuffer(product, readback);
    device.queue.submit([encoder.finish()]);

    // A buffer that could not be allocated makes what uses it invalid, so that error is the one to tell.
    const [invalid, outOfMemory] = await Promise.all([device.popErrorScope(), device.popErrorScope()]);
    if (outOfMemory ?? invalid) throw new Error((outOfMemory ?? invalid).message);
    await readback.mapAsync(GPUMapMode.READ);
    const values = new Float32Array(readback.getMappedRange());
    return a.map((_, row) => [...values.subarray(row * columns, (row + 1) * columns)]);
  } finally {
    for (const buffer of buffers) buffer.destroy();
  }
}

const isList = (value) => Array.isArray(value) && value.length > 0 && value.length <= MAX_SIDE;
const isMatrix = (rows) =>
  isList(rows) &&
  rows.every((row) => isList(row) && row.length === rows[0].length && row.every(Number.isFinite));

function parse(body) {
  const { a, b } = JSON.parse(body) ?? {};
  if (!isMatrix(a) || !isMatrix(b))
    throw new Error(`a and b must be matrices of at most ${MAX_SIDE} × ${MAX_SIDE} numbers`);
  if (a[0].length !== b.length) throw new Error(`a has ${a[0].length} columns, but b has ${b.length} rows`);
  return [a, b];
}

/** The status and the body of the answer to a request. */
export default async function handle(body) {
  let matrices;
  try {
    matrices = parse(body);
  } catch (error) {
    return [400, { error: error.message }];
  }
  for (let attempt = 1; ; attempt++) {
    connection ??= await connect();
    try {
      return [200, { product: await multiply(connection, ...matrices) }];
    } catch (error) {
      // A lost device rejects `mapAsync` with an AbortError. The work is tried once more, on a new one.
      if (error.name !== 'AbortError' || attempt === 2) throw error;
      connection = undefined;
    }
  }
}
