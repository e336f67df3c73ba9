'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const kit = require('./kit.js');

test("two devices can copy each other's canvases back and forth", async (t) => {
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
  const sides = [await kit.deviceFor(t), await kit.deviceFor(t)].map((device) => {
    const context = new OffscreenCanvas(1, 1).getContext('webgpu');
    context.configure({ device, format: 'rgba8unorm', usage });
    return { queue: device.queue, canvas: context.canvas, texture: context.getCurrentTexture() };
  });
  sides[0].queue.writeTexture({ texture: sides[0].texture }, Uint8Array.of(1, 2, 3, 255), {}, [1]);
  sides[1].queue.writeTexture({ texture: sides[1].texture }, Uint8Array.of(4, 5, 6, 255), {}, [1]);
  for (let swap = 0; swap < 25; swap++) {
    const pictures = sides.map(({ canvas }) => createImageBitmap(canvas));
    for (const [index, source] of (await Promise.all(pictures)).reverse().entries())
      sides[index].queue.copyExternalImageToTexture({ source }, { texture: sides[index].texture }, [1]);
  }
  const images = await Promise.all(sides.map(({ canvas }) => require('../../testing.js').readCanvas(canvas)));
  assert.deepEqual(
    images.flatMap(({ data }) => [...data]),
    [4, 5, 6, 255, 1, 2, 3, 255],
  );
});
