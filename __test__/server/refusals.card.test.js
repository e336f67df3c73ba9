'use strict';
// A driver that refuses one pipeline.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { standIn } = require('../card.js');
const { inChild } = require('./kit.js');

/** wgpu has this many compute pipelines made for a device's first indirect buffer. */
const OWN = 2;

/** Makes a pipeline twice, and runs the second. Gives what became of the first. */
async function makeTwice(kit, { kind, isAsync }) {
  const device = await kit.newDevice();
  const module = device.createShaderModule({
    code: `@group(0) @binding(0) var<storage, read_write> data: u32;
      @compute @workgroup_size(1) fn c() { data = 7; }
      @vertex fn v() -> @builtin(position) vec4f { return vec4f(0, 0, 0, 1); }
      @fragment fn f() -> @location(0) u32 { data = 7; return 0; }`,
  });
  const stages = {
    Compute: { compute: { module } },
    Render: {
      vertex: { module },
      fragment: { module, targets: [{ format: 'r32uint' }] },
      primitive: { topology: 'point-list' },
    },
  };
  const descriptor = { label: 'hard', layout: 'auto', ...stages[kind] };
  const create = () => device[`create${kind}Pipeline${isAsync ? 'Async' : ''}`](descriptor);
  const buffer = kit.bufferWith(device, Uint32Array.of(1), GPUBufferUsage.STORAGE);
  const target = device.createTexture({
    size: [1, 1],
    format: 'r32uint',
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
  });
  const run = (pipeline) =>
    kit.submit(device, (encoder) => {
      const colorAttachments = [{ view: target.createView(), loadOp: 'clear', storeOp: 'store' }];
      const pass = encoder[`begin${kind}Pass`]({ colorAttachments });
      const entries = [{ binding: 0, resource: { buffer } }];
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass[kind === 'Compute' ? 'dispatchWorkgroups' : 'draw'](1);
      pass.end();
    });

  device.pushErrorScope('internal');
  const [first] = await Promise.allSettled([create()]);
  const [raised, rejected] = [await device.popErrorScope(), first.reason];
  const ofUse = first.value && (await kit.errorFrom(device, () => run(first.value)));
  const before = await kit.read(device, buffer);
  run(await create());
  return {
    errors: [raised?.constructor.name, rejected?.name, rejected?.reason].filter(Boolean),
    message: (raised ?? rejected)?.message,
    ofUse: ofUse?.message,
    values: [...before, ...(await kit.read(device, buffer))],
    lost: kit.api.statistics(device).lost,
  };
}

const REFUSALS = [
  ['Compute', ['refuse=1'], 'vkCreateComputePipelines returned VK_ERROR_UNKNOWN'],
  ['Compute', ['refuse=1', 'code=-1'], 'vkCreateComputePipelines returned VK_ERROR_OUT_OF_HOST_MEMORY'],
  ['Compute', ['refuse=1', 'code=0'], 'vkCreateComputePipelines made nothing'],
  ['Compute', ['refusemodule=1', 'code=-77'], 'vkCreateShaderModule returned -77'],
  ['Render', ['refuserender=1', 'code=5'], 'vkCreateGraphicsPipelines returned VK_INCOMPLETE'],
  ['Render', ['refusemodule=1'], 'vkCreateShaderModule returned VK_ERROR_UNKNOWN'],
  ['Render', ['refusemodule=2', 'code=-2'], 'vkCreateShaderModule returned VK_ERROR_OUT_OF_DEVICE_MEMORY'],
];

for (const [kind, words, cause] of REFUSALS) {
  for (const isAsync of [false, true]) {
    const method = `create${kind}Pipeline${isAsync ? 'Async' : ''}`;
    test(`${method} gives an internal error, and the device goes on, if ${cause}`, async () => {
      const env = standIn('discrete', ...words);
      const { errors, message, ofUse, values, lost } = await inChild(makeTwice, { kind, isAsync }, { env });
      assert.deepEqual(errors, isAsync ? ['GPUPipelineError', 'internal'] : ['GPUInternalError']);
      assert.deepEqual(message.split('\n  '), [
        `GPUDevice.${method}: the driver refused the pipeline: ${cause}`,
        `while making GPU${kind}Pipeline "hard"`,
      ]);
      if (!isAsync) assert.ok(ofUse.includes(cause), ofUse);
      assert.deepEqual({ values, lost }, { values: [1, 7], lost: false });
    });
  }
}

test('a driver that reports a lost device for a pipeline loses it, and `lost` says so', async () => {
  const subject = async (kit) => {
    const device = await kit.newDevice();
    await device.createComputePipelineAsync(kit.pipelineDescriptor(device, kit.shader()));
    const { reason, message } = await device.lost;
    await kit.assertWorks(await kit.newDevice());
    return `${reason}: ${message}`;
  };
  const lost = await inChild(subject, null, { env: standIn('discrete', 'refuse=1', 'code=-4') });
  assert.match(
    lost,
    /^unknown: the device is lost.*\n {2}logged: .*ERROR_DEVICE_LOST\n {2}adapter: llvmpipe/,
  );
});

test("a refused pipeline of wgpu's fails the buffer that needs it, which can be made again", async () => {
  const subject = async (kit) => {
    const device = await kit.newDevice();
    const attempt = async () => {
      device.pushErrorScope('internal');
      device.createBuffer({ size: 12, usage: GPUBufferUsage.INDIRECT });
      return (await device.popErrorScope())?.message;
    };
    const messages = [await attempt(), await attempt()];
    await kit.assertWorks(device);
    return messages;
  };
  const [first, second] = await inChild(subject, null, { env: standIn('discrete', `refuse=${OWN}`) });
  assert.match(first, /^GPUDevice.createBuffer: the driver refused the pipeline: .* VK_ERROR_UNKNOWN/);
  assert.match(first, /pipeline: one that navigator-gpu makes for a buffer with the usage INDIRECT/);
  assert.equal(second, null);
});

test('a refused pipeline of ours fails the command that needs it, and says whose it is', async () => {
  const subject = async (kit) => {
    const device = await kit.newDevice();
    const code = '@compute @workgroup_size(1) fn main(@builtin(workgroup_index) index: u32) {}';
    const pipeline = device.createComputePipeline(kit.pipelineDescriptor(device, code));
    const counts = kit.bufferWith(device, Uint32Array.of(1, 1, 1), GPUBufferUsage.INDIRECT);
    const attempt = async () => {
      device.pushErrorScope('internal');
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.dispatchWorkgroupsIndirect(counts, 0);
      pass.end();
      encoder.finish();
      return (await device.popErrorScope())?.message;
    };
    const messages = [await attempt(), await attempt()];
    await kit.assertWorks(device);
    return messages;
  };
  const [first, second] = await inChild(subject, null, { env: standIn('discrete', `refuse=${OWN + 2}`) });
  assert.match(first, /dispatchWorkgroupsIndirect: the driver refused the pipeline: .* VK_ERROR_UNKNOWN/);
  assert.match(first, /pipeline: one that navigator-gpu makes to check the counts of this dispatch/);
  assert.equal(second, null);
});
