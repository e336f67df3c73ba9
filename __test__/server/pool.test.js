'use strict';
// The process shares one pool of threads, so none of them may wait for a GPU.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const kit = require('./kit.js');

/** What `subject` prints first, in a new process. That is then killed, since its GPU never finishes. */
async function printedBy(subject, input) {
  const { child, ended } = kit.start(subject, input);
  child.stdout.once('readable', () => child.kill('SIGKILL'));
  const { stdout, stderr } = await ended;
  assert.notEqual(stdout, '', stderr);
  return JSON.parse(stdout).result;
}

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

test("a device that waits for another's canvas ends with its worker", async () => {
  const left = await printedBy(async (kit) => {
    const worker = kit.inWorker(async (kit) => {
      const [busy, waiting] = [await kit.newDevice(), await kit.newDevice()];
      const context = new OffscreenCanvas(1, 1).getContext('webgpu');
      context.configure({ device: busy, format: 'rgba8unorm' });
      context.getCurrentTexture();
      kit.occupy(busy);
      const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
      const texture = waiting.createTexture({ size: [1], format: 'rgba8unorm', usage });
      waiting.queue.copyExternalImageToTexture({ source: context.canvas }, { texture }, [1]);
      await kit.sleep(200);
    });
    await kit.resultOf(worker);
    await worker.terminate();
    const devices = () => kit.threads().filter((name) => name === 'gpu-device').length;
    await kit.eventually(() => devices() < 2);
    return devices();
  });
  assert.equal(left, 1);
});
