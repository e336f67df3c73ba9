'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor, errorFrom } = require('../helpers.js');

const storageLayout = (device, format, access) =>
  errorFrom(device, () =>
    device.createBindGroupLayout({
      entries: [{ binding: 0, visibility: GPUShaderStage.COMPUTE, storageTexture: { format, access } }],
    }),
  );

test("a format does what the device's features say, whatever more the driver could do", async (t) => {
  const { features } = await navigator.gpu.requestAdapter();
  for (const requiredFeatures of [[], features]) {
    const device = await deviceFor(t, { requiredFeatures });
    const [tier1, tier2] = [1, 2].map((tier) => device.features.has(`texture-formats-tier${tier}`));
    const attachment = (format, sampleCount) =>
      errorFrom(device, () =>
        device.createTexture({ size: [1], format, sampleCount, usage: GPUTextureUsage.RENDER_ATTACHMENT }),
      );
    assert.equal((await attachment('r8snorm', 1)) === null, tier1);
    assert.equal((await storageLayout(device, 'r8unorm', 'write-only')) === null, tier1);
    assert.equal((await storageLayout(device, 'rgba8unorm', 'read-write')) === null, tier2);
    assert.match((await storageLayout(device, 'rg32float', 'read-write')).message, /'read-write' storage/);
    assert.match(
      (await attachment('rgba32float', 4)).message,
      /'rgba32float' does not allow a sample count of 4/,
    );
    assert.match((await attachment('rgba8unorm', 8)).message, /must be 1 or 4/);
  }
});

test('every stage can use all its bindings in one bind group', async () => {
  const { limits } = await navigator.gpu.requestAdapter();
  const kinds = ['SampledTextures', 'Samplers', 'StorageBuffers', 'StorageTextures', 'UniformBuffers'];
  const perStage = kinds.reduce((sum, kind) => sum + limits[`max${kind}PerShaderStage`], 0);
  assert.ok(2 * perStage <= limits.maxBindingsPerBindGroup);
  assert.equal(limits.maxBindingsPerBindGroup, 1000);
});
