'use strict';
// Every argument of the commands that render passes and bundle encoders share reaches the draw.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readTexture } = require('../../testing.js');
const { bufferWith, deviceFor, errorFrom, submit } = require('../helpers.js');

const format = 'r32uint';

// Vertex n is a point in pixel n of a 4×2 target's first row. Its value is the sum of all its inputs.
const SHADER = `
  struct Extra { first: u32, second: u32 }
  var<immediate> extra: Extra;
  @group(0) @binding(0) var<uniform> bound: u32;
  struct Point { @builtin(position) at: vec4f, @location(0) @interpolate(flat) value: u32 }
  @vertex fn vertex(@builtin(vertex_index) n: u32, @location(0) ones: u32, @location(1) tens: u32) -> Point {
    return Point(vec4f(f32(n) / 2 - 0.75, 0.5, 0, 1), ones + tens);
  }
  @fragment fn fragment(point: Point) -> @location(0) u32 {
    return point.value + bound + extra.first + 2 * extra.second;
  }`;

async function scene(t, kind) {
  const device = await deviceFor(t);
  const module = device.createShaderModule({ code: SHADER });
  const layout = device.createBindGroupLayout({
    entries: [{ binding: 0, visibility: GPUShaderStage.FRAGMENT, buffer: { hasDynamicOffset: true } }],
  });
  const buffers = ['vertex', 'instance'].map((stepMode, shaderLocation) => ({
    arrayStride: 4,
    stepMode,
    attributes: [{ shaderLocation, offset: 0, format: 'uint32' }],
  }));
  const pipeline = device.createRenderPipeline({
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout], immediateSize: 8 }),
    vertex: { module, buffers },
    fragment: { module, targets: [{ format }] },
    primitive: { topology: 'point-list' },
  });
  const { INDEX, INDIRECT, UNIFORM, VERTEX } = GPUBufferUsage;
  const bufferOf = (...words) =>
    bufferWith(device, Uint32Array.from(words), INDEX | INDIRECT | UNIFORM | VERTEX);
  const resource = { buffer: bufferOf(...Array(64).fill(0), 100), size: 4 };
  const group = device.createBindGroup({ layout, entries: [{ binding: 0, resource }] });
  const [ones, tens, indices] = [bufferOf(1, 2, 3, 4, 5), bufferOf(10, 20), bufferOf(3, 1, 2, 0)];
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const view = device.createTexture({ size: [4, 2], format, usage });

  const render = (draw) =>
    submit(device, (encoder) => {
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
      });
      const drawing = kind === 'a pass' ? pass : device.createRenderBundleEncoder({ colorFormats: [format] });
      drawing.setPipeline(pipeline);
      drawing.setBindGroup(0, group, [0]);
      drawing.setImmediates(0, new Uint32Array(2));
      drawing.setVertexBuffer(0, ones);
      drawing.setVertexBuffer(1, tens);
      drawing.setIndexBuffer(indices, 'uint32');
      draw(drawing);
      if (drawing !== pass) pass.executeBundles([drawing.finish()]);
      pass.end();
    });
  const assertDraws = async (draw, top, bottom = [0, 0, 0, 0]) => {
    render(draw);
    assert.deepEqual([...(await readTexture(view)).data], [...top, ...bottom], String(draw));
  };
  const assertRefuses = async (draw, message) =>
    assert.match((await errorFrom(device, () => render(draw)))?.message ?? 'no error', message);
  return { assertDraws, assertRefuses, bufferOf, group, indices, ones };
}

for (const kind of ['a pass', 'a bundle']) {
  test(`draws in ${kind} start at the vertex, index, instance and offset that they are given`, async (t) => {
    const { assertDraws, bufferOf } = await scene(t, kind);
    await assertDraws((it) => it.draw(2, 1, 1, 1), [0, 22, 23, 0]);
    await assertDraws((it) => it.drawIndexed(2, 1, 1, 1, 1), [0, 0, 23, 24]);
    await assertDraws((it) => it.drawIndexed(2, 1, 0, -1), [11, 0, 13, 0]);
    await assertDraws((it) => it.drawIndirect(bufferOf(0, 3, 1, 1, 0), 4), [0, 12, 13, 14]);
    await assertDraws((it) => it.drawIndexedIndirect(bufferOf(0, 1, 1, 2, 1, 0), 4), [0, 0, 0, 14]);
  });

  test(`buffers in ${kind} are bound from their offset, and for their size`, async (t) => {
    const { assertDraws, assertRefuses, indices, ones } = await scene(t, kind);
    const drawRanges = (vertexBytes, indexBytes) => (it) => {
      it.setVertexBuffer(0, ones, 4, vertexBytes);
      it.setIndexBuffer(indices, 'uint32', 4, indexBytes);
      it.draw(1);
      it.drawIndexed(2);
    };
    await assertDraws(drawRanges(12, 8), [12, 13, 14, 0]);
    await assertRefuses(drawRanges(12, 4), /indexCount 2 is beyond the 1 index/);
    await assertRefuses(drawRanges(0, 8), /vertexCount 1 needs 4 bytes .* and 0 bytes/);
  });

  test(`immediates and dynamic offsets in ${kind} hold from one draw to the next`, async (t) => {
    const { assertDraws, group } = await scene(t, kind);
    const draw = (it) => {
      it.setImmediates(0, Uint32Array.of(1000));
      it.draw(1, 1, 0);
      it.setImmediates(4, Uint32Array.of(0, 10_000), 1);
      it.draw(1, 1, 1);
      it.setBindGroup(0, group, [256]);
      it.draw(1, 1, 2);
    };
    await assertDraws(draw, [1011, 21_012, 21_113, 0]);
  });

  test(`null unbinds a bind group or a vertex buffer in ${kind}`, async (t) => {
    const { assertRefuses } = await scene(t, kind);
    const drawAfter = (method, index) => (it) => {
      it[method](index, null);
      it.draw(1);
    };
    await assertRefuses(drawAfter('setBindGroup', 0), /no bind group is set at index 0/);
    await assertRefuses(drawAfter('setVertexBuffer', 1), /no vertex buffer is set at slot 1/);
  });
}

test('the viewport moves what is drawn, and the scissor rectangle keeps its own part of it', async (t) => {
  const { assertDraws } = await scene(t, 'a pass');
  const draw = (pass) => {
    pass.draw(4);
    pass.setViewport(1, 1, 4, 2, 0, 1);
    pass.setScissorRect(2, 1, 1, 1);
    pass.draw(3, 1, 0, 1);
  };
  await assertDraws(draw, [11, 12, 13, 14], [0, 0, 22, 0]);
});

test('a viewport with no width or no height covers nothing', async (t) => {
  const device = await deviceFor(t);
  const module = device.createShaderModule({
    code: `@vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
        return vec4f(f32(i & 1) * 4 - 1, f32(i & 2) * 2 - 1, 0, 1);
      }
      @fragment fn fragment(@builtin(position) at: vec4f) -> @location(0) u32 { return 1 + u32(at.x); }`,
  });
  const fragment = { module, targets: [{ format }] };
  const pipeline = device.createRenderPipeline({ layout: 'auto', vertex: { module }, fragment });
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const view = device.createTexture({ size: [4, 1], format, usage });
  submit(device, (encoder) => {
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    pass.setPipeline(pipeline);
    for (const [x, width, height] of [
      [0.5, 0, 1],
      [1, 2, 0],
      [3, 1, 1],
    ]) {
      pass.setViewport(x, 0, width, height, 0, 1);
      pass.draw(3);
    }
    pass.end();
  });
  assert.deepEqual([...(await readTexture(view)).data], [0, 0, 0, 4]);
});
