'use strict';
// What a tool such as RenderDoc is told. The stand-in writes it down, with Khronos's validation below it.
const assert = require('node:assert/strict');
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');
const { standIn } = require('../card.js');
const { folderFor, runScript } = require('../helpers.js');

/** Runs in the child, and gives a program what it needs. */
async function prepare(gpu) {
  const device = await (await gpu.requestAdapter()).requestDevice();
  const code = `@compute @workgroup_size(1) fn main() {}
    @vertex fn vs() -> @builtin(position) vec4f { return vec4f(); }
    @fragment fn fs() -> @location(0) vec4f { return vec4f(); }`;
  const format = 'rgba8unorm';
  const module = device.createShaderModule({ label: 'shaders', code });
  const kernel = device.createComputePipeline({ label: 'kernel', layout: 'auto', compute: { module } });
  const fragment = { module, targets: [{ format }] };
  const pipeline = await device.createRenderPipelineAsync({
    label: 'painter',
    layout: 'auto',
    vertex: { module },
    fragment,
  });
  const texture = device.createTexture({
    label: 'picture',
    size: [4],
    format,
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
  });
  const view = texture.createView({ label: 'view' });
  const dispatch = (encoder, label, count) => {
    const pass = encoder.beginComputePass({ label });
    pass.setPipeline(kernel);
    pass.dispatchWorkgroups(count);
    pass.end();
  };
  const colorAttachments = [{ view, loadOp: 'clear', storeOp: 'store' }];
  return { device, format, kernel, pipeline, texture, view, colorAttachments, dispatch };
}

/** Gives the names by kind of object, the lines of the submissions, and what the program printed. */
function told(t, program, { flags = ['debug-labels'], env = {}, words = ['validate'] } = {}) {
  const file = join(folderFor(t), 'labels.txt');
  writeFileSync(file, '');
  const card = standIn(...words);
  const script = `import { create } from 'navigator-gpu';
    const kit = await (${prepare})(create(${JSON.stringify(flags)}));
    await (${program})(kit);
    await kit.device.queue.onSubmittedWorkDone();`;
  const { status, stdout, stderr } = runScript(script, {
    env: { ...card, DISGUISE: `${card.DISGUISE},labels=${file}`, ...env },
  });
  assert.deepEqual([status, stderr], [0, '']);
  const [names, commands] = [{}, []];
  for (const line of readFileSync(file, 'utf8').split('\n').filter(Boolean)) {
    const [, kind, name] = /^name (\w+) (.*)/s.exec(line) ?? [];
    if (!kind) commands.push(line);
    else if (name && !name.startsWith('(wgpu')) names[kind] = [...(names[kind] ?? []), name];
  }
  return { names, commands, stdout };
}

function frame({ device, format, kernel, pipeline, colorAttachments, dispatch }) {
  const bundler = device.createRenderBundleEncoder({ colorFormats: [format] });
  bundler.pushDebugGroup('trees');
  bundler.setPipeline(pipeline);
  bundler.insertDebugMarker('oak');
  bundler.draw(6);
  bundler.popDebugGroup();
  const encoder = device.createCommandEncoder({ label: 'frame' });
  encoder.pushDebugGroup('physics');
  dispatch(encoder, 'forces', 1);
  const compute = encoder.beginComputePass({ label: 'motion' });
  compute.setPipeline(kernel);
  compute.pushDebugGroup('step');
  compute.dispatchWorkgroups(2);
  compute.popDebugGroup();
  compute.insertDebugMarker('moved');
  compute.end();
  encoder.popDebugGroup();
  encoder.insertDebugMarker('halfway');
  const pass = encoder.beginRenderPass({ label: 'scene', colorAttachments });
  pass.pushDebugGroup('opaque');
  pass.setPipeline(pipeline);
  pass.draw(3);
  pass.executeBundles([bundler.finish({ label: 'forest' })]);
  pass.popDebugGroup();
  pass.end();
  device.queue.submit([encoder.finish()]);
  for (const count of [3, 4]) {
    const small = device.createCommandEncoder();
    dispatch(small, '', count);
    device.queue.submit([small.finish()]);
  }
}

const FRAME = `submit, push frame
  push physics
    push forces, dispatch 1, pop
    push motion, push step, dispatch 2, pop, marker moved, pop
  pop
  marker halfway
  push scene
    push opaque, draw 3
      push forest, push trees, marker oak, draw 6, pop, pop
    pop
  pop, pop
  submit, dispatch 3
  submit, dispatch 4`.split(/[,\n] +/);

const DAWN = 'dawn-features=allow_unsafe_apis,use_user_defined_labels_in_backend';
const VARIABLE = { NAVIGATOR_GPU_DEBUG_LABELS: '1' };

test('groups, markers, passes and bundles nest as the script made them, with each way to ask', (t) => {
  for (const options of [{}, { flags: [`enable-${DAWN}`] }, { flags: [], env: VARIABLE }]) {
    const { commands, stdout } = told(t, frame, options);
    assert.deepEqual([commands, stdout], [FRAME, '']);
  }
});

test("on Debian 12's own Mesa an encoder's groups are part of the names, since none may span passes", (t) => {
  const { VK_DRIVER_FILES, VK_ICD_FILENAMES, LD_LIBRARY_PATH } = process.env;
  const { commands } = told(t, frame, {
    words: ['dirty'],
    env: { VK_DRIVER_FILES, VK_ICD_FILENAMES, LD_LIBRARY_PATH },
  });
  const expected = `submit
    push frame > physics > forces, dispatch 1, pop
    push frame > physics > motion, push step, dispatch 2, pop, marker moved, pop
    marker frame > halfway
    push frame > scene, push opaque, draw 3, push forest, push trees, marker oak, draw 6, pop, pop, pop, pop
    submit, dispatch 3, submit, dispatch 4`;
  assert.deepEqual(commands, expected.split(/[,\n] +/));
});

test('without the setting, or with a flag against it, the driver is told nothing', (t) => {
  for (const options of [{ flags: [] }, { flags: [`disable-${DAWN}`], env: VARIABLE }]) {
    const { commands, names } = told(t, frame, options);
    const work = (lines) => lines.filter((line) => /^(draw|dispatch)/.test(line));
    assert.deepEqual([commands.filter((line) => line !== 'submit'), names], [work(FRAME), {}]);
  }
});

test('each object has its own name, though it is like another or takes its place', (t) => {
  const { names, stdout } = told(t, ({ device, texture, view }) => {
    const layout = device.createBindGroupLayout({ entries: [{ binding: 0, visibility: 4, sampler: {} }] });
    const samplers = ['near', 'far'].map((label) => device.createSampler({ label }));
    for (const label of ['left', 'right']) {
      device.createBindGroup({ label, layout, entries: [{ binding: 0, resource: samplers[0] }] });
      device.createBuffer({ label, size: 16, usage: GPUBufferUsage.UNIFORM }).destroy();
    }
    device.createQuerySet({ label: 'queries', type: 'occlusion', count: 1 });
    device.createPipelineLayout({ label: 'layout', bindGroupLayouts: [] });
    for (const object of [device.createBuffer({ size: 16, usage: GPUBufferUsage.INDIRECT }), texture, view])
      object.label = 'later';
    texture.destroy();
    texture.label = 'too late';
  });
  const { COMMAND_BUFFER, SEMAPHORE, PIPELINE_LAYOUT, ...others } = names;
  assert.equal(PIPELINE_LAYOUT.at(-1), 'layout');
  assert.deepEqual(others, {
    BUFFER: ['left', 'right', 'later'],
    DESCRIPTOR_SET: ['left', 'right'],
    IMAGE: ['picture', 'later'],
    IMAGE_VIEW: ['view', 'later'],
    PIPELINE: ['kernel', 'painter'],
    QUERY_POOL: ['queries'],
    SAMPLER: ['near', 'far'],
  });
  assert.equal(stdout, '');
});

test('odd labels are spelled out or cut short', (t) => {
  const { names, commands, stdout } = told(t, ({ device, dispatch }) => {
    const encoder = device.createCommandEncoder();
    for (const label of ['a\0b\n\u0001', '木'.repeat(1e6), '%s \ud800']) {
      device.createBuffer({ label, size: 4, usage: GPUBufferUsage.UNIFORM });
      encoder.pushDebugGroup(label);
      encoder.insertDebugMarker(label);
      dispatch(encoder, label, 1);
      encoder.popDebugGroup();
    }
    device.queue.submit([encoder.finish()]);
  });
  const expected = ['a\\u{0}b\\n\\u{1}', `${'木'.repeat(256)}…`, '%s \ufffd'];
  const lines = expected.flatMap((name) => [
    `push ${name}`,
    `marker ${name}`,
    `push ${name}`,
    'dispatch 1',
    'pop',
    'pop',
  ]);
  assert.deepEqual([names.BUFFER, commands, stdout], [expected, ['submit', ...lines], '']);
});

test('a list that is submitted in parts has its groups closed and opened again in each', (t) => {
  const program = ({ device, dispatch }) => {
    const lists = ['first', 'second'].map((label) => {
      const encoder = device.createCommandEncoder();
      encoder.pushDebugGroup(label);
      for (let i = 1; i <= 1500; i++) {
        encoder.insertDebugMarker('next');
        dispatch(encoder, `pass ${i}`, i);
      }
      encoder.popDebugGroup();
      return encoder.finish();
    });
    device.queue.submit(lists);
  };
  const { commands } = told(t, program, { words: ['commandbuffers=4096'] });
  const [open, paths] = [[], []];
  for (const line of commands) {
    if (line === 'submit') assert.deepEqual(open, []);
    if (line === 'pop') assert.ok(open.pop());
    if (line.startsWith('push')) open.push(line.slice(5));
    if (line.startsWith('dispatch')) paths.push([...open, line].join(' > '));
  }
  const expected = (label) =>
    Array.from({ length: 1500 }, (_, i) => `${label} > pass ${i + 1} > dispatch ${i + 1}`);
  assert.deepEqual(paths, ['first', 'second'].flatMap(expected));
  assert.ok(commands.filter((line) => line === 'submit').length > 1);
});

test('messages are as they are without the setting', (t) => {
  const program = async ({ device, view }) => {
    const buffer = device.createBuffer({ label: 'old', size: 4, usage: GPUBufferUsage.COPY_DST });
    buffer.label = 'new';
    const encoder = device.createCommandEncoder({ label: 'frame' });
    encoder.pushDebugGroup('open');
    const pass = encoder.beginRenderPass({
      label: 'scene',
      colorAttachments: [{ view, loadOp: 'load', storeOp: 'store' }],
    });
    pass.pushDebugGroup('inner');
    pass.draw(3);
    pass.end();
    for (const mistake of [
      () => encoder.finish({ label: 'list' }),
      () => device.queue.writeBuffer(buffer, 4, new Uint32Array(1)),
    ]) {
      device.pushErrorScope('validation');
      mistake();
      console.log((await device.popErrorScope()).message);
    }
  };
  const { stdout } = told(t, program);
  assert.match(stdout, /GPURenderPassEncoder "scene", in debug group "inner".*GPUBuffer "new"/s);
  assert.equal(stdout, told(t, program, { flags: [] }).stdout);
});
