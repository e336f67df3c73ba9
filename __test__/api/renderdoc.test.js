'use strict';
// `captureWithRenderDoc()`, in a process that has no RenderDoc.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { captureWithRenderDoc } = require('../../index.js');
const { deviceFor } = require('../helpers.js');

test('a capture says how to start RenderDoc, and does not run its action', async (t) => {
  const [device, action] = [await deviceFor(t), t.mock.fn()];
  const [first, second] = await Promise.allSettled([1, 2].map(() => captureWithRenderDoc(device, action)));
  assert.match(first.reason.message, /does not run under RenderDoc\n.*renderdoccmd capture/);
  assert.match(second.reason.message, /is capturing already/);
  await assert.rejects(captureWithRenderDoc(device, action), /does not run under RenderDoc/);
  assert.equal(action.mock.callCount(), 0);
});

test('a capture needs a device that is not lost, and a function', async (t) => {
  const device = await deviceFor(t);
  await assert.rejects(
    captureWithRenderDoc({}, () => {}),
    { name: 'TypeError', message: /device .*GPUDevice/ },
  );
  await assert.rejects(captureWithRenderDoc(device), { name: 'TypeError', message: /action .*function/ });
  device.destroy();
  await device.lost;
  await assert.rejects(
    captureWithRenderDoc(device, () => {}),
    /the device is lost/,
  );
});
