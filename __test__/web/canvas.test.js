'use strict';
const assert = require('node:assert/strict');
const { afterEach, before, test } = require('node:test');
const { setTimeout } = require('node:timers/promises');
const { readCanvas, watchErrors } = require('../../testing.js');
const { errorFrom } = require('../helpers.js');
const { BLACK, BLUE, CLEAR, GREEN, RED, assertPixels, paint, webgpuCanvas } = require('../pixels.js');

const requestDevice = async () => (await navigator.gpu.requestAdapter()).requestDevice();
let device;
before(async () => {
  device = await requestDevice();
});
afterEach(watchErrors().check);

const errorOf = async (action) => (await errorFrom(device, action))?.message ?? 'no error';

for (const format of ['bgra8unorm', 'rgba8unorm', 'rgba16float']) {
  test(`a ${format} canvas is read back in both alpha modes`, async () => {
    const shown = { opaque: [102, 51, 0, 255], premultiplied: [255, 128, 0, 102] };
    for (const [alphaMode, expected] of Object.entries(shown)) {
      const { canvas, context } = webgpuCanvas(device, 1, 1, { format, alphaMode });
      paint(context, [102, 51, 0, 102]);
      assertPixels(await readCanvas(canvas), [expected], 1);
    }
  });
}

test('rows that are no multiple of 256 bytes reach a PNG unchanged, with a usage of COPY_DST alone', async () => {
  const [width, height] = [67, 3];
  const usage = GPUTextureUsage.COPY_DST;
  const { canvas, context } = webgpuCanvas(device, width, height, { format: 'rgba8unorm', usage });
  const colors = Array.from({ length: width * height }, (_, i) => [i, 255 - i, i % 7, 255]);
  const texture = context.getCurrentTexture();
  device.queue.writeTexture({ texture }, Uint8Array.from(colors.flat()), { bytesPerRow: width * 4 }, [
    width,
    height,
  ]);
  const blob = await canvas.convertToBlob();
  assert.equal(blob.type, 'image/png');
  assertPixels(await readCanvas(await createImageBitmap(blob)), colors);
});

test('convertToBlob writes a JPEG, and a PNG for a type that it does not know', async () => {
  const { canvas, context } = webgpuCanvas(device, 1, 1);
  paint(context, [200, 100, 50, 255]);
  const jpeg = await canvas.convertToBlob({ type: 'image/jpeg', quality: 1 });
  assert.equal(jpeg.type, 'image/jpeg');
  assert.deepEqual([...new Uint8Array(await jpeg.arrayBuffer(), 0, 2)], [0xff, 0xd8]);
  assertPixels(await readCanvas(await createImageBitmap(jpeg)), [[200, 100, 50, 255]], 2);
  assert.equal((await canvas.convertToBlob({ type: 'image/tiff' })).type, 'image/png');
});

test('a view in one of the viewFormats encodes as sRGB', async () => {
  const { canvas, context } = webgpuCanvas(device, 1, 1, { viewFormats: ['bgra8unorm-srgb'] });
  paint(context, [127.5, 0, 0, 255], { format: 'bgra8unorm-srgb' });
  assertPixels(await readCanvas(canvas), [[188, 0, 0, 255]], 1);
});

test('a script cannot copy from a canvas texture without asking for COPY_SRC', async () => {
  const texture = webgpuCanvas(device, 1, 1).context.getCurrentTexture();
  assert.equal(texture.usage, GPUTextureUsage.RENDER_ATTACHMENT);
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST });
  const target = device.createTexture({
    size: [1, 1],
    format: texture.format,
    usage: GPUTextureUsage.COPY_DST,
  });
  for (const copy of [
    (encoder) => encoder.copyTextureToBuffer({ texture }, { buffer }, [1, 1]),
    (encoder) => encoder.copyTextureToTexture({ texture }, { texture: target }, [1, 1]),
  ]) {
    const encoder = device.createCommandEncoder();
    copy(encoder);
    assert.match(await errorOf(() => encoder.finish()), /COPY_SRC/);
  }
});

test('a texture lasts through its task, and a later task gets a blank one', async () => {
  const { canvas, context } = webgpuCanvas(device, 1, 1);
  const texture = paint(context, RED);
  await null;
  assert.equal(context.getCurrentTexture(), texture);
  await setTimeout();
  assertPixels(await readCanvas(canvas), [RED]);
  assert.notEqual(context.getCurrentTexture(), texture);
  assertPixels(await readCanvas(canvas), [BLACK]);
});

test('an animation frame expires the texture, and the picture stays', async () => {
  const { canvas, context } = webgpuCanvas(device, 1, 1, {
    usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST,
  });
  const texture = await new Promise((resolve) => requestAnimationFrame(() => resolve(paint(context, GREEN))));
  await setTimeout();
  const write = () => device.queue.writeTexture({ texture }, new Uint8Array(4), {}, [1, 1]);
  assert.match(await errorOf(write), /destroyed/);
  assertPixels(await readCanvas(canvas), [GREEN]);
});

test('the callbacks of one frame share a texture, and microtasks run between them', async () => {
  const { context } = webgpuCanvas(device, 1, 1);
  const [order, textures] = [[], new Set()];
  const draw = async (name) => {
    order.push(name);
    textures.add(context.getCurrentTexture());
    await null;
    order.push(`after ${name}`);
  };
  await Promise.all(
    ['a', 'b'].map((name) => new Promise((done) => requestAnimationFrame(() => done(draw(name))))),
  );
  assert.deepEqual(order, ['a', 'after a', 'b', 'after b']);
  assert.equal(textures.size, 1);
});

test('the picture outlives destroy() of its texture and of its device', async () => {
  const own = await requestDevice();
  const [first, second] = [webgpuCanvas(own, 1, 1), webgpuCanvas(own, 1, 1)];
  paint(first.context, BLUE).destroy();
  assertPixels(await readCanvas(first.canvas), [BLUE]);
  paint(second.context, RED);
  own.destroy();
  await own.lost;
  assertPixels(await readCanvas(first.canvas), [BLUE]);
  assertPixels(await readCanvas(second.canvas), [RED]);
});

test('transferToImageBitmap takes the frame and starts another', async () => {
  const { canvas, context } = webgpuCanvas(device, 1, 1, { alphaMode: 'premultiplied' });
  const texture = paint(context, RED);
  const bitmap = canvas.transferToImageBitmap();
  assertPixels(await readCanvas(canvas), [CLEAR]);
  assert.notEqual(paint(context, BLUE), texture);
  assertPixels(await readCanvas(bitmap), [RED]);
});

test('resizing clears the canvas and sizes the next texture', async () => {
  const { canvas, context } = webgpuCanvas(device, 1, 1);
  paint(context, RED);
  canvas.width = 2;
  assertPixels(await readCanvas(canvas), [BLACK, BLACK]);
  assert.equal(paint(context, GREEN).width, 2);
  assertPixels(await readCanvas(canvas), [GREEN, GREEN]);
});

test('getConfiguration gives a copy, until unconfigure', async () => {
  const { canvas, context } = webgpuCanvas(device, 1, 1);
  context.getConfiguration().viewFormats.push('r8unorm');
  assert.deepEqual(context.getConfiguration(), {
    alphaMode: 'opaque',
    colorSpace: 'srgb',
    device,
    format: 'bgra8unorm',
    toneMapping: { mode: 'standard' },
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
    viewFormats: [],
  });
  paint(context, RED);
  context.unconfigure();
  assert.equal(context.getConfiguration(), null);
  assert.throws(() => context.getCurrentTexture(), { name: 'InvalidStateError' });
  assertPixels(await readCanvas(canvas), [CLEAR]);
});

test('a bad configuration throws or raises the error of the specification', async () => {
  assert.throws(() => webgpuCanvas(device, 1, 1, { format: 'rgba8unorm-srgb' }), {
    name: 'TypeError',
    message: /viewFormats/,
  });
  assert.match(await errorOf(() => webgpuCanvas(device, 0, 1)), /GPUCanvasContext\.configure/);
  assert.match(await errorOf(() => webgpuCanvas(device, 1, 1, { usage: 0 })), /GPUCanvasContext\.configure/);
});

test('a canvas is an EventTarget with one context, and refuses what it cannot give', async () => {
  const { canvas, context } = webgpuCanvas(device, 1, 1);
  assert.ok(canvas instanceof EventTarget && context instanceof GPUCanvasContext);
  assert.equal(context.canvas, canvas);
  assert.equal(canvas.getContext('webgpu'), context);
  assert.equal(canvas.getContext('2d'), null);
  assert.throws(() => canvas.getContext('vulkan'), TypeError);
  assert.throws(() => new OffscreenCanvas(-1, 1), TypeError);
  await assert.rejects(new OffscreenCanvas(0, 1).convertToBlob(), { name: 'IndexSizeError' });
  await assert.rejects(new OffscreenCanvas(1e6, 1e6).convertToBlob(), /over the limit/);
});

test('a bitmaprenderer context takes a bitmap over', async () => {
  const source = webgpuCanvas(device, 1, 1);
  paint(source.context, GREEN);
  const bitmap = source.canvas.transferToImageBitmap();
  const canvas = new OffscreenCanvas(1, 1);
  canvas.getContext('bitmaprenderer').transferFromImageBitmap(bitmap);
  assert.equal(bitmap.width, 0);
  assertPixels(await readCanvas(canvas), [GREEN]);
});

test('drawImage reads a WebGPU canvas within the same call', () => {
  const source = webgpuCanvas(device, 2, 1);
  const reader = new OffscreenCanvas(2, 1).getContext('2d');
  for (const color of [RED, [1, 2, 3, 255]]) {
    paint(source.context, color);
    reader.drawImage(source.canvas, 0, 0);
    assertPixels(reader.getImageData(0, 0, 2, 1), [color, color]);
  }
});
