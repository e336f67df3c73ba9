'use strict';
// A capture by RenderDoc, which by itself captures only frames that are shown in a window. See index.d.ts.

const { unwrap } = require('../generated/faces.js');
const webidl = require('../base/webidl.js');
const { withFix } = require('../base/words.js');

const METHOD = 'captureWithRenderDoc';

const REFUSALS = {
  absent: withFix(
    `${METHOD}: the process does not run under RenderDoc`,
    'start it with `renderdoccmd capture --wait-for-exit node …`, or from Launch Application in RenderDoc',
  ),
  busy: withFix(`${METHOD}: RenderDoc is capturing already`, 'await each capture before the next begins'),
  unseen: withFix(
    `${METHOD}: RenderDoc does not see this device`,
    "use a system's driver for Vulkan or D3D12, not the bundled SwiftShader or backend=null, and check " +
      '`renderdoccmd vulkanlayer --explain`',
  ),
};

/** RenderDoc makes one at a time. The addon's own check comes too late for two calls that are made together. */
let isCapturing = false;

/**
 * @param {GPUDevice} device
 * @param {() => unknown} action
 * @returns {Promise<string>}
 */
async function captureWithRenderDoc(device, action) {
  const { wire } = unwrap.GPUDevice(device) ?? webidl.refuse(device, `${METHOD}: device`, 'a GPUDevice');
  if (typeof action !== 'function') webidl.refuse(action, `${METHOD}: action`, 'a function');
  if (isCapturing) throw new Error(REFUSALS.busy);
  isCapturing = true;
  try {
    await device.queue.onSubmittedWorkDone();
    if (wire.lost) throw new Error(`${METHOD}: the device is lost`);
    const refusal = await wire.native.startCapture();
    if (refusal) throw new Error(REFUSALS[refusal]);
    let path;
    try {
      await action();
    } finally {
      await device.queue.onSubmittedWorkDone();
      path = await wire.native.endCapture();
    }
    if (!path) throw new Error(`${METHOD}: RenderDoc wrote no file; its log may say why`);
    return path;
  } finally {
    isCapturing = false;
  }
}

module.exports = { captureWithRenderDoc };
