'use strict';
// What a script drops is freed, even in a loop whose awaits never give the event loop a turn.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const kit = require('./kit.js');

const KINDS = [
  'bitmaps of an ImageData',
  'bitmaps of a 2D canvas',
  'bitmaps of a WebGPU canvas',
  'bitmap renderers',
  'WebGPU canvases',
  'converted pixels',
  'buffers mapped at creation',
  'textures with views and bind groups',
  'video frames and their external textures',
];

for (const kind of KINDS) {
  test(`${kind}, 16 MiB each, are freed as they are dropped`, async () => {
    const growth = await kit.inChild(async (kit, kind) => {
      const device = await kit.newDevice();
      const [side, size, format] = [2048, 16 * kit.MiB, 'rgba8unorm'];
      const pixels = new ImageData(side, side);
      const newContext = (id) => new OffscreenCanvas(side, side).getContext(id);
      const [flat, webgpu] = [newContext('2d'), newContext('webgpu')];
      const paint = (texture) =>
        device.queue.writeTexture({ texture }, pixels.data, { bytesPerRow: 4 * side }, [side, side]);
      const draw = (context) => {
        context.configure({ device, format, usage: GPUTextureUsage.COPY_DST });
        paint(context.getCurrentTexture());
        return context.canvas;
      };
      const layout = device.createBindGroupLayout({ entries: [{ binding: 0, visibility: 2, texture: {} }] });
      const make = {
        'bitmaps of an ImageData': () => createImageBitmap(pixels),
        'bitmaps of a 2D canvas': () => flat.canvas.transferToImageBitmap(),
        'bitmaps of a WebGPU canvas': () => draw(webgpu).transferToImageBitmap(),
        'bitmap renderers': async () =>
          newContext('bitmaprenderer').transferFromImageBitmap(await createImageBitmap(pixels)),
        'WebGPU canvases': () => draw(newContext('webgpu')),
        'converted pixels': () => flat.putImageData(pixels, 0, 0),
        'buffers mapped at creation': () => {
          const buffer = device.createBuffer({ size, usage: GPUBufferUsage.VERTEX, mappedAtCreation: true });
          new Uint8Array(buffer.getMappedRange()).fill(1);
          buffer.unmap();
        },
        'textures with views and bind groups': () => {
          const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.TEXTURE_BINDING;
          const texture = device.createTexture({ size: [side, side], format, usage });
          paint(texture);
          device.createBindGroup({ layout, entries: [{ binding: 0, resource: texture.createView() }] });
        },
        'video frames and their external textures': () => {
          const init = { format: 'RGBA', codedWidth: side, codedHeight: side / 2, timestamp: 0 };
          const source = new VideoFrame(pixels.data, init);
          device.importExternalTexture({ source });
        },
      }[kind];
      const before = kit.memory();
      for (let count = 0; count < 150; count++) await make();
      await device.queue.onSubmittedWorkDone();
      return kit.memory('VmHWM') - before;
    }, kind);
    // On a busy machine the GPU falls behind, and what it has yet to copy can be half of this.
    assert.ok(growth < 1600, `RSS grew by ${growth} MiB, of the 2,400 that were dropped`);
  });
}

test('what the loop keeps stays whole', async () => {
  const kept = await kit.inChild(async (kit) => {
    const device = await kit.newDevice();
    const pixels = new ImageData(1024, 1024);
    const [bitmaps, buffers] = [[], []];
    for (let count = 0; count < 60; count++) {
      pixels.data.set([count, 0, 0, 255]);
      const [bitmap, buffer] = [await createImageBitmap(pixels), kit.bufferWith(device, pixels.data)];
      if (count % 20 !== 19) continue;
      bitmaps.push(bitmap);
      buffers.push(buffer);
      globalThis.gc();
    }
    await kit.collect();
    // These take the ids of those that were dropped.
    for (let count = 0; count < 60; count++) kit.bufferWith(device, new Uint8Array(4));
    const context = new OffscreenCanvas(1, 1).getContext('2d');
    const seen = bitmaps.map((bitmap) => {
      context.drawImage(bitmap, 0, 0);
      return context.getImageData(0, 0, 1, 1).data[0];
    });
    for (const buffer of buffers) seen.push((await kit.read(device, buffer, Uint8Array))[0]);
    return seen;
  });
  assert.deepEqual(kept, [19, 39, 59, 19, 39, 59]);
});
