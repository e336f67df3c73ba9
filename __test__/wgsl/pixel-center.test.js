'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, read, submit } = require('../helpers.js');

// Depth is x / 8 + y / 16 in pixels, and the perspective divisor is 1.
const code = `
  struct Varying { @builtin(position) at: vec4f, @location(0) @interpolate(linear, sample) corner: vec2f }
  @vertex fn cover(@builtin(vertex_index) i: u32) -> Varying {
    let corner = vec2f(vec2(i & 1, i >> 1));
    return Varying(vec4(corner.x * 4 - 1, 1 - corner.y * 4, corner.x / 2 + corner.y / 4, 1), corner);
  }
  @group(0) @binding(0) var<storage, read_write> seen: array<vec4f>;
  fn note(at: vec4f, sample: u32) -> vec4f {
    seen[(u32(at.y) * 2 + u32(at.x)) * 4 + sample] = at;
    return vec4f();
  }
  @fragment fn by_index(@builtin(position) at: vec4f, @builtin(sample_index) sample: u32) -> @location(0) vec4f {
    return note(at, sample);
  }
  @fragment fn by_interpolation(given: Varying) -> @location(0) vec4f {
    // The four standard samples lie in four rows.
    return note(given.at, u32(fract(given.corner.y * 4) * 4));
  }`;

for (const entryPoint of ['by_index', 'by_interpolation']) {
  test(`each sample of a shader that runs ${entryPoint} has the position of its pixel's centre`, async (t) => {
    const [device, format] = [await deviceFor(t), 'rgba8unorm'];
    const module = device.createShaderModule({ code });
    const fragment = { module, entryPoint, targets: [{ format }] };
    const pipeline = device.createRenderPipeline({
      layout: 'auto',
      vertex: { module },
      fragment,
      multisample: { count: 4 },
    });
    const view = device.createTexture({
      size: [2, 2],
      format,
      usage: GPUTextureUsage.RENDER_ATTACHMENT,
      sampleCount: 4,
    });
    const resource = bufferWith(device, new Float32Array(64), GPUBufferUsage.STORAGE);
    submit(device, (encoder) => {
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
      });
      pass.setPipeline(pipeline);
      pass.setBindGroup(
        0,
        device.createBindGroup({
          layout: pipeline.getBindGroupLayout(0),
          entries: [{ binding: 0, resource }],
        }),
      );
      pass.draw(3);
      pass.end();
    });
    const expected = [0.5, 1.5].flatMap((y) =>
      [0.5, 1.5].flatMap((x) =>
        Array(4)
          .fill([x, y, x / 8 + y / 16, 1])
          .flat(),
      ),
    );
    const seen = await read(device, resource, Float32Array);
    // A sample's own depth is 0.04 from the centre's. SwiftShader's is 0.008 from it.
    const rounded = Array.from(seen, (value, at) =>
      Math.abs(value - expected[at]) < 0.01 ? expected[at] : value,
    );
    assert.deepEqual(rounded, expected);
  });
}
