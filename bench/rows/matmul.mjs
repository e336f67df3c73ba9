// Long work with few calls, so its time is that of the code that the shader compiler made.
import { bind, createBuffer, createKernel, dispatch, drainer, expectEach } from '../gpu.mjs';

const N = 512;

const code = /* wgsl */ `
  const n = ${N}u;
  @group(0) @binding(0) var<storage, read> a: array<f32>;
  @group(0) @binding(1) var<storage, read> b: array<f32>;
  @group(0) @binding(2) var<storage, read_write> c: array<f32>;

  @compute @workgroup_size(8, 8)
  fn main(@builtin(global_invocation_id) id: vec3u) {
    var sum = 0.0;
    for (var k = 0u; k < n; k++) {
      sum += a[id.y * n + k] * b[k * n + id.x];
    }
    c[id.y * n + id.x] = sum;
  }
`;

/**
 * @param {Float32Array} matrix
 * @param {number[]} vector
 */
const times = (matrix, vector) =>
  vector.map((_, row) => vector.reduce((sum, value, k) => sum + matrix[row * N + k] * value, 0));

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  // Small whole numbers keep every sum exact.
  const [a, b] = [7, 11].map((period) => new Float32Array(N * N).map((_, i) => i % period));
  const buffers = [a, b, a.byteLength].map((content) =>
    createBuffer(device, GPUBufferUsage.STORAGE, content),
  );
  const kernel = createKernel(device, code);
  const bindGroup = bind(device, kernel, buffers);
  const drain = drainer(device, buffers[2]);

  // Freivalds' check: C·v = A·(B·v) involves every element of C, without a product on the CPU.
  const probe = Array.from({ length: N }, (_, i) => i + 1);
  const expected = times(a, times(b, probe));

  return {
    async run(wait) {
      const encoder = device.createCommandEncoder();
      for (let i = 0; i < scale; i++) dispatch(encoder, kernel, bindGroup, N / 8, N / 8);
      device.queue.submit([encoder.finish()]);
      await wait(device.queue.onSubmittedWorkDone());
    },
    async check() {
      expectEach(times(new Float32Array(await drain()), probe), (row) => expected[row]);
    },
  };
}
