// The tests that each runner runs.

const assert = require('node:assert/strict');
const { join } = require('node:path');
const { createPool } = require('navigator-gpu/jobs');
const { assertImage, failOnErrors, readBuffer } = require('navigator-gpu/testing');

const code = /* wgsl */ `
  @vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
    return vec4f(f32(i / 2) * 4 - 1, f32(i % 2) * 4 - 1, 0, 1);
  }
  @fragment fn ramps(@builtin(position) at: vec4f) -> @location(0) vec4f {
    return vec4f(at.x / 50, at.y / 30, f32((u32(at.x) / 10 + u32(at.y) / 10) % 2), 1);
  }
`;

const requestDevice = async () => (await navigator.gpu.requestAdapter()).requestDevice();

async function goldenImage() {
  const canvas = globalThis.document?.createElement('canvas') ?? new OffscreenCanvas(1, 1);
  canvas.width = 50;
  canvas.height = 30;
  const device = await requestDevice();
  const context = canvas.getContext('webgpu');
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format });

  const module = device.createShaderModule({ code });
  const stages = { vertex: { module }, fragment: { module, targets: [{ format }] } };
  const target = { view: context.getCurrentTexture().createView(), loadOp: 'clear', storeOp: 'store' };
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginRenderPass({ colorAttachments: [target] });
  pass.setPipeline(await device.createRenderPipelineAsync({ layout: 'auto', ...stages }));
  pass.draw(3);
  pass.end();
  device.queue.submit([encoder.finish()]);

  await assertImage(canvas, join(__dirname, 'golden.png'));
}

async function buffers() {
  const device = await requestDevice();
  // The small mapping is a copy, and the large one is the buffer's own memory.
  for (const length of [4, 65_536]) {
    const values = Uint32Array.from({ length }, (_, i) => i * 3);
    const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
    const buffer = device.createBuffer({ size: values.byteLength, usage });
    device.queue.writeBuffer(buffer, 0, values);
    assert.deepEqual(await readBuffer(buffer, Uint32Array), values);
    await buffer.mapAsync(GPUMapMode.READ);
    const range = buffer.getMappedRange();
    assert.ok(range instanceof ArrayBuffer);
    buffer.unmap();
    assert.equal(range.byteLength, 0);
  }
}

async function images() {
  const canvas = new OffscreenCanvas(2, 1);
  const pen = canvas.getContext('2d');
  const bytes = new Uint8ClampedArray([255, 0, 0, 255, 0, 128, 0, 255]);
  pen.putImageData(new ImageData(bytes, 2, 1), 0, 0);
  const png = await canvas.convertToBlob();
  pen.clearRect(0, 0, 2, 1);
  pen.drawImage(await createImageBitmap(png), 0, 0);
  assert.deepEqual(pen.getImageData(0, 0, 2, 1).data, bytes);
}

async function errors() {
  const device = await requestDevice();
  assert.throws(() => device.createBuffer({}), TypeError);
  const uncaptured = new Promise((resolve) => device.addEventListener('uncapturederror', resolve));
  device.onuncapturederror = (event) => event.preventDefault();
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST });
  await assert.rejects(buffer.mapAsync(GPUMapMode.READ), (error) => error instanceof DOMException);
  assert.ok((await uncaptured).error instanceof GPUValidationError);
  device.destroy();
  assert.equal((await device.lost).reason, 'destroyed');
}

async function jobs() {
  const pool = await createPool(join(__dirname, 'job.cjs'));
  assert.deepEqual(await pool.run(Float32Array.of(1, 2)), Float32Array.of(2, 1));
  await assert.rejects(pool.run(null), TypeError);
  await pool.close();
}

/** Declares the tests with a runner's `test` function. */
module.exports = function declare(test) {
  test('a canvas matches its golden image', failOnErrors(goldenImage));
  test('buffers come back as typed arrays of this realm', failOnErrors(buffers));
  test('an image survives a PNG file', images);
  test('errors are of the classes that the test sees', errors);
  test('a pool gives results and errors of the classes that the test sees', jobs);
};
