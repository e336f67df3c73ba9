'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { testEndings } = require('./endings.js');
const { inChild, start } = require('./kit.js');

test('an idle device with listeners and a pending `lost` lets the process exit', async () => {
  const result = await inChild(async (kit) => {
    globalThis.device = await kit.newDevice();
    device.addEventListener('uncapturederror', () => process.exit(3));
    device.lost.then(() => process.exit(4));
    await kit.assertWorks(device);
    return 'idle';
  });
  assert.equal(result, 'idle');
});

test('a lone mapAsync keeps the process alive until it settles', async () => {
  const result = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const record = kit.workload(device);
    kit.submit(device, (encoder) => record(encoder, 4000));
    const buffer = kit.readback(device);
    await buffer.mapAsync(GPUMapMode.READ);
    return buffer.mapState;
  });
  assert.equal(result, 'mapped');
});

test("an error in a script's last line is printed before the process exits", async () => {
  const { status, stderr } = await start(async (kit) => {
    (await kit.newDevice()).createBuffer({ label: 'last', size: 4, usage: 0 });
  }).ended;
  assert.equal(status, 0);
  assert.match(stderr, /Uncaptured GPUValidationError: GPUDevice.createBuffer: .*GPUBuffer "last"/s);
});

testEndings(
  ['process.exit()', 'an uncaught exception'],
  ['finding adapters', 'a compile', 'a compile in a worker'],
);
