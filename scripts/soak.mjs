// Runs mixed work for a while, and fails if memory, threads or file handles grow. It needs Linux's /proc.
//
//   npm run soak -- [--seconds 600] [--rate 20]
//
// `--rate` is the most rounds a second. The adapter is the one that the environment chooses.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { install, statistics } from '../index.js';
import { positive, runCommand } from './command.mjs';

const SAMPLES = 20;

/** How far a figure's low in the last quarter may be above its low in the second. The first is for warming up. */
const ALLOWED = { 'RSS, MiB': 24, threads: 4, 'file handles': 2 };

const gpu = install();
const { COPY_DST, COPY_SRC, MAP_READ, STORAGE } = GPUBufferUsage;

/** @param {number} salt makes it a shader that the device has not seen */
const shader = (salt) => `
  @group(0) @binding(0) var<storage, read_write> data: array<u32>;
  @compute @workgroup_size(1) fn add() { data[0] += ${salt}u; }
  @vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
    return vec4f(f32(i & 1u) * 4 - 1, f32(i >> 1u) * 4 - 1, 0, 1);
  }
  @fragment fn fragment() -> @location(0) vec4u { return vec4u(${salt}u); }`;

/** @param {GPUDevice} device @param {number} salt */
async function compile(device, salt) {
  const module = device.createShaderModule({ code: shader(salt) });
  const compute = await device.createComputePipelineAsync({ layout: 'auto', compute: { module } });
  const fragment = { module, targets: [{ format: /** @type {const} */ ('r32uint') }] };
  return {
    device,
    salt,
    compute,
    render: device.createRenderPipeline({ layout: 'auto', vertex: { module }, fragment }),
  };
}

/** @param {number} salt */
async function connect(salt) {
  const adapter = await gpu.requestAdapter();
  assert.ok(adapter, 'there is no adapter');
  return compile(await adapter.requestDevice(), salt);
}

/**
 * Uploads, computes, draws, makes a mistake and reads back. Odd rounds leave their objects to the collector.
 * @param {Awaited<ReturnType<typeof compile>>} pipelines
 * @param {number} round
 */
async function work({ device, salt, compute, render }, round) {
  const size = [256, 32 << 10, 1 << 20][round % 3];
  const buffer = device.createBuffer({ size, usage: STORAGE | COPY_SRC | COPY_DST, mappedAtCreation: true });
  new Uint8Array(buffer.getMappedRange()).fill(1);
  buffer.unmap();
  device.queue.writeBuffer(buffer, 0, new Uint32Array(size / 8).fill(round));
  const readback = device.createBuffer({ size, usage: MAP_READ | COPY_DST, label: `round ${round}` });
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [64, 64], format: 'r32uint', usage });

  const encoder = device.createCommandEncoder();
  const computing = encoder.beginComputePass();
  const entries = [{ binding: 0, resource: buffer }];
  computing.setPipeline(compute);
  computing.setBindGroup(0, device.createBindGroup({ layout: compute.getBindGroupLayout(0), entries }));
  computing.dispatchWorkgroups(1);
  computing.end();
  const drawing = encoder.beginRenderPass({
    colorAttachments: [{ view: texture, loadOp: 'clear', storeOp: 'store' }],
  });
  drawing.setPipeline(render);
  drawing.draw(3);
  drawing.end();
  encoder.copyBufferToBuffer(buffer, readback);
  encoder.copyTextureToBuffer({ texture }, { buffer: readback, offset: 4 }, [1, 1]);
  device.queue.submit([encoder.finish()]);

  device.pushErrorScope('validation');
  device.createCommandEncoder().beginComputePass();
  device.createBuffer({ size, usage: 0 });
  assert.ok(await device.popErrorScope());

  await readback.mapAsync(GPUMapMode.READ);
  const values = new Uint32Array(readback.getMappedRange());
  assert.deepEqual([values[0], values[1], values.at(-1)], [round + salt, salt, 0x01010101]);
  if (round % 2 === 0) for (const object of [buffer, readback, texture]) object.destroy();
}

/** Has a worker do some rounds, and terminates it in the middle of another. */
async function interruptWorker() {
  const worker = new Worker(new URL(import.meta.url));
  await once(worker, 'message');
  await worker.terminate();
}

async function workInWorker() {
  const pipelines = await connect(1);
  for (let round = 0; ; round++) {
    await work(pipelines, round);
    if (round === 2) parentPort?.postMessage('busy');
  }
}

/** @returns {Record<string, number>} */
const measure = () => ({
  'RSS, MiB': Math.round(process.memoryUsage.rss() / 2 ** 20),
  threads: readdirSync('/proc/self/task').length,
  'file handles': readdirSync('/proc/self/fd').length,
});

async function main() {
  const { values } = parseArgs({
    options: { seconds: { type: 'string', default: '600' }, rate: { type: 'string', default: '20' } },
  });
  const [seconds, rate] = [positive('--seconds', values.seconds), positive('--rate', values.rate)];
  let pipelines = await connect(1);
  const { device } = pipelines;
  console.log(device.adapterInfo.description);

  /** @type {Record<string, number>[]} */
  const samples = [];
  const start = performance.now();
  for (let round = 1; samples.length < SAMPLES; round++) {
    const pause = sleep(1000 / rate);
    await work(pipelines, round);
    if (round % 100 === 0) pipelines = await compile(device, round);
    if (round % 300 === 50) {
      const other = await connect(1);
      await work(other, round);
      if (round % 600 === 50) other.device.destroy();
    }
    if (round % 600 === 150) await interruptWorker();
    await pause;
    const elapsed = (performance.now() - start) / 1000;
    if (elapsed < (seconds * (samples.length + 1)) / SAMPLES) continue;
    // What is garbage is not a leak, whenever the collector would have got to it.
    globalThis.gc?.();
    await sleep(200);
    samples.push(measure());
    const objects = Object.values(statistics(device).objects).reduce((sum, count) => sum + count, 0);
    console.log(JSON.stringify({ seconds: Math.round(elapsed), round, ...samples.at(-1), objects }));
  }

  for (const [name, allowed] of Object.entries(ALLOWED)) {
    const [early, late] = [1, 3].map((quarter) =>
      Math.min(
        ...samples
          .slice((quarter * SAMPLES) / 4, ((quarter + 1) * SAMPLES) / 4)
          .map((sample) => sample[name]),
      ),
    );
    const flat = late - early <= allowed;
    console.log(`${name}: ${early}, then ${late}: ${flat ? 'flat' : 'GROWING'}`);
    if (!flat) process.exitCode = 1;
  }
}

await (isMainThread ? runCommand(main) : workInWorker());
