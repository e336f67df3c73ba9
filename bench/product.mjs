// The work and the check of the rows that multiply two matrices.
import { bind, createBuffer, createKernel, dispatch, drainer, expectEach } from './gpu.mjs';

export const N = 512;

/**
 * @param {Float32Array} matrix
 * @param {number[]} vector
 */
const times = (matrix, vector) =>
  vector.map((_, row) => vector.reduce((sum, value, k) => sum + matrix[row * N + k] * value, 0));

/**
 * @param {GPUDevice} device
 * @param {number} scale
 * @param {object} shader
 * @param {string} shader.code binds A, B and C, and then N as a uniform if `sized`
 * @param {number} shader.tile the side of the square of C that a workgroup computes
 * @param {boolean} [shader.sized]
 * @returns {import('./rows.mjs').Work}
 */
export function prepareProduct(device, scale, { code, tile, sized }) {
  // Small whole numbers keep every sum exact.
  const [a, b] = [7, 11].map((period) => new Float32Array(N * N).map((_, i) => i % period));
  const buffers = [a, b, a.byteLength].map((content) =>
    createBuffer(device, GPUBufferUsage.STORAGE, content),
  );
  if (sized) buffers.push(createBuffer(device, GPUBufferUsage.UNIFORM, Uint32Array.of(N)));
  const kernel = createKernel(device, code);
  const bindGroup = bind(device, kernel, buffers);
  const drain = drainer(device, buffers[2]);

  // Freivalds' check: C·v = A·(B·v) involves every element of C, without a product on the CPU.
  const probe = Array.from({ length: N }, (_, i) => i + 1);
  const expected = times(a, times(b, probe));

  return {
    async run(wait) {
      const encoder = device.createCommandEncoder();
      for (let i = 0; i < scale; i++) dispatch(encoder, kernel, bindGroup, N / tile, N / tile);
      device.queue.submit([encoder.finish()]);
      await wait(device.queue.onSubmittedWorkDone());
    },
    async check() {
      expectEach(times(new Float32Array(await drain()), probe), (row) => expected[row]);
    },
  };
}
