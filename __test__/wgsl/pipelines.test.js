'use strict';
// Nothing here is dispatched or drawn, so it also serves a driver that compiles for a card and has none.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceWithAllFeatures } = require('./run.js');
const SHADERS = require('./small-shaders.js');

function pipelineOf(device, { code, state }) {
  const module = device.createShaderModule({ code });
  if (!state) return device.createComputePipelineAsync({ layout: 'auto', compute: { module } });
  const fragment = { module, targets: [{ format: 'rgba8unorm' }] };
  return device.createRenderPipelineAsync({ layout: 'auto', vertex: { module }, fragment, ...state });
}

test('each small shader that the adapter has the features for makes a pipeline', async (t) => {
  const device = await deviceWithAllFeatures(t);
  const possible = Object.entries(SHADERS).filter(([, { features }]) =>
    features.every((feature) => device.features.has(feature)),
  );
  for (const [name, shader] of possible) {
    await t.test(name, async () => {
      const Pipeline = shader.state ? GPURenderPipeline : GPUComputePipeline;
      assert.ok((await pipelineOf(device, shader)) instanceof Pipeline);
    });
  }
});
