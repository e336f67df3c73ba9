'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readTexture } = require('../../testing.js');
const { deviceFor, errorFrom, submit } = require('../helpers.js');

const format = 'rgba8unorm';
const code = `
  @vertex fn vertex() -> @builtin(position) vec4f { return vec4f(0, 0, 0, 1); }
  @fragment fn fragment() -> @location(1) vec4f { return vec4f(1); }`;

const nulls = (count) => Array(count).fill(null);

/** Draws a white point to the second attachment, with so many nulls after it in each list. */
function draw(device, { inPass = 0, inPipeline = 0, inBundle }) {
  const module = device.createShaderModule({ code });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [null, { format }, ...nulls(inPipeline)] },
    primitive: { topology: 'point-list' },
  });
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const view = device.createTexture({ size: [1, 1], format, usage });
  submit(device, (encoder) => {
    const colorAttachments = [null, { view, loadOp: 'clear', storeOp: 'store' }, ...nulls(inPass)];
    const pass = encoder.beginRenderPass({ colorAttachments });
    const colorFormats = [null, format, ...nulls(inBundle ?? 0)];
    const recorder = inBundle === undefined ? pass : device.createRenderBundleEncoder({ colorFormats });
    pass.executeBundles([]);
    recorder.setPipeline(pipeline);
    recorder.draw(1);
    if (recorder !== pass) pass.executeBundles([recorder.finish()]);
    pass.end();
  });
  return view;
}

test('trailing nulls need not match between a pass, a pipeline and a bundle', async (t) => {
  const device = await deviceFor(t);
  for (const inPass of [0, 1]) {
    for (const inPipeline of [0, 2]) {
      for (const inBundle of [undefined, 0, 6]) {
        const { data } = await readTexture(draw(device, { inPass, inPipeline, inBundle }));
        assert.deepEqual([...data], [255, 255, 255, 255]);
      }
    }
  }
});

test('they do count towards maxColorAttachments', async (t) => {
  const device = await deviceFor(t);
  for (const list of ['inPass', 'inPipeline', 'inBundle']) {
    const error = await errorFrom(device, () => draw(device, { [list]: 7 }));
    assert.match(error.message, /\b9\b.*maxColorAttachments.*\b8\b/);
  }
});
