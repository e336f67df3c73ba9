'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { cpSync, mkdtempSync, rmSync, symlinkSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { test } = require('node:test');
const { root, runScript } = require('../helpers.js');
const entry = require('../../index.js');

const NO_SYSTEM_DRIVER = {
  VK_ICD_FILENAMES: 'none.json',
  VK_DRIVER_FILES: 'none.json',
  NAVIGATOR_GPU_ADAPTER: '',
};
const node = (args, env, cwd = root) =>
  spawnSync(process.execPath, args, { cwd, env: { ...process.env, ...env }, encoding: 'utf8' });

test('require and import give the same objects', async () => {
  const imported = await import('navigator-gpu');
  for (const name of ['gpu', 'create', 'globals', 'install']) {
    assert.ok(entry[name], name);
    assert.equal(imported[name], entry[name]);
  }
});

test('install sets navigator.gpu and the globals', () => {
  assert.equal(entry.install(), entry.gpu);
  assert.equal(navigator.gpu, entry.gpu);
  assert.ok(navigator.gpu instanceof GPU);
  assert.equal(GPUBufferUsage.STORAGE, 0x80);
  assert.equal(GPUValidationError, entry.globals.GPUValidationError);
});

test('loading the package installs nothing', () => {
  const { stdout } = node([
    '-p',
    "require('navigator-gpu'); [typeof GPUDevice, typeof globalThis.navigator?.gpu] + ''",
  ]);
  assert.equal(stdout, 'undefined,undefined\n');
});

for (const flag of ['--import', '--require']) {
  test(`the compute example runs under ${flag}, prints only its own line and exits`, () => {
    const { status, stdout, stderr } = node([flag, 'navigator-gpu/register', 'examples/compute.mjs']);
    assert.deepEqual([status, stdout, stderr], [0, '1229 primes below 10000, the last being 9973\n', '']);
  });
}

test('with no system driver, the bundled one is a fallback adapter', () => {
  const script =
    'const { info } = await navigator.gpu.requestAdapter(); console.log(info.architecture, info.isFallbackAdapter)';
  const { stdout, stderr } = runScript(script, { env: NO_SYSTEM_DRIVER });
  assert.deepEqual([stdout, stderr], ['swiftshader true\n', '']);
});

test('with no driver at all, requestAdapter resolves null and says once what to install', (t) => {
  const copy = mkdtempSync(join(tmpdir(), 'no-driver-'));
  t.after(() => rmSync(copy, { recursive: true }));
  for (const name of ['package.json', 'index.js', 'register.js', 'lib', 'native']) {
    cpSync(join(root, name), join(copy, name), {
      recursive: true,
      filter: (file) => !file.endsWith('swiftshader.so'),
    });
  }
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
  const script = 'Promise.all([1, 2].map(() => navigator.gpu.requestAdapter())).then(console.log)';
  const { status, stdout, stderr } = node(['-r', './register.js', '-e', script], NO_SYSTEM_DRIVER, copy);
  assert.deepEqual([status, stdout], [0, '[ null, null ]\n']);
  assert.equal(stderr.match(/no adapter.*mesa-vulkan-drivers/g).length, 1);
});

test("create's flags choose the adapter, and Dawn's toggles are ignored", async () => {
  const gpu = entry.create([
    'enable-dawn-features=allow_unsafe_apis,dump_shaders',
    'backend=vulkan',
    'adapter=SwiftShader',
  ]);
  assert.match((await gpu.requestAdapter()).info.description, /SwiftShader/);
});

test('the environment chooses the adapter', () => {
  const script = 'console.log((await navigator.gpu.requestAdapter()).info.architecture)';
  const env = { NAVIGATOR_GPU_BACKEND: 'vulkan', NAVIGATOR_GPU_ADAPTER: 'swiftshader' };
  assert.equal(runScript(script, { env }).stdout, 'swiftshader\n');
});

for (const variable of ['NAVIGATOR_GPU_BACKEND', 'NAVIGATOR_GPU_ADAPTER']) {
  test(`a ${variable} that matches nothing gets a list of what exists`, () => {
    const { stdout, stderr } = runScript('console.log(await navigator.gpu.requestAdapter())', {
      env: { [variable]: 'voodoo' },
    });
    assert.equal(stdout, 'null\n');
    assert.match(stderr, /no adapter matches .*=voodoo.*These exist:.*backend=vulkan adapter=SwiftShader/s);
  });
}

test('an adapter reports its features and limits, and gives one device with those asked for', async () => {
  const adapter = await navigator.gpu.requestAdapter();
  assert.ok(adapter.features.has('core-features-and-limits'));
  assert.ok(navigator.gpu.wgslLanguageFeatures.has('pointer_composite_access'));
  await assert.rejects(adapter.requestDevice({ requiredLimits: { maxBindGroups: 1e6 } }), {
    name: 'OperationError',
  });
  await assert.rejects(
    adapter.requestDevice({ requiredLimits: { maxPonies: 1 } }),
    /"maxPonies", which is not the name of a limit/,
  );
  await assert.rejects(adapter.requestDevice({ requiredFeatures: ['ponies'] }), TypeError);

  const { maxBufferSize } = adapter.limits;
  const device = await adapter.requestDevice({
    requiredFeatures: ['depth-clip-control'],
    requiredLimits: { maxBufferSize },
  });
  assert.deepEqual([...device.features].sort(), ['core-features-and-limits', 'depth-clip-control']);
  assert.deepEqual([device.limits.maxBufferSize, device.limits.maxBindGroups], [maxBufferSize, 4]);
  assert.equal(device.adapterInfo.description, adapter.info.description);
  await assert.rejects(adapter.requestDevice(), { name: 'OperationError' });
  device.destroy();
});

test('an adapter offers no more textures and samplers than a shader can pair', async () => {
  const { limits } = await navigator.gpu.requestAdapter();
  assert.ok(limits.maxSampledTexturesPerShaderStage <= 48);
  assert.equal(limits.maxSamplersPerShaderStage, 16);
});
