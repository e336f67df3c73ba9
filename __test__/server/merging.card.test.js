'use strict';
// What a card's driver is given for many small submits. The stand-in counts it.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { standIn } = require('../card.js');
const { start } = require('./kit.js');

/** Submits `count` steps of `turns` turns, with a write before each, and gives their sum. */
async function steps({ newDevice, bufferWith, read, submit }, { count, turns }) {
  const device = await newDevice();
  const code = `@group(0) @binding(0) var<uniform> step: vec2u;
    @group(0) @binding(1) var<storage, read_write> sums: vec2u;
    @compute @workgroup_size(64) fn main(@builtin(local_invocation_index) index: u32) {
      var noise = index;
      for (var i = 0u; i < step.y; i++) { noise = noise * noise + i; }
      if index == 0 { sums += vec2(step.x, noise); }
    }`;
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const step = bufferWith(device, new Uint32Array(2), GPUBufferUsage.UNIFORM);
  const sums = bufferWith(device, new Uint32Array(2), GPUBufferUsage.STORAGE);
  const entries = [step, sums].map((resource, binding) => ({ binding, resource }));
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  for (let i = 0; i < count; i++) {
    device.queue.writeBuffer(step, 0, Uint32Array.of(i, turns));
    submit(device, (encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(1);
      pass.end();
    });
    // So that the pace of the pipeline is learnt.
    if (i < 10) await device.queue.onSubmittedWorkDone();
  }
  const [sum] = await read(device, sums);
  // The stand-in gives its counts at the exit, which skips that while a thread is inside the driver.
  device.destroy();
  await device.lost;
  return sum;
}

async function counted(work) {
  const { status, stdout, stderr } = await start(steps, work, { env: standIn('discrete', 'log') }).ended;
  assert.equal(status, 0, stderr);
  assert.equal(JSON.parse(stdout).result, (work.count * (work.count - 1)) / 2);
  const [submissions, commandBuffers] = /(\d+) submissions, (\d+) command buffers/
    .exec(stderr)
    .slice(1)
    .map(Number);
  return { submissions, commandBuffers };
}

test('short submits that wait go as one submission, of one command buffer', async () => {
  const { submissions, commandBuffers } = await counted({ count: 20_000, turns: 0 });
  assert.ok(submissions < 10_000, `${submissions} submissions`);
  // wgpu has some of its own at the start.
  assert.ok(
    commandBuffers < submissions + 10,
    `${commandBuffers} command buffers, ${submissions} submissions`,
  );
});

test("long submits stay apart, for the sake of a driver's watchdog", async () => {
  const { submissions } = await counted({ count: 30, turns: 2_000_000 });
  assert.ok(submissions > 30, `${submissions} submissions`);
});
