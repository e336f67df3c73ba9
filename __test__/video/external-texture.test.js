'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { statistics } = require('../../index.js');
const { deviceFor, errorFrom, runScript, submit } = require('../helpers.js');
const { assertNear, imported, loading, redFrame, reds } = require('./kit.js');

test('an external texture lasts until its own frame is closed, and work that was submitted is done', async (t) => {
  const device = await deviceFor(t);
  const frame = redFrame([[7]]);
  const clone = frame.clone();
  const [own, cloned] = [frame, clone].map((source) =>
    loading(device, device.importExternalTexture({ source }), 1, 1),
  );
  await new Promise((resolve) => setTimeout(resolve));
  submit(device, own.record);
  frame.close();
  submit(device, cloned.record);
  for (const { values } of [own, cloned]) assertNear(await values(), reds([[7]]), 0.01);
  assert.match((await errorFrom(device, () => submit(device, own.record))).message, /has expired/);
});

test('only submit() minds that an external texture has expired', async (t) => {
  const device = await deviceFor(t);
  const frame = redFrame([[7]]);
  const texture = device.importExternalTexture({ source: frame });
  frame.close();
  const encoder = device.createCommandEncoder();
  loading(device, texture, 1, 1).record(encoder);
  const commands = encoder.finish();
  assert.match((await errorFrom(device, () => device.queue.submit([commands]))).message, /has expired/);
});

test('a frame that is imported again gives the same texture, for each device and color space', async (t) => {
  const [device, other] = [await deviceFor(t), await deviceFor(t)];
  const source = redFrame([[7, 8]]);
  const texture = device.importExternalTexture({ source, label: 'first' });
  assert.ok(texture instanceof GPUExternalTexture);
  assert.equal(device.importExternalTexture({ source, label: 'second' }), texture);
  assert.equal(texture.label, 'second');
  assert.notEqual(device.importExternalTexture({ source, colorSpace: 'display-p3' }), texture);
  assertNear(await imported(other, source), reds([[7, 8]]), 0.01);
  assert.deepEqual([statistics(device).objects.GPUExternalTexture, statistics(device).textureBytes], [2, 16]);
  other.destroy();
  other.importExternalTexture({ source, colorSpace: 'display-p3' });
  source.close();
  assert.deepEqual(
    [statistics(device).objects.GPUExternalTexture, statistics(device).textureBytes],
    [undefined, 0],
  );
});

test('many frames that wait for one submit each keep their own pixels', async (t) => {
  const device = await deviceFor(t);
  const loads = Array.from({ length: 100 }, (_, red) =>
    loading(device, device.importExternalTexture({ source: redFrame([[red]]) }), 1, 1),
  );
  submit(device, (encoder) => {
    for (const { record } of loads) record(encoder);
  });
  for (const [red, { values }] of loads.entries()) assertNear(await values(), reds([[red]]), 0.01);
});

test('an external texture outlives a frame that is collected', () => {
  const { stdout, stderr } = runScript(
    `import { loading, redFrame } from './__test__/video/kit.js';
     const device = await (await navigator.gpu.requestAdapter()).requestDevice();
     const texture = device.importExternalTexture({ source: redFrame([[51]]) });
     for (let i = 0; i < 3; i++) await new Promise((resolve) => setTimeout(resolve, gc()));
     const { record, values } = loading(device, texture, 1, 1);
     const encoder = device.createCommandEncoder();
     record(encoder);
     device.queue.submit([encoder.finish()]);
     console.log((await values()).map(Math.round).join());`,
    { flags: ['--expose-gc'] },
  );
  assert.deepEqual([stdout, stderr], ['51,0,0,255\n', '']);
});

test('a frame that stays open keeps no device alive', () => {
  const { stdout, stderr } = runScript(
    `import { redFrame } from './__test__/video/kit.js';
     const source = redFrame([[51]]);
     const reference = await (async () => {
       const device = await (await navigator.gpu.requestAdapter()).requestDevice();
       device.importExternalTexture({ source });
       await device.queue.onSubmittedWorkDone();
       return new WeakRef(device);
     })();
     for (let i = 0; i < 5; i++) await new Promise((resolve) => setTimeout(resolve, 10, gc()));
     console.log(reference.deref());
     source.close();`,
    { flags: ['--expose-gc'] },
  );
  assert.deepEqual([stdout, stderr], ['undefined\n', '']);
});

test('a frame that is too large is an error at each import', async (t) => {
  const device = await deviceFor(t);
  const source = redFrame([[7]], { displayWidth: 8193, displayHeight: 1 });
  for (const _ of [1, 2])
    assert.match((await errorFrom(device, () => device.importExternalTexture({ source }))).message, /8193x1/);
});

test('external textures fill the limits of a stage exactly, and each stage has its own', async (t) => {
  const device = await deviceFor(t);
  const { COMPUTE, FRAGMENT } = GPUShaderStage;
  const entries = (count, entry, visibility = COMPUTE) => Array(count).fill({ visibility, ...entry });
  const layoutOf = (...all) =>
    device.createBindGroupLayout({ entries: all.flat().map((entry, binding) => ({ ...entry, binding })) });
  const external = { externalTexture: {} };
  for (const [count, entry] of [
    [12, { texture: {} }],
    [15, { sampler: {} }],
    [11, { buffer: {} }],
  ]) {
    layoutOf(entries(1, external), entries(count, entry), entries(4, external, FRAGMENT));
    assert.match(
      (await errorFrom(device, () => layoutOf(entries(1, external), entries(count + 1, entry)))).message,
      /count as/,
    );
    const bindGroupLayouts = [layoutOf(entries(1, external)), layoutOf(entries(count + 1, entry))];
    assert.match(
      (await errorFrom(device, () => device.createPipelineLayout({ bindGroupLayouts }))).message,
      /count as/,
    );
  }
});
