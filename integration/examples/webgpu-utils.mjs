// A texture with mipmaps from an image file: node examples/webgpu-utils.mjs IMAGE
// webgpu-utils needs Float16Array: Node 24, Node 22 with --js-float16array, or navigator-gpu/browser.

import 'navigator-gpu/register';
import { openAsBlob } from 'node:fs';
import { readTexture } from 'navigator-gpu/testing';
import { createTextureFromImage } from 'webgpu-utils';

const adapter = await navigator.gpu.requestAdapter();
const device = await adapter.requestDevice();

// Node's fetch reads no files, but it does read blob: URLs.
const url = URL.createObjectURL(await openAsBlob(process.argv[2]));
const texture = await createTextureFromImage(device, url, { mips: true, usage: GPUTextureUsage.COPY_SRC });

for (let mipLevel = 0; mipLevel < texture.mipLevelCount; mipLevel++) {
  const { width, height, data } = await readTexture(texture, { mipLevel });
  console.log(`${width}x${height}, starting with ${data.slice(0, 4)}`);
}
