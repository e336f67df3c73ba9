'use strict';
// What the server tests share. Most run their subject in a process of its own.
//
// A subject is a function that is sent as source. It can close over nothing, and is given this module instead.

const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { readdirSync, readFileSync } = require('node:fs');
const { text } = require('node:stream/consumers');
const { setImmediate: turn, setTimeout: sleep } = require('node:timers/promises');
const { Worker } = require('node:worker_threads');
const api = require('../../index.js');
const { unwrap } = require('../../lib/generated/faces.js');
const helpers = require('../helpers.js');

// For `lose`. It is set before any driver has a thread that could be reading the environment.
process.env.NAVIGATOR_GPU_TEST_FAULTS = '1';

const MiB = 2 ** 20;

/** Multiplies the rounds of the tests that hunt for races and leaks. */
const STRESS = Number(process.env.NAVIGATOR_GPU_STRESS ?? 1);

/** Only a hang takes this long. */
const PATIENCE = 300_000 * STRESS;

const sourceOf = (subject, input) =>
  `(${subject})(require(${JSON.stringify(__filename)}), ${JSON.stringify(input)})`;

/** Starts `subject(kit, input)` in a new process. `ended` gives its status and output. */
function start(subject, input, { env } = {}) {
  // The child ends with its parent, whatever it has left the GPU to do.
  const source = `process.stdin.on('end', () => process.exit(99)).resume().unref();
    ${sourceOf(subject, input)}.then((result) => console.log(JSON.stringify({ result })))`;
  const options = {
    cwd: helpers.root,
    env: { ...process.env, ...env },
    timeout: PATIENCE,
    killSignal: 'SIGKILL',
  };
  const child = spawn(process.execPath, ['--expose-gc', '--eval', source], options);
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]).then(
    ([[status, signal], stdout, stderr]) => ({ status, signal, stdout, stderr }),
  );
  return { child, ended };
}

/** What `subject` returns in a new process, which must then exit 0 by itself. */
async function inChild(subject, input, options) {
  const { status, signal, stdout, stderr } = await start(subject, input, options).ended;
  assert.deepEqual({ status, signal }, { status: 0, signal: null }, `${signal ?? status}\n${stderr}`);
  assert.notEqual(stdout, '', 'the process ended before its script did');
  return JSON.parse(stdout).result;
}

/** What `subject` prints first, in a new process. That is then killed, since its GPU never finishes. */
async function printedBy(subject, input) {
  const { child, ended } = start(subject, input);
  child.stdout.once('readable', () => child.kill('SIGKILL'));
  const { stdout, stderr } = await ended;
  assert.notEqual(stdout, '', stderr);
  return JSON.parse(stdout).result;
}

/** A worker that runs `subject(kit, input)`, and posts what it returns. */
function inWorker(subject, input, options) {
  const post = "(result) => require('node:worker_threads').parentPort.postMessage(result)";
  return new Worker(`${sourceOf(subject, input)}.then(${post})`, { eval: true, ...options });
}

const resultOf = async (worker) => (await once(worker, 'message'))[0];

const newDevice = async (descriptor) => (await navigator.gpu.requestAdapter()).requestDevice(descriptor);

/** Has the driver seem to lose the device, or with `panic`, has its thread panic. */
function lose(device, { panic = false } = {}) {
  unwrap.GPUDevice(device).wire.native.injectFault(panic);
  // `lost` by itself does not keep a process alive.
  const alive = setTimeout(() => {}, PATIENCE);
  return device.lost.finally(() => clearTimeout(alive));
}

/** Collects garbage, and lets the finalizers run. */
async function collect() {
  await turn();
  globalThis.gc();
  await turn();
}

/** Waits until `condition` holds, collecting garbage meanwhile. */
async function eventually(condition, { collecting = true } = {}) {
  const deadline = Date.now() + PATIENCE / 5;
  while (!condition()) {
    assert.ok(Date.now() < deadline, `never came to hold: ${condition}`);
    if (collecting) await collect();
    await sleep(50);
  }
}

/** The names of the process's threads, but for the pool's, which come and go. Only on Linux. */
function threads() {
  return readdirSync('/proc/self/task').flatMap((id) => {
    try {
      const name = readFileSync(`/proc/self/task/${id}/comm`, 'utf8').trim();
      return name === 'gpu-pool' ? [] : [name];
    } catch {
      return []; // It has just ended.
    }
  });
}

const deviceThreads = () => threads().filter((name) => /^gpu-(device|waiter)/.test(name)).length;

/** A figure in MiB, by Linux's name for it: VmRSS, its peak VmHWM, or, only on Linux, the address space VmSize. */
function memory(field = 'VmRSS') {
  if (field === 'VmRSS') return process.memoryUsage.rss() / MiB;
  if (field === 'VmHWM') return process.resourceUsage().maxRSS / 1024;
  return Number(readFileSync('/proc/self/status', 'utf8').match(`${field}:\\s*(\\d+)`)[1]) / 1024;
}

function assertBelow(t, what, mebibytes, bound) {
  t.diagnostic(`${what}: ${mebibytes.toFixed(0)} MiB`);
  assert.ok(mebibytes < bound, `${what}: ${mebibytes} MiB is not below ${bound}`);
}

/** Lets the process's address space grow by only so many MiB. Only on Linux. */
function capMemory(headroom) {
  const bytes = Math.round((memory('VmSize') + headroom) * MiB);
  execFileSync('prlimit', [`--pid=${process.pid}`, `--as=${bytes}:`]);
}

/** A shader that no driver's cache holds, and that takes longer to compile the more `steps` it has. */
function shader(steps = 1) {
  const step = () => `x = x * ${Math.floor(Math.random() * 2 ** 30)}u + (x >> 7u) + data[x % 4u];`;
  return `@group(0) @binding(0) var<storage, read_write> data: array<u32, 4>;
    @compute @workgroup_size(1) fn main() {
      var x = data[0];
      for (var i = 0u; i < 1000u + data[1]; i++) { ${Array.from({ length: steps }, step).join('\n')} }
      data[2] = x;
    }`;
}

const pipelineDescriptor = (device, code) => ({
  layout: 'auto',
  compute: { module: device.createShaderModule({ code }) },
});

/** Gives a function that records a pass of so many workgroups. */
function workload(
  device,
  code = shader(),
  buffer = device.createBuffer({ size: 16, usage: GPUBufferUsage.STORAGE }),
) {
  const pipeline = device.createComputePipeline(pipelineDescriptor(device, code));
  const entries = [{ binding: 0, resource: { buffer } }];
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  return (encoder, ...workgroups) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(...workgroups);
    pass.end();
  };
}

/** Submits work that would take hours. Only for a software adapter: a card would be reset. */
function occupy(device) {
  const record = workload(device);
  helpers.submit(device, (encoder) => record(encoder, 65535, 16384));
}

/** A buffer for reading, whose map has to wait for all that was submitted before. */
function readback(device, size = 16) {
  const buffer = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  helpers.submit(device, (encoder) => encoder.clearBuffer(buffer));
  return buffer;
}

/** Has a shader double some numbers, and checks them. */
async function assertWorks(device, seed = 1) {
  const code = `@group(0) @binding(0) var<storage, read_write> data: array<u32>;
    @compute @workgroup_size(3) fn main(@builtin(local_invocation_index) i: u32) { data[i] *= 2u; }`;
  const pipeline = await device.createComputePipelineAsync(pipelineDescriptor(device, code));
  const buffer = helpers.bufferWith(device, Uint32Array.of(seed, 20, 300), GPUBufferUsage.STORAGE);
  const entries = [{ binding: 0, resource: { buffer } }];
  helpers.submit(device, (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(1);
    pass.end();
  });
  assert.deepEqual([...(await helpers.read(device, buffer))], [2 * seed, 40, 600]);
}

/** How each promise settled: 'fulfilled', or the name of its error. */
const outcomes = async (promises) =>
  (await Promise.allSettled(promises)).map(({ status, reason }) => reason?.name ?? status);

module.exports = {
  ...helpers,
  MiB,
  STRESS,
  api,
  assert,
  assertBelow,
  assertWorks,
  capMemory,
  collect,
  deviceThreads,
  eventually,
  inChild,
  inWorker,
  lose,
  memory,
  newDevice,
  occupy,
  outcomes,
  pipelineDescriptor,
  printedBy,
  readback,
  resultOf,
  shader,
  sleep,
  start,
  threads,
  workload,
};
