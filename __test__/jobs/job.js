'use strict';
// The job module of most tests. Its data is `[act, input]`, and it does that act.

const { existsSync, writeFileSync } = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { bufferWith, lose, newDevice, occupy, pipelineDescriptor, read, submit } = require('../server/kit.js');

const DOUBLE = `@group(0) @binding(0) var<storage, read_write> data: array<u32>;
  @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) { data[id.x] *= 2u; }`;

let setups = 0;

const misuse = (device, label) => void device.createBuffer({ label, size: 4, usage: 0 });

const ACTS = {
  async double(values, { device, state: { pipeline } }) {
    const buffer = bufferWith(device, values, GPUBufferUsage.STORAGE);
    const entries = [{ binding: 0, resource: buffer }];
    submit(device, (encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(values.length);
      pass.end();
    });
    return read(device, buffer).finally(() => buffer.destroy());
  },
  doubleSlowly: (values, context) => sleep(10).then(() => ACTS.double(values, context)),
  echo: (value) => value,
  /** `source` is a function of the context, and of some of what this file has. */
  evaluate: (source, context) =>
    new Function(`return ${source}`)()({ ...context, lose, misuse, newDevice, occupy }),
  describe: async (_, { device }) => ({
    pid: process.pid,
    setups,
    adapter: device.adapterInfo.description,
    navigator: (await navigator.gpu.requestAdapter()).info.description,
  }),
  /** Writes its pid to `FILE.begun`, and ends when `FILE` exists. */
  async wait(file) {
    writeFileSync(`${file}.begun`, String(process.pid));
    while (!existsSync(file)) await sleep(10);
    return process.pid;
  },
  sleep: (ms) => sleep(ms, ms),
  spin(file) {
    if (file) writeFileSync(`${file}.begun`, String(process.pid));
    for (;;);
  },
  endlessShader(_, { device }) {
    occupy(device);
    return device.queue.onSubmittedWorkDone();
  },
  lose: (_, { device }) => lose(device).then(() => 'a result that nothing vouches for'),
  kill: (signal = 'SIGKILL') => process.kill(process.pid, signal) && sleep(1e6),
};

module.exports = ([act, input], context) => ACTS[act](input, context);

/** It fails while the file that BROKEN names exists, and waits while that of HOLD_SETUP does. */
module.exports.setup = async ({ device }) => {
  if (existsSync(process.env.BROKEN ?? '')) throw new Error('the weights are missing');
  await sleep(Number(process.env.SETUP_MS ?? 0));
  while (existsSync(process.env.HOLD_SETUP ?? '')) await sleep(10);
  setups++;
  return { pipeline: await device.createComputePipelineAsync(pipelineDescriptor(device, DOUBLE)) };
};
