'use strict';
// A stand-in must fail a run that it has found fault with, or that it had no part in.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('node:test');
const { root } = require('../helpers.js');

function onStandIn(words, source, env) {
  const script = `const adapter = await navigator.gpu.requestAdapter(); ${source}`;
  const command = [
    process.execPath,
    '--import',
    'navigator-gpu/register',
    '--input-type=module',
    '--eval',
    script,
  ];
  const options = { cwd: root, env: { ...process.env, ...env }, encoding: 'utf8' };
  return spawnSync(process.execPath, ['scripts/stand-ins/main.mjs', words, '--', ...command], options);
}

test('a word that is not known fails the run', () => {
  const { status, stderr } = onStandIn('discreet', '');
  assert.equal(status, 2);
  assert.match(stderr, /'discreet' is not a word of the disguise/);
});

for (const [layer, part] of [
  ['VK_LAYER_NAVIGATORGPU_disguise', 'The disguise'],
  ['VK_LAYER_KHRONOS_validation', 'Validation of synchronization'],
]) {
  test(`the run fails if ${layer} is left out`, () => {
    const { status, stderr } = onStandIn('validate', '', { VK_LOADER_LAYERS_DISABLE: layer });
    assert.equal(status, 2);
    assert.ok(stderr.startsWith(`${part} is not in effect`), stderr);
  });
}

test("a message of the validation layer fails the run, and stays out of the command's output", () => {
  // The disguise claims that this format can be blended, and validation knows that lavapipe's cannot.
  const source = `const device = await adapter.requestDevice({ requiredFeatures: ['texture-formats-tier1'] });
    const code = \`@vertex fn v() -> @builtin(position) vec4f { return vec4f(); }
      @fragment fn f() -> @location(0) vec4f { return vec4f(); }\`;
    const module = device.createShaderModule({ code });
    const targets = [{ format: 'rgba8snorm', blend: { color: {}, alpha: {} } }];
    await device.createRenderPipelineAsync({ layout: 'auto', vertex: { module }, fragment: { module, targets } });`;
  const { status, stdout, stderr } = onStandIn('validate,tiers', source);
  assert.deepEqual([status, stdout], [1, '']);
  assert.match(stderr, /^Found \d+ times: VUID-/m);
});

test("a pipeline that AMD's driver refuses fails the run, though the command succeeds", () => {
  const source = `const device = await adapter.requestDevice();
    const module = device.createShaderModule({ code: '@vertex fn v() -> @builtin(position) vec4f { return vec4f(); }' });
    const depthStencil = { format: 'stencil8' };
    await device.createRenderPipelineAsync({ layout: 'auto', vertex: { module }, depthStencil }).catch(() => {});`;
  const { status, stderr } = onStandIn('amd=navi21,refuserender=1', source);
  assert.equal(status, 1);
  assert.match(stderr, /refused-pipeline\nThe VkResult was -13/);
});
