'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { spawnSync } = require('node:child_process');
const { cpSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { folderFor, root, runScript } = require('../helpers.js');
const entry = require('../../index.js');

const NO_SYSTEM_DRIVER = {
  VK_ICD_FILENAMES: 'none.json',
  VK_DRIVER_FILES: 'none.json',
  NAVIGATOR_GPU_ADAPTER: '',
};

test('with no system driver, the bundled one is a fallback adapter', () => {
  const script =
    'const { info } = await navigator.gpu.requestAdapter(); console.log(info.architecture, info.isFallbackAdapter)';
  const { stdout, stderr } = runScript(script, { env: NO_SYSTEM_DRIVER });
  assert.deepEqual([stdout, stderr], ['swiftshader true\n', '']);
});

test('with no driver at all, requestAdapter resolves null and says once what to install', (t) => {
  const copy = folderFor(t);
  for (const name of ['package.json', 'index.js', 'register.js', 'lib', 'native']) {
    cpSync(join(root, name), join(copy, name), {
      recursive: true,
      filter: (file) => !file.endsWith('swiftshader.so'),
    });
  }
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
  const script = 'Promise.all([1, 2].map(() => navigator.gpu.requestAdapter())).then(console.log)';
  const options = { cwd: copy, env: { ...process.env, ...NO_SYSTEM_DRIVER }, encoding: 'utf8' };
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['-r', './register.js', '-e', script],
    options,
  );
  assert.deepEqual([status, stdout], [0, '[ null, null ]\n']);
  assert.equal(stderr.match(/no adapter.*mesa-vulkan-drivers/g).length, 1);
});

test('the bundled driver can be chosen by name, with a flag or in the environment', async () => {
  const { info } = await entry.create(['backend=vulkan', 'adapter=SwiftShader']).requestAdapter();
  assert.match(info.description, /SwiftShader/);
  const script = 'console.log((await navigator.gpu.requestAdapter()).info.architecture)';
  const env = { NAVIGATOR_GPU_BACKEND: 'vulkan', NAVIGATOR_GPU_ADAPTER: 'swiftshader' };
  assert.equal(runScript(script, { env }).stdout, 'swiftshader\n');
});
