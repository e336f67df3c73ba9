'use strict';
// Runs `fn compute(start: u32) -> u32` in any stage, for the starts 0 to 7.

const { bufferWith, read, submit } = require('../helpers.js');
const { OUT, words } = require('./run.js');

const STARTS = 8;
const INPUT = '@group(0) @binding(1) var<uniform> unit: u32; fn one() -> u32 { return unit; }';
const TOUCH = `${OUT} fn touch(x: u32) { out[${STARTS}] = x; }`;

const POINTS = (value) => `
  struct Point { @builtin(position) at: vec4f, @location(0) @interpolate(flat) value: u32 }
  @vertex fn vertex(@builtin(vertex_index) i: u32) -> Point {
    return Point(vec4((f32(i) + 0.5) / ${STARTS / 2} - 1, 0, 0, 1), ${value});
  }`;
const PIXELS = (value) => `@fragment fn fragment(point: Point) -> @location(0) u32 { return ${value}; }`;

async function draw(device, code, entries) {
  const module = device.createShaderModule({ code });
  const format = 'r32uint';
  const pipeline = await device.createRenderPipelineAsync({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
    primitive: { topology: 'point-list' },
  });
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [STARTS, 1], format, usage });
  const buffer = bufferWith(device, new Uint32Array(STARTS));
  submit(device, (encoder) => {
    const attachment = { view: texture.createView(), loadOp: 'clear', storeOp: 'store' };
    const pass = encoder.beginRenderPass({ colorAttachments: [attachment] });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.draw(STARTS);
    pass.end();
    encoder.copyTextureToBuffer({ texture }, { buffer }, [STARTS, 1]);
  });
  return [...(await read(device, buffer))];
}

/** `code` may call `one()`, which the driver cannot see through, and `touch(x)`, which it cannot drop. */
function computeIn(stage, device, code) {
  const unit = { binding: 1, resource: bufferWith(device, Uint32Array.of(1), GPUBufferUsage.UNIFORM) };
  const out = {
    binding: 0,
    resource: bufferWith(device, new Uint32Array(STARTS + 1), GPUBufferUsage.STORAGE),
  };
  const call = (start) => `compute(${start} * one())`;
  if (stage === 'vertex') {
    const entryPoints = POINTS(call('i')) + PIXELS('point.value');
    return draw(device, `${INPUT} fn touch(x: u32) {} ${code} ${entryPoints}`, [unit]);
  }
  const touching = `${INPUT} ${TOUCH} ${code}`;
  if (stage === 'fragment') {
    const main = `fn touched(x: u32) -> u32 { touch(x); return x; }`;
    return draw(device, `${touching} ${main} ${POINTS('i')} ${PIXELS(`touched(${call('point.value')})`)}`, [
      out,
      unit,
    ]);
  }
  const main = `@compute @workgroup_size(${STARTS})
    fn main(@builtin(local_invocation_index) i: u32) { out[i] = ${call('i')}; }`;
  return words(device, `${touching} ${main}`, STARTS + 1, { resources: [unit.resource] }).then((all) =>
    all.slice(0, STARTS),
  );
}

module.exports = { STAGES: ['compute', 'fragment', 'vertex'], STARTS, computeIn };
