'use strict';
// Compiling and running small shaders, for the WGSL tests.

const assert = require('node:assert/strict');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

/** The buffer that `words` returns. */
const OUT = '@group(0) @binding(0) var<storage, read_write> out: array<u32>;';

/** A compute shader of one invocation. */
const main = (body, declarations = '') =>
  `${declarations}\n${OUT}\n@compute @workgroup_size(1) fn main() {\n${body}\n}`;

/** As `deviceFor`, with every feature of the adapter. */
async function deviceWithAllFeatures(t) {
  const { features } = await navigator.gpu.requestAdapter();
  return deviceFor(t, { requiredFeatures: [...features] });
}

/** The messages for `code`, which must have raised a validation error exactly if one of them is an error. */
async function messagesFor(device, code) {
  let module;
  const error = await errorFrom(device, () => {
    module = device.createShaderModule({ code });
  });
  const { messages } = await module.getCompilationInfo();
  const failed = messages.some(({ type }) => type === 'error');
  assert.equal(error !== null, failed);
  return messages;
}

async function assertAccepted(device, code) {
  const texts = (await messagesFor(device, code)).map(({ message }) => message);
  assert.deepEqual(texts, [], code);
}

async function assertRejected(device, code, pattern) {
  const [first] = await messagesFor(device, code);
  assert.equal(first?.type, 'error', code.slice(0, 500));
  assert.match(first.message, pattern);
}

function pipelineFor(device, code, constants) {
  const module = device.createShaderModule({ code });
  return device.createComputePipelineAsync({ layout: 'auto', compute: { module, constants } });
}

/** Submits one dispatch, with `resources` at the first bindings of group 0. */
function dispatch(device, pipeline, resources, groups = [1]) {
  const entries = resources.map((resource, binding) => ({ binding, resource }));
  submit(device, (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(...groups);
    pass.end();
  });
}

/** Runs `code`, and gives the first `count` words at binding 0. `resources` take the next bindings. */
async function words(device, code, count, { constants, resources = [], groups = [1] } = {}) {
  const pipeline = await pipelineFor(device, code, constants);
  const out = bufferWith(device, new Uint32Array(Math.max(count, 4)), GPUBufferUsage.STORAGE);
  dispatch(device, pipeline, [out, ...resources], groups);
  return [...(await read(device, out))].slice(0, count);
}

/** Draws a triangle to two columns of `r32uint`. Gives the first row, and a word of binding 0 for each pixel. */
async function drawn(device, module, rows) {
  const format = 'r32uint';
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [2, rows], format, usage });
  const out = bufferWith(device, new Uint32Array(2 * rows), GPUBufferUsage.STORAGE);
  const pixels = bufferWith(device, new Uint32Array(2));
  submit(device, (encoder) => {
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: texture.createView(), loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    const entries = [{ binding: 0, resource: out }];
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.draw(3);
    pass.end();
    encoder.copyTextureToBuffer({ texture }, { buffer: pixels }, [2, 1]);
  });
  return { out: [...(await read(device, out))], pixels: [...(await read(device, pixels))] };
}

module.exports = {
  OUT,
  assertAccepted,
  assertRejected,
  deviceWithAllFeatures,
  dispatch,
  drawn,
  main,
  messagesFor,
  pipelineFor,
  words,
};
