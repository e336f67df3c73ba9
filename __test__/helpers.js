'use strict';
// What the tests share. Importing it installs the globals.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { mkdtempSync, realpathSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { install } = require('../index.js');

// Without it Mesa 22 writes to stderr, which tests compare exactly.
process.env.XDG_RUNTIME_DIR ||= tmpdir();

install();

const root = join(__dirname, '..');

/** A device that is destroyed after test `t`, and fails it if an error was left uncaptured. */
async function deviceFor(t, descriptor) {
  const adapter = await navigator.gpu.requestAdapter();
  assert.ok(adapter, 'there is an adapter');
  const device = await adapter.requestDevice(descriptor);
  const uncaptured = [];
  device.addEventListener('uncapturederror', (event) => {
    if (!event.defaultPrevented) uncaptured.push(event.error.message);
  });
  t.after(async () => {
    device.destroy();
    await device.lost;
    assert.deepEqual(uncaptured, []);
  });
  return device;
}

/** An empty folder that is removed after test `t`. */
function folderFor(t) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'navigator-gpu-')));
  t.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** The validation error that `action` raises, or null. */
function errorFrom(device, action) {
  device.pushErrorScope('validation');
  action();
  return device.popErrorScope();
}

/** A copyable buffer that holds `data`. */
function bufferWith(device, data, usage = 0) {
  const copyable = GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size: data.byteLength, usage: usage | copyable });
  device.queue.writeBuffer(buffer, 0, data);
  return buffer;
}

/** Encodes with `record`, and submits. */
function submit(device, record) {
  const encoder = device.createCommandEncoder();
  record(encoder);
  device.queue.submit([encoder.finish()]);
}

/** The contents of a buffer with COPY_SRC, as a typed array. */
async function read(device, buffer, Type = Uint32Array) {
  const copy = device.createBuffer({
    size: buffer.size,
    usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
  });
  submit(device, (encoder) => encoder.copyBufferToBuffer(buffer, copy));
  await copy.mapAsync(GPUMapMode.READ);
  const values = new Type(copy.getMappedRange().slice(0));
  copy.destroy();
  return values;
}

/** Runs an ES module's source in a new process that has the globals, and gives its status and output. */
function runScript(source, { env = {}, flags = [] } = {}) {
  const args = [...flags, '--import', 'navigator-gpu/register', '--input-type=module', '--eval', source];
  const options = { cwd: root, env: { ...process.env, ...env }, encoding: 'utf8', timeout: 300_000 };
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, args, options);
  return { status, signal, stdout, stderr };
}

module.exports = { bufferWith, deviceFor, errorFrom, folderFor, read, root, runScript, submit };
