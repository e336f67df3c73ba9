'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('node:test');
const { root, runScript } = require('../helpers.js');
const entry = require('../../index.js');

const node = (args) => spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });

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

test('the code that only a device needs is not loaded until one is asked for', () => {
  const script = `
    const late = () => Object.keys(require.cache).filter((file) => /(commands|converters|wire)\\.js$/.test(file));
    navigator.gpu.requestAdapter().then(async (adapter) => {
      const before = late().length;
      await adapter.requestDevice();
      process.stdout.write(before + ' ' + late().length);
    });`;
  assert.equal(node(['--require', 'navigator-gpu/register', '-e', script]).stdout, '0 3');
});

for (const flag of ['--import', '--require']) {
  test(`the compute example runs under ${flag}, prints only its own line and exits`, () => {
    const { status, stdout, stderr } = node([flag, 'navigator-gpu/register', 'examples/compute.mjs']);
    assert.deepEqual([status, stdout, stderr], [0, '1229 primes below 10000, the last being 9973\n', '']);
  });
}

/** The last adapter, which is not the default if there are several. */
const lastAdapter = async () => (await entry.listAdapters()).at(-1);

test("create's flags choose the adapter, and Dawn's toggles are ignored", async () => {
  const { backend, name } = await lastAdapter();
  const toggles = 'enable-dawn-features=allow_unsafe_apis,dump_shaders';
  const gpu = entry.create([toggles, `backend=${backend}`, `adapter=${name.toUpperCase()}`]);
  const { description } = (await gpu.requestAdapter()).info;
  assert.equal(description.slice(0, name.length), name);
});

test('the environment chooses the adapter', async () => {
  const { backend, name } = await lastAdapter();
  const script = 'console.log((await navigator.gpu.requestAdapter()).info.description)';
  const env = { NAVIGATOR_GPU_BACKEND: backend, NAVIGATOR_GPU_ADAPTER: name };
  assert.equal(runScript(script, { env }).stdout.slice(0, name.length), name);
});

for (const variable of ['NAVIGATOR_GPU_BACKEND', 'NAVIGATOR_GPU_ADAPTER']) {
  test(`a ${variable} that matches nothing gets a list of what exists`, async () => {
    const { stdout, stderr } = runScript('console.log(await navigator.gpu.requestAdapter())', {
      env: { [variable]: 'voodoo' },
    });
    assert.equal(stdout, 'null\n');
    assert.match(stderr, /no adapter matches .*=voodoo.*These exist:/);
    const { backend, name } = await lastAdapter();
    assert.ok(stderr.includes(`backend=${backend} adapter=${name}`), stderr);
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
