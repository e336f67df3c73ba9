'use strict';
// Small images for the tests of canvases and bitmaps.

const assert = require('node:assert/strict');

const imageOf = (width, colors, colorSpace) =>
  new ImageData(Uint8ClampedArray.from(colors.flat()), width, undefined, { colorSpace });

const pixelAt = ({ data, width }, x, y) => [...data.subarray((y * width + x) * 4, (y * width + x + 1) * 4)];

function assertPixels({ data }, colors, tolerance = 0) {
  const expected = colors.flat();
  const rounded = Array.from(data, (value, i) =>
    Math.abs(value - expected[i]) <= tolerance ? expected[i] : value,
  );
  assert.deepEqual(rounded, expected);
}

/** Clears the current texture of a WebGPU context to a colour from 0 to 255, and returns the texture. */
function paint(context, color, viewDescriptor) {
  const { device } = context.getConfiguration();
  const texture = context.getCurrentTexture();
  const encoder = device.createCommandEncoder();
  const clearValue = color.map((channel) => channel / 255);
  const attachment = {
    view: texture.createView(viewDescriptor),
    clearValue,
    loadOp: 'clear',
    storeOp: 'store',
  };
  encoder.beginRenderPass({ colorAttachments: [attachment] }).end();
  device.queue.submit([encoder.finish()]);
  return texture;
}

function webgpuCanvas(device, width, height, configuration) {
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('webgpu');
  context.configure({ device, format: 'bgra8unorm', ...configuration });
  return { canvas, context };
}

module.exports = {
  paint,
  BLACK: [0, 0, 0, 255],
  BLUE: [0, 0, 255, 255],
  CLEAR: [0, 0, 0, 0],
  GREEN: [0, 255, 0, 255],
  RED: [255, 0, 0, 255],
  WHITE: [255, 255, 255, 255],
  assertPixels,
  imageOf,
  pixelAt,
  webgpuCanvas,
};
