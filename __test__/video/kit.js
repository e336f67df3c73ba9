'use strict';
// Frames for the tests, and each way of seeing what one shows.

const assert = require('node:assert/strict');
const { readCanvas, readTexture } = require('../../testing.js');
const { read, submit } = require('../helpers.js');

const { COPY_DST, COPY_SRC, RENDER_ATTACHMENT } = GPUTextureUsage;
const DESTINATION = COPY_DST | COPY_SRC | RENDER_ATTACHMENT;

const LOAD = `
  @group(0) @binding(0) var frame: texture_external;
  @group(0) @binding(1) var<storage, read_write> colors: array<vec4f>;
  @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
    colors[id.y * textureDimensions(frame).x + id.x] = textureLoad(frame, id.xy);
  }`;

const pipelines = new WeakMap();

/** The commands that load each texel of an external texture, and the buffer that they fill. */
function loading(device, texture, width, height) {
  if (!pipelines.has(device)) {
    const compute = { module: device.createShaderModule({ code: LOAD }) };
    pipelines.set(device, device.createComputePipeline({ layout: 'auto', compute }));
  }
  const pipeline = pipelines.get(device);
  const buffer = device.createBuffer({
    size: 16 * width * height,
    usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC,
  });
  const entries = [texture, buffer].map((resource, binding) => ({ binding, resource }));
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  const record = (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(width, height);
    pass.end();
  };
  return {
    record,
    values: async () => Array.from(await read(device, buffer, Float32Array), (value) => value * 255),
  };
}

/** Channels from 0 to 255, neither rounded nor clamped. */
function imported(device, frame, colorSpace) {
  const texture = device.importExternalTexture({ source: frame, colorSpace });
  const { record, values } = loading(device, texture, frame.displayWidth, frame.displayHeight);
  submit(device, record);
  return values();
}

async function copied(device, frame, { format = 'rgba8unorm', ...destination } = {}) {
  const size = [frame.displayWidth ?? frame.width, frame.displayHeight ?? frame.height];
  const texture = device.createTexture({ size, format, usage: DESTINATION });
  device.queue.copyExternalImageToTexture({ source: frame }, { texture, ...destination }, size);
  return [...(await readTexture(texture)).data];
}

/** Each gives the displayed pixels as sRGB, in channels from 0 to 255. */
const WAYS = {
  importExternalTexture: async (device, frame) =>
    (await imported(device, frame)).map((value) => Math.min(Math.max(value, 0), 255)),
  copyExternalImageToTexture: copied,
  createImageBitmap: async (_, frame) => [...(await readCanvas(await createImageBitmap(frame))).data],
};

function assertNear(actual, expected, tolerance, what = '') {
  assert.equal(actual.length, expected.length, what);
  const at = actual.findIndex((value, index) => !(Math.abs(value - expected[index]) <= tolerance));
  assert.equal(
    at,
    -1,
    `${what}: channel ${at % 4} of pixel ${at >> 2} is ${actual[at]}, and not ${expected[at]}`,
  );
}

async function assertShows(device, frame, expected, tolerance = 0.51) {
  for (const [way, see] of Object.entries(WAYS))
    assertNear(await see(device, frame), expected, tolerance, way);
}

/** A frame of RGBA whose red channels are `rows`. */
function redFrame(rows, init) {
  const size = { codedWidth: rows[0].length, codedHeight: rows.length };
  return new VideoFrame(Uint8Array.from(reds(rows)), { format: 'RGBA', ...size, timestamp: 0, ...init });
}

const reds = (rows) => rows.flat().flatMap((red) => [red, 0, 0, 255]);

module.exports = { DESTINATION, WAYS, assertNear, assertShows, copied, imported, loading, redFrame, reds };
