'use strict';
// Labels that are set after an object is made last for as long as anything can name the object.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setImmediate: turn } = require('node:timers/promises');
const { setFlagsFromString } = require('node:v8');
const { runInNewContext } = require('node:vm');
const { statistics } = require('../../index.js');
const { deviceFor, errorFrom, submit } = require('../helpers.js');

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

test('a texture that was collected keeps its changed label in the errors of its view', async (t) => {
  const device = await deviceFor(t);
  const view = (() => {
    const texture = device.createTexture({
      label: 'pooled',
      size: [4, 4],
      format: 'rgba8unorm',
      usage: GPUTextureUsage.TEXTURE_BINDING,
    });
    texture.label = 'bloom';
    return texture.createView();
  })();
  while (statistics(device).objects.GPUTexture) {
    gc();
    await turn();
  }
  // One of these gets the texture's id.
  const others = Array.from({ length: 4 }, () => device.createSampler({ label: 'other' }));
  others[0].label = 'renamed';
  const colorAttachments = [{ view, loadOp: 'clear', storeOp: 'store' }];
  const { message } = await errorFrom(device, () =>
    submit(device, (encoder) => encoder.beginRenderPass({ colorAttachments }).end()),
  );
  assert.match(message, /GPUTexture "bloom" lacks RENDER_ATTACHMENT/);
});

test('a pass and an encoder keep their changed labels after others have taken their handles', async (t) => {
  const device = await deviceFor(t);
  const buffer = device.createBuffer({ size: 12, usage: GPUBufferUsage.INDIRECT });
  const module = device.createShaderModule({ code: '@compute @workgroup_size(1) fn main() {}' });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const [first] = ['first', 'second'].map((name) => {
    const encoder = Object.assign(device.createCommandEncoder(), { label: `${name} encoder` });
    const pass = Object.assign(encoder.beginComputePass(), { label: `${name} pass` });
    pass.setPipeline(pipeline);
    pass.dispatchWorkgroupsIndirect(buffer, 0);
    pass.end();
    return encoder.finish();
  });
  buffer.destroy();
  const { message } = await errorFrom(device, () => device.queue.submit([first]));
  assert.match(message, /GPUComputePassEncoder "first pass"\n.*GPUCommandEncoder "first encoder"/);
});
