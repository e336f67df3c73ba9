// As a server answers requests: several are in flight, and each has resources of its own.
import { bind, createKernel, createReadback, dispatch, expectEach } from '../gpu.mjs';
import { percentile } from '../timing.mjs';

const IN_FLIGHT = 32;
const WORDS = 64;
const SIZE = WORDS * 4;

const code = /* wgsl */ `
  @group(0) @binding(0) var<storage, read> input: array<u32>;
  @group(0) @binding(1) var<storage, read_write> output: array<u32>;

  @compute @workgroup_size(${WORDS})
  fn main(@builtin(local_invocation_index) i: u32) { output[i] = input[i] * 3 + i; }
`;

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  const requests = 2000 * scale;
  const kernel = createKernel(device, code);
  const answers = new Uint32Array(requests * WORDS);
  const latencies = new Float64Array(requests);

  /** @param {Uint32Array<ArrayBuffer>} question */
  async function answer(question) {
    const { STORAGE, COPY_SRC, COPY_DST } = GPUBufferUsage;
    const input = device.createBuffer({ size: SIZE, usage: STORAGE | COPY_DST });
    const output = device.createBuffer({ size: SIZE, usage: STORAGE | COPY_SRC });
    const readback = createReadback(device, SIZE);
    device.queue.writeBuffer(input, 0, question);
    const encoder = device.createCommandEncoder();
    dispatch(encoder, kernel, bind(device, kernel, [input, output]));
    encoder.copyBufferToBuffer(output, 0, readback, 0, SIZE);
    device.queue.submit([encoder.finish()]);
    await readback.mapAsync(GPUMapMode.READ);
    const result = new Uint32Array(readback.getMappedRange().slice(0));
    for (const buffer of [input, output, readback]) buffer.destroy();
    return result;
  }

  return {
    async run(_wait, run) {
      let next = 0;
      async function client() {
        while (next < requests) {
          const request = next++;
          const start = performance.now();
          answers.set(await answer(new Uint32Array(WORDS).fill(run + request)), request * WORDS);
          latencies[request] = performance.now() - start;
        }
      }
      await Promise.all(Array.from({ length: IN_FLIGHT }, client));
    },
    extras: ({ done, cpu }) => ({
      rate: (1000 * requests) / done,
      latency: percentile(latencies, 99),
      requestCpu: (1000 * cpu) / requests,
    }),
    check: (run) => expectEach(answers, (i) => (run + Math.floor(i / WORDS)) * 3 + (i % WORDS)),
  };
}
