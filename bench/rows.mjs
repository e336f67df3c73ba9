// The benchmark's rows. To add one, list it here and write rows/<name>.mjs, which exports `prepare`.

/** What a trial can measure, with its heading. Less is better for all but `rate` and `frames`. */
export const METRICS = {
  done: 'until the GPU is done, ms',
  held: 'JS thread held, ms',
  utilization: 'event-loop utilization, %',
  rate: 'requests a second',
  latency: '99th percentile of latency, ms',
  requestCpu: 'CPU time a request, µs',
  frames: 'frames a second',
  token: 'time a token, ms',
  memory: 'peak memory, MiB',
};

/**
 * @typedef {keyof typeof METRICS} Metric
 * @typedef {Partial<Record<Metric, number>>} Measurement
 *
 * @typedef {object} Row
 * @property {string} work
 * @property {Metric[]} [extras] what the table shows of this row besides its times
 * @property {string} [script] a whole program to time, in place of rows/<name>.mjs
 * @property {boolean} [library] runs a package of bench/package.json, whose own JS hides the time held
 * @property {boolean} [overlapping] has several waits at once, between which the time held cannot be told
 * @property {boolean} [alone] uses what no other implementation has
 * @property {boolean} [execution] needs its shaders to run, so a driver that executes nothing leaves it out
 *
 * @typedef {<T>(promise: Promise<T>) => Promise<T>} Wait awaits without counting the JS thread as held
 *
 * @typedef {object} Work
 * @property {(wait: Wait, run: number) => Promise<void>} run the timed part, which ends when the GPU is done
 * @property {(run: number) => Promise<void> | void} check throws unless that run gave the right result
 * @property {() => Promise<void> | void} [reset] readies the next run, whether or not this one was checked
 * @property {(times: { done: number, cpu: number }) => Measurement} [extras] the row's own figures of the last run
 *
 * @typedef {(device: GPUDevice, scale: number) => Work | Promise<Work>} Prepare
 */

/** @type {Record<string, Row>} */
export const ROWS = {
  draws: { work: 'one pass of 10,000 × (setBindGroup, setVertexBuffer, draw)' },
  ops: {
    work: '1,000 × (16-byte writeBuffer, createBindGroup, setPipeline, setBindGroup, dispatch), one submit',
  },
  fresh: { work: '1,000 × (uniform buffer mapped at creation, bind group, pass), one submit, then destroy' },
  submits: { work: '1,000 × (16-byte writeBuffer, encoder, pass, dispatch, submit), one wait' },
  crowded: { work: 'the same, with 20,000 other buffers alive' },
  writes: { work: '5,000 writeBuffers of 64 bytes, 256 bytes apart' },
  'round-trip': { work: 'write, dispatch, copy, submit, mapAsync, read, unmap' },
  server: {
    work: '2,000 requests, 32 at a time: three buffers, bind group, write, dispatch, copy, submit, map, destroy',
    extras: ['rate', 'latency', 'requestCpu', 'utilization'],
    overlapping: true,
  },
  transfer: { work: '64 MiB written, copied and mapped for reading' },
  weights: { work: '128 buffers of 1 MiB, mapped at creation, filled and unmapped' },
  matmul: { work: 'a naive 512×512 f32 matrix product', extras: ['utilization'], execution: true },
  tiled: { work: 'the same product, tiled in workgroup memory and registers', execution: true },
  pipeline: { work: 'a new shader module and compute pipeline, dispatched once' },
  onnx: {
    work: 'ONNX Runtime runs all-MiniLM-L6-v2 on 32 tokens',
    extras: ['utilization'],
    library: true,
    execution: true,
  },
  decode: {
    work: 'TensorFlow.js has DistilGPT2 write 4 tokens, with a cache of keys and values',
    extras: ['token', 'utilization'],
    library: true,
    execution: true,
  },
  frames: {
    work: '12 frames of 1080p I420, each imported as an external texture, shaded and read back as RGBA',
    extras: ['frames', 'utilization'],
    overlapping: true,
    alone: true,
    execution: true,
  },
  video: {
    work: 'examples/video on 60 frames of 1080p H.264, with ffmpeg decoding and encoding',
    extras: ['frames', 'utilization'],
    overlapping: true,
    alone: true,
    execution: true,
  },
  start: {
    work: 'the whole process of examples/compute.mjs',
    extras: ['memory'],
    script: '../examples/compute.mjs',
    execution: true,
  },
};
