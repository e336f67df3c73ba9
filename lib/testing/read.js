'use strict';
// Reading results back from the GPU in one call.

const { namespaces, unwrap } = require('../generated/faces.js');
const { consume, copyImage, editOf, rgba8, takePixels } = require('../image/image.js');
const { ImageData } = require('../image/image-data.js');
const { deviceOf, snapshot, unlessFaulted } = require('../image/sources.js');
const { withFix } = require('../base/words.js');

const { GPUBufferUsage, GPUMapMode, GPUTextureUsage } = namespaces;

/** @type {(value: number, unit: number) => number} */
const roundUp = (value, unit) => Math.ceil(value / unit) * unit;

/**
 * @param {GPUBuffer} buffer
 * @param {number} offset
 * @param {number} size
 */
async function readMapped(buffer, offset, size) {
  await buffer.mapAsync(GPUMapMode.READ);
  const bytes = buffer.getMappedRange().slice(offset, offset + size);
  buffer.unmap();
  return bytes;
}

/**
 * What `copy` writes to a staging buffer. Its errors reject, and reach none of the test's scopes.
 * @param {string} method
 * @param {GPUDevice} device
 * @param {number} size
 * @param {(encoder: GPUCommandEncoder, staging: GPUBuffer) => void} copy
 */
async function readCopy(method, device, size, copy) {
  const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
  /** @type {GPUBuffer} */
  let staging;
  let scope;
  device.pushErrorScope('validation');
  try {
    staging = device.createBuffer({ label: method, size: roundUp(size, 4), usage });
    const encoder = device.createCommandEncoder({ label: method });
    copy(encoder, staging);
    device.queue.submit([encoder.finish()]);
  } finally {
    scope = device.popErrorScope();
  }
  try {
    const error = await scope;
    if (error) throw new Error(`${method}: ${error.message}`);
    return await readMapped(staging, 0, size);
  } finally {
    staging.destroy();
  }
}

/**
 * @param {GPUBuffer} buffer
 * @param {new (bytes: ArrayBuffer) => any} Type
 * @param {{ offset?: number, size?: number }} range
 */
async function readBuffer(buffer, Type = Uint8Array, range = {}) {
  const device = unwrap.GPUBuffer(buffer)?.device.face;
  if (!device) throw new TypeError('readBuffer: the first argument is not a GPUBuffer.');
  const { offset = 0, size = buffer.size - offset } = range;
  if (
    ![offset, size].every((value) => Number.isInteger(value) && value >= 0) ||
    offset + size > buffer.size
  ) {
    throw new RangeError(
      `readBuffer: ${size} bytes at ${offset} are not within the buffer's ${buffer.size}.`,
    );
  }
  if (buffer.usage & GPUBufferUsage.MAP_READ) return new Type(await readMapped(buffer, offset, size));
  if (!(buffer.usage & GPUBufferUsage.COPY_SRC)) {
    throw new TypeError(
      `readBuffer: add GPUBufferUsage.COPY_SRC to the usage of the buffer '${buffer.label}'.`,
    );
  }
  const lead = offset % 4;
  const length = roundUp(lead + size, 4);
  const bytes = await readCopy('readBuffer', device, length, (encoder, staging) =>
    encoder.copyBufferToBuffer(buffer, offset - lead, staging, 0, length),
  );
  return new Type(length === size ? bytes : bytes.slice(lead, lead + size));
}

const UNSIGNED = { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array };
const SIGNED = { 8: Int8Array, 16: Int16Array, 32: Int32Array };

/**
 * A format's name says how its texels are laid out.
 * @param {GPUTextureFormat} format
 * @param {GPUTextureAspect} aspect
 */
function layoutOf(format, aspect) {
  if (/^(rgb9e5|rgb10a2|rg11b10)/.test(format)) return { Type: Uint32Array, channels: 1 };
  if (format === 'stencil8' || aspect === 'stencil-only') return { Type: Uint8Array, channels: 1 };
  const match = /^(r|rg|rgba|bgra|depth)(8|16|32)(.)/.exec(format);
  if (!match) throw new TypeError(`readTexture: the texels of ${format} cannot be read one by one.`);
  const bits = /** @type {8 | 16 | 32} */ (Number(match[2]));
  const float = match[3] === 'f';
  const Type = float && bits === 32 ? Float32Array : (match[3] === 's' ? SIGNED : UNSIGNED)[bits];
  return { Type, channels: match[1] === 'depth' ? 1 : match[1].length };
}

/** @param {number} bits */
function fromHalf(bits) {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  const special = fraction ? Number.NaN : Number.POSITIVE_INFINITY;
  const size =
    exponent === 31 ? special : exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14;
  return bits >> 15 ? -size : size;
}

/**
 * A blank picture could pass a test, or become its golden file.
 * @param {{ isNull: boolean } | undefined} device
 * @param {string} method
 */
function refuseNull(device, method) {
  if (!device?.isNull) return;
  const problem = `${method}: the device is of backend=null, which only validates, so its textures hold nothing`;
  throw new Error(withFix(problem, 'run this test on another back end'));
}

/** @typedef {{ mipLevel?: number, layer?: number, aspect?: GPUTextureAspect }} Subresource */

/**
 * @param {GPUTexture} texture
 * @param {Subresource} subresource
 */
async function readTexels(texture, { mipLevel = 0, layer = 0, aspect = 'all' }) {
  const device = unwrap.GPUTexture(texture)?.device.face;
  if (!device) throw new TypeError('readTexture: the first argument is not a GPUTexture.');
  if (!(texture.usage & GPUTextureUsage.COPY_SRC)) {
    throw new TypeError(
      `readTexture: add GPUTextureUsage.COPY_SRC to the usage of the texture '${texture.label}'.`,
    );
  }
  const { format } = texture;
  const { Type, channels } = layoutOf(format, aspect);
  const [width, height] = [texture.width, texture.height].map((side) => Math.max(side >> mipLevel, 1));
  const rowBytes = width * channels * Type.BYTES_PER_ELEMENT;
  const bytesPerRow = roundUp(rowBytes, 256);
  const source = { texture, mipLevel, aspect, origin: [0, 0, layer] };
  const padded = await readCopy('readTexture', device, bytesPerRow * height, (encoder, buffer) =>
    encoder.copyTextureToBuffer(source, { buffer, bytesPerRow }, [width, height]),
  );
  const bytes = new Uint8Array(rowBytes * height);
  for (let y = 0; y < height; y++) bytes.set(new Uint8Array(padded, y * bytesPerRow, rowBytes), y * rowBytes);
  return { width, height, format, data: new Type(bytes.buffer) };
}

/**
 * @param {GPUTexture} texture
 * @param {Subresource} subresource
 */
async function readTexture(texture, subresource = {}) {
  refuseNull(unwrap.GPUTexture(texture)?.device, 'readTexture');
  const texels = await readTexels(texture, subresource);
  return texels.format.endsWith('16float')
    ? { ...texels, data: Float32Array.from(texels.data, fromHalf) }
    : texels;
}

/**
 * Closes `image` and gives its pixels in sRGB, without blocking.
 * @param {import('../image/image.js').Image} image
 */
async function toImageData(image) {
  const ready = await consume(image, () => image.edit(editOf(image, { encoding: rgba8('srgb') })));
  return new ImageData(takePixels(ready, {}), ready.width, ready.height);
}

/** @param {unknown} source @param {string} method */
async function readPicture(source, method) {
  refuseNull(deviceOf(source), method);
  return unlessFaulted(source, toImageData(snapshot(source, method)));
}

/** @param {unknown} source */
const readCanvas = (source) => readPicture(source, 'readCanvas');

/**
 * A canvas, an image, or a texture of a canvas's formats.
 * @param {any} source
 * @param {string} method
 */
async function readImage(source, method) {
  if (!unwrap.GPUTexture(source)) return readPicture(source, method);
  refuseNull(unwrap.GPUTexture(source)?.device, method);
  const format = source.format.replace('-srgb', '');
  if (!['rgba8unorm', 'bgra8unorm', 'rgba16float'].includes(format)) {
    throw new TypeError(`${method}: a texture of ${source.format} is not an image. Use readTexture().`);
  }
  const { data, width, height } = await readTexels(source, {});
  return toImageData(copyImage(data, width, height, { ...rgba8('srgb'), format }));
}

module.exports = { readBuffer, readCanvas, readImage, readTexture, toImageData };
