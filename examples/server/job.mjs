// The server's job. It runs in a process of the pool, which has WebGPU's globals and keeps its device.

const { COPY_DST, COPY_SRC, MAP_READ, STORAGE } = GPUBufferUsage;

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

/** Runs once for each device. Each job gets the pipeline as `state`. */
export function setup({ device }) {
  const compute = { module: device.createShaderModule({ code }) };
  return device.createComputePipelineAsync({ layout: 'auto', compute });
}

async function multiply(device, pipeline, a, b) {
  const [rows, inner, columns] = [a.length, b.length, b[0].length];
  const buffers = [];
  const createBuffer = (size, usage) => buffers[buffers.push(device.createBuffer({ size, usage })) - 1];
  const upload = (data) => {
    const buffer = createBuffer(data.byteLength, STORAGE | COPY_DST);
    device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  };
  try {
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

/** The status and the JSON of the answer to a request. Parsing it here keeps the server's event loop free. */
export default async function (body, { device, state: pipeline }) {
  let matrices;
  try {
    matrices = parse(body);
  } catch (error) {
    return [400, JSON.stringify({ error: error.message })];
  }
  return [200, JSON.stringify({ product: await multiply(device, pipeline, ...matrices) })];
}
