'use strict';
// Which bind groups count when a draw or a dispatch looks for writable bindings that overlap.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor, errorFrom, submit } = require('../helpers.js');

const format = 'r8unorm';
const SHADER = `
  @compute @workgroup_size(1) fn compute() {}
  @vertex fn vertex() -> @builtin(position) vec4f { return vec4f(); }
  @fragment fn fragment() -> @location(0) vec4f { return vec4f(); }`;
const OVERLAP = /@group\(\d\) @binding\(0\) and @group\(\d\) @binding\(0\) are both writable, and overlap/;

async function scene(t, kind) {
  const device = await deviceFor(t);
  const { COMPUTE, FRAGMENT } = GPUShaderStage;
  const module = device.createShaderModule({ code: SHADER });
  const layoutFor = (visibility) =>
    device.createBindGroupLayout({ entries: [{ binding: 0, visibility, buffer: { type: 'storage' } }] });
  const both = layoutFor(COMPUTE | FRAGMENT);
  const newBuffer = (usage = GPUBufferUsage.STORAGE) => device.createBuffer({ size: 20, usage });
  const groupOf = (resource, layout = both) =>
    device.createBindGroup({ layout, entries: [{ binding: 0, resource }] });
  const pipelineOf = (...bindGroupLayouts) => {
    const layout = device.createPipelineLayout({ bindGroupLayouts });
    return kind === 'a compute pass'
      ? device.createComputePipeline({ layout, compute: { module } })
      : device.createRenderPipeline({
          layout,
          vertex: { module },
          fragment: { module, targets: [{ format }] },
        });
  };
  const zeros = newBuffer(GPUBufferUsage.INDEX | GPUBufferUsage.INDIRECT);
  const view = device.createTexture({ size: [1], format, usage: GPUTextureUsage.RENDER_ATTACHMENT });
  const colorAttachments = [{ view, loadOp: 'clear', storeOp: 'store' }];

  /** The message of the error from the commands, each a method's name and its arguments. */
  const messageFrom = async (...commands) => {
    const record = (encoder) => {
      const pass =
        kind === 'a compute pass'
          ? encoder.beginComputePass()
          : encoder.beginRenderPass({ colorAttachments });
      const recording =
        kind === 'a bundle' ? device.createRenderBundleEncoder({ colorFormats: [format] }) : pass;
      recording.setIndexBuffer?.(zeros, 'uint16');
      for (const [method, ...args] of commands) recording[method](...args);
      if (recording !== pass) pass.executeBundles([recording.finish()]);
      pass.end();
    };
    return (await errorFrom(device, () => submit(device, record)))?.message ?? 'no error';
  };
  const runs =
    kind === 'a compute pass'
      ? [
          ['dispatchWorkgroups', 1],
          ['dispatchWorkgroupsIndirect', zeros, 0],
        ]
      : [
          ['draw', 3],
          ['drawIndexed', 3],
          ['drawIndirect', zeros, 0],
          ['drawIndexedIndirect', zeros, 0],
        ];
  return { both, groupOf, layoutFor, messageFrom, newBuffer, pipelineOf, runs };
}

const bind = (index, group) => ['setBindGroup', index, group];
const use = (pipeline) => ['setPipeline', pipeline];

for (const kind of ['a compute pass', 'a render pass', 'a bundle']) {
  test(`every draw or dispatch in ${kind} refuses a buffer that two groups write`, async (t) => {
    const { both, groupOf, messageFrom, newBuffer, pipelineOf, runs } = await scene(t, kind);
    const [a, b, two] = [groupOf(newBuffer()), groupOf(newBuffer()), pipelineOf(both, both)];
    for (const run of runs) {
      assert.equal(await messageFrom(use(two), bind(0, a), bind(1, b), run), 'no error');
      assert.match(await messageFrom(use(two), bind(0, a), bind(1, a), run), OVERLAP);
    }
  });

  test(`in ${kind}, only the groups that are bound at the time and that the pipeline has can overlap`, async (t) => {
    const { both, groupOf, messageFrom, newBuffer, pipelineOf, runs } = await scene(t, kind);
    const [a, b] = [groupOf(newBuffer()), groupOf(newBuffer())];
    const [one, two, [run]] = [pipelineOf(both), pipelineOf(both, both), runs];
    const twice = [bind(0, a), bind(1, a)];
    assert.equal(await messageFrom(use(two), ...twice, bind(1, b), run), 'no error');
    assert.equal(await messageFrom(use(one), ...twice, run), 'no error');
    assert.match(await messageFrom(use(one), ...twice, run, use(two), run), OVERLAP);
    assert.match(await messageFrom(use(two), bind(0, a), bind(1, b), run, bind(1, a), run), OVERLAP);
  });
}

test('bindings that no one stage sees both of may overlap', async (t) => {
  const { groupOf, layoutFor, messageFrom, newBuffer, pipelineOf, runs } = await scene(t, 'a compute pass');
  const layouts = [GPUShaderStage.COMPUTE, GPUShaderStage.FRAGMENT].map(layoutFor);
  const buffer = newBuffer();
  const binds = layouts.map((layout, index) => bind(index, groupOf(buffer, layout)));
  assert.equal(await messageFrom(use(pipelineOf(...layouts)), ...binds, runs[0]), 'no error');
});

test('groups that executeBundles() has unbound are missing, and do not overlap', async (t) => {
  const { both, groupOf, messageFrom, newBuffer, pipelineOf, runs } = await scene(t, 'a render pass');
  const group = groupOf(newBuffer());
  const commands = [
    bind(0, group),
    bind(1, group),
    ['executeBundles', []],
    use(pipelineOf(both, both)),
    runs[0],
  ];
  assert.match(await messageFrom(...commands), /no bind group is set at index 0/);
});
