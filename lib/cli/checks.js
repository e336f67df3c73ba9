'use strict';
// The small jobs with which `navigator-gpu doctor` proves that a device works.

const { namespaces } = require('../generated/faces.js');
const { OffscreenCanvas } = require('../web/canvas/offscreen-canvas.js');
const { readBuffer, readCanvas } = require('../testing/read.js');

/** @type {(what: string, actual: ArrayLike<number>, expected: number[]) => void} */
function expect(what, actual, expected) {
  const got = Array.from(actual).join(', ');
  if (got !== expected.join(', ')) throw new Error(`${what} came out as ${got}, not ${expected.join(', ')}`);
}

/** @param {GPUDevice} device */
async function compute(device) {
  const code = `
    @group(0) @binding(0) var<storage, read_write> squares: array<u32>;
    @compute @workgroup_size(8) fn main(@builtin(local_invocation_index) i: u32) { squares[i] = i * i; }`;
  const module = device.createShaderModule({ code });
  const pipeline = await device.createComputePipelineAsync({ layout: 'auto', compute: { module } });
  const { COPY_SRC, STORAGE } = namespaces.GPUBufferUsage;
  const buffer = device.createBuffer({ size: 32, usage: STORAGE | COPY_SRC });
  const entries = [{ binding: 0, resource: { buffer } }];
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(1);
  pass.end();
  device.queue.submit([encoder.finish()]);
  expect('the squares', await readBuffer(buffer, Uint32Array), [0, 1, 4, 9, 16, 25, 36, 49]);
  return 'a shader computed 8 squares';
}

/** @param {GPUDevice} device */
async function render(device) {
  const code = `
    @vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
      return vec4f(array(vec2f(0, -3), vec2f(0, 3), vec2f(-3, 0))[i], 0, 1);
    }
    @fragment fn fragment() -> @location(0) vec4f { return vec4f(1, 0, 0, 1); }`;
  const format = 'bgra8unorm';
  const module = device.createShaderModule({ code });
  const pipeline = await device.createRenderPipelineAsync({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });
  const canvas = new OffscreenCanvas(2, 1);
  const context = /** @type {GPUCanvasContext} */ (canvas.getContext('webgpu'));
  context.configure({ device, format });
  const encoder = device.createCommandEncoder();
  const view = context.getCurrentTexture().createView();
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view, clearValue: [0, 0, 1, 1], loadOp: 'clear', storeOp: 'store' }],
  });
  pass.setPipeline(pipeline);
  pass.draw(3);
  pass.end();
  device.queue.submit([encoder.finish()]);
  expect('the two pixels', (await readCanvas(canvas)).data, [255, 0, 0, 255, 0, 0, 255, 255]);
  return 'a red triangle was drawn on blue';
}

module.exports = { compute, render };
