'use strict';
// The process shares one pool of threads, so none of them may wait for a GPU.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { printedBy } = require('./kit.js');

for (const waiter of ['convertToBlob', 'resize', 'bitmap', 'readCanvas', 'pipeline']) {
  test(`images are coded and devices made while eight of '${waiter}' wait behind a long job`, async () => {
    const result = await printedBy(async (kit, waiter) => {
      const device = await kit.newDevice();
      const newCanvas = () => {
        const canvas = new OffscreenCanvas(4, 4);
        const context = canvas.getContext('webgpu');
        context.configure({ device, format: 'rgba8unorm' });
        context.getCurrentTexture();
        return canvas;
      };
      const start = {
        convertToBlob: () => newCanvas().convertToBlob(),
        resize: () => createImageBitmap(newCanvas(), { resizeWidth: 2 }),
        bitmap: () => createImageBitmap(newCanvas().transferToImageBitmap(), { imageOrientation: 'flipY' }),
        readCanvas: () => require('./testing.js').readCanvas(newCanvas()),
        pipeline: () => device.createComputePipelineAsync(kit.pipelineDescriptor(device, kit.shader())),
      }[waiter];
      kit.occupy(device);
      await kit.eventually(() => kit.api.statistics(device).submissionsInFlight > 0);
      for (let count = 0; count < 8; count++) start();
      await kit.sleep(200);

      const context = new OffscreenCanvas(1, 1).getContext('2d');
      context.putImageData(new ImageData(Uint8ClampedArray.of(1, 2, 3, 255), 1), 0, 0);
      const bitmap = await createImageBitmap(await context.canvas.convertToBlob());
      context.clearRect(0, 0, 1, 1);
      context.drawImage(bitmap, 0, 0);
      return [...context.getImageData(0, 0, 1, 1).data, (await kit.newDevice({ label: 'next' })).label];
    }, waiter);
    assert.deepEqual(result, [1, 2, 3, 255, 'next']);
  });
}
