// Uses every entry point. The test checks it as an ES module and as CommonJS, with and without the DOM lib.

import 'navigator-gpu/register';
import { create, globals, gpu, install } from 'navigator-gpu';
import { createPool, decode, encode, type JobContext, TimeoutError } from 'navigator-gpu/jobs';
import {
  assertImage,
  failOnErrors,
  readBuffer,
  readCanvas,
  readTexture,
  watchErrors,
} from 'navigator-gpu/testing';

export const all: GPU[] = [gpu, install(), create(['backend=vulkan']), navigator.gpu];

export const check = failOnErrors(async (size: number) => {
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter?.features.has('shader-f16')) return undefined;
  const device: GPUDevice = await adapter.requestDevice();
  device.addEventListener('uncapturederror', (event) => {
    if (event.error instanceof GPUValidationError) event.preventDefault();
  });

  const buffer = device.createBuffer({
    size,
    usage: GPUBufferUsage.COPY_SRC | globals.GPUBufferUsage.COPY_DST,
  });
  device.queue.writeBuffer(buffer, 0, new Float32Array(1));
  const floats: Float32Array = await readBuffer(buffer, Float32Array);

  const canvas = new OffscreenCanvas(size, size);
  const context = canvas.getContext('webgpu');
  if (!context) return undefined;
  context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat() });
  const texture = context.getCurrentTexture();
  const source = await createImageBitmap(await canvas.convertToBlob({ type: 'image/png' }), {
    resizeWidth: 1,
  });
  device.queue.copyExternalImageToTexture({ source }, { texture }, [source.width, source.height]);
  canvas.getContext('2d')?.putImageData(new ImageData(1, 1), 0, 0);
  const frame = new VideoFrame(floats, { format: 'RGBA', codedWidth: 1, codedHeight: 1, timestamp: 0 });
  device.importExternalTexture({ source: new VideoFrame(frame, { alpha: 'discard' }) });
  await frame.copyTo(new Uint8Array(frame.allocationSize()));
  cancelAnimationFrame(requestAnimationFrame((time) => time.toFixed()));

  await assertImage(canvas, new URL('file:///golden.png'), { tolerance: 1 });
  await watchErrors().check();

  // Each of these would pass if a type had become `any`.
  // @ts-expect-error
  device.createBuffer({ size });
  // @ts-expect-error
  device.queue.writeBuffer(buffer, 0, [1]);
  // @ts-expect-error
  device.queue.copyExternalImageToTexture({ source: 'a.png' }, { texture }, [1]);
  // @ts-expect-error
  context.configure({ device, format: 'png' });
  // @ts-expect-error
  globals.GPUBufferUsage.NONE;
  // @ts-expect-error
  await readBuffer(texture);

  return floats[0] + (await readCanvas(source)).data[0] + (await readTexture(texture)).data[0];
});

export const job = (size: number, { device, state }: JobContext<GPUBufferUsageFlags>) =>
  device.createBuffer({ size, usage: state }).size;

export async function serve(signal: AbortSignal) {
  await using pool = await createPool<number, number>(new URL('file:///job.mjs'), {
    timeout: 5000,
    adapters: ['nvidia'],
  });
  // @ts-expect-error
  await pool.run('4');
  const size = await pool.run(4, { signal }).catch((error) => (error instanceof TimeoutError ? 0 : -1));
  return decode<number>(encode(size)) + ((await pool.statistics()).processes[0].device?.bufferBytes ?? 0);
}
