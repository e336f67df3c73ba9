'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const COMPARE = {
  never: () => false,
  less: (a, b) => a < b,
  equal: (a, b) => a === b,
  'less-equal': (a, b) => a <= b,
  greater: (a, b) => a > b,
  'not-equal': (a, b) => a !== b,
  'greater-equal': (a, b) => a >= b,
  always: () => true,
};
const STORED = 0x35;
const REFERENCE = 0x153;

// A triangle that faces the front over the left pixel of two, and one that faces the back over the right.
const code = `
  @vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
    let corner = array(vec2f(0, -3), vec2f(0, 3), vec2f(-2, 0))[i % 3];
    return vec4f(corner * vec2f(select(1.0, -1.0, i >= 3), 1), 0.5, 1);
  }
  @fragment fn fragment() -> @location(0) vec4f { return vec4f(1); }`;

function pipelineOf(device, depthStencil, primitive) {
  const module = device.createShaderModule({ code });
  const fragment = { module, targets: [{ format: 'r8unorm' }] };
  return device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment,
    depthStencil,
    primitive,
  });
}

/** Which of the two faces are drawn, and the stencil values that they leave. */
async function draw(device, state, { stencilReadOnly = false, inBundle = false, cullMode } = {}) {
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const [color, stencil] = ['r8unorm', 'stencil8'].map((format) =>
    device.createTexture({ size: [2, 1], format, usage }),
  );
  const pipeline = pipelineOf(device, { format: 'stencil8', ...state }, { cullMode });
  const result = bufferWith(device, new Uint8Array(8));
  submit(device, (encoder) => {
    const clear = {
      view: stencil,
      stencilClearValue: STORED,
      stencilLoadOp: 'clear',
      stencilStoreOp: 'store',
    };
    encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment: clear }).end();
    const operations = stencilReadOnly ? {} : { stencilLoadOp: 'load', stencilStoreOp: 'store' };
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: color, loadOp: 'clear', storeOp: 'store' }],
      depthStencilAttachment: { view: stencil, stencilReadOnly, ...operations },
    });
    pass.setStencilReference(REFERENCE);
    const formats = { colorFormats: ['r8unorm'], depthStencilFormat: 'stencil8', stencilReadOnly };
    const commands = inBundle ? device.createRenderBundleEncoder(formats) : pass;
    commands.setPipeline(pipeline);
    commands.draw(6);
    if (inBundle) pass.executeBundles([commands.finish()]);
    pass.end();
    encoder.copyTextureToBuffer({ texture: color }, { buffer: result }, [2, 1]);
    encoder.copyTextureToBuffer({ texture: stencil }, { buffer: result, offset: 4 }, [2, 1]);
  });
  const bytes = [...(await read(device, result, Uint8Array))];
  return { drawn: bytes.slice(0, 2).map(Boolean), stencil: bytes.slice(4, 6) };
}

for (const [stencilReadMask, stencilWriteMask] of [
  [0, 0],
  [0x100, 0],
  [0, 0xff00],
  [0, 0x0f],
  [0x1f0, 0],
]) {
  test(`each face is tested and written with masks ${stencilReadMask} and ${stencilWriteMask}`, async (t) => {
    const device = await deviceFor(t);
    const names = Object.keys(COMPARE);
    for (const [index, front] of names.entries()) {
      const compares = [front, names[(index + 1) % names.length]];
      const [stencilFront, stencilBack] = compares.map((compare) => ({
        compare,
        passOp: 'replace',
        failOp: 'invert',
      }));
      const mask = stencilReadMask & 0xff;
      const drawn = compares.map((compare) => COMPARE[compare](REFERENCE & mask, STORED & mask));
      const written = (value) => ((value & stencilWriteMask) | (STORED & ~stencilWriteMask)) & 0xff;
      assert.deepEqual(
        await draw(device, { stencilFront, stencilBack, stencilReadMask, stencilWriteMask }),
        { drawn, stencil: drawn.map((passed) => written(passed ? REFERENCE : ~STORED)) },
        compares.join(' and '),
      );
    }
  });
}

test('with both masks 0, a pipeline fits a read-only pass and bundle, and still tests', async (t) => {
  const device = await deviceFor(t);
  const state = {
    stencilFront: { compare: 'not-equal', failOp: 'zero' },
    stencilBack: { compare: 'equal', passOp: 'zero' },
    stencilReadMask: 0,
    stencilWriteMask: 0,
  };
  for (const inBundle of [false, true]) {
    const result = await draw(device, state, { stencilReadOnly: true, inBundle });
    assert.deepEqual(result, { drawn: [false, true], stencil: [STORED, STORED] });
  }
});

test('a test that has no use for the reference never writes it', async (t) => {
  const device = await deviceFor(t);
  const [keeps, inverts, fails] = [{}, { passOp: 'invert' }, { compare: 'never' }];
  for (const [stencilFront, stencilBack, options, drawn, stencil] of [
    [keeps, inverts, {}, [true, true], [STORED, STORED ^ 0xff]],
    [{ ...fails, failOp: 'zero' }, keeps, {}, [false, true], [0, STORED]],
    [fails, keeps, { stencilReadOnly: true }, [false, true], [STORED, STORED]],
    [keeps, inverts, { stencilReadOnly: true, cullMode: 'back' }, [true, false], [STORED, STORED]],
  ]) {
    assert.deepEqual(await draw(device, { stencilFront, stencilBack }, options), { drawn, stencil });
  }
});

test('a write mask counts as writing even if its low 8 bits are 0', async (t) => {
  const device = await deviceFor(t);
  const state = { format: 'stencil8', stencilFront: { passOp: 'zero' }, stencilWriteMask: 0x100 };
  const formats = { colorFormats: ['r8unorm'], depthStencilFormat: 'stencil8', stencilReadOnly: true };
  const bundle = device.createRenderBundleEncoder(formats);
  bundle.setPipeline(pipelineOf(device, state));
  assert.ok((await errorFrom(device, () => bundle.finish())) instanceof GPUValidationError);
});

test('a format with no stencil takes no stencil state, whatever the masks are', async (t) => {
  const device = await deviceFor(t);
  const state = { format: 'depth32float', depthWriteEnabled: false, stencilReadMask: 0, stencilWriteMask: 0 };
  assert.equal(await errorFrom(device, () => pipelineOf(device, state)), null);
  const error = await errorFrom(device, () =>
    pipelineOf(device, { ...state, stencilBack: { compare: 'equal' } }),
  );
  assert.ok(error instanceof GPUValidationError);
  assert.match(error.message, /'depth32float' has no stencil aspect/);
});
