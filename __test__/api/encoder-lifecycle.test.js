'use strict';
// Each mistake raises exactly one error, at the call that the specification names.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, read } = require('../helpers.js');

const SHADER = `
  @vertex fn vertex() -> @builtin(position) vec4f { return vec4f(0); }
  @fragment fn fragment() -> @location(0) vec4f { return vec4f(0); }`;

/** An encoder that clears a buffer, so that it shows whether its commands ran. */
async function scene(t) {
  const device = await deviceFor(t);
  const errors = [];
  const witness = bufferWith(device, Uint32Array.of(7));
  const encoder = device.createCommandEncoder({ label: 'frame' });
  encoder.clearBuffer(witness);
  const view = device.createTexture({
    size: [1],
    format: 'r8unorm',
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
  });
  const module = device.createShaderModule({ code: SHADER });
  const fragment = { module, targets: [{ format: 'r8unorm' }] };
  return {
    device,
    encoder,
    pipeline: device.createRenderPipeline({ layout: 'auto', vertex: { module }, fragment }),
    renderPass: (more) =>
      encoder.beginRenderPass({
        label: 'main',
        colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
        ...more,
      }),
    /** Calls `action`, which must raise one validation error that matches. Errors elsewhere fail the test. */
    raises(pattern, action) {
      device.pushErrorScope('validation');
      const result = action();
      errors.push([pattern, device.popErrorScope()]);
      return result;
    },
    async expectRan(ran) {
      for (const [pattern, pending] of errors) {
        const error = await pending;
        assert.ok(error instanceof GPUValidationError, `${pattern} is raised`);
        assert.match(error.message, pattern);
      }
      assert.deepEqual([...(await read(device, witness))], [ran ? 0 : 7]);
    },
  };
}

/** The encoder is invalid: `finish()` says why, and its command buffer cannot be submitted. */
function expectInvalid(s, pattern) {
  const commands = s.raises(pattern, () => s.encoder.finish({ label: 'result' }));
  s.raises(/^GPUQueue.submit: commandBuffers\[0\]: GPUCommandBuffer "result" is invalid/, () =>
    s.device.queue.submit([commands]),
  );
  return s.expectRan(false);
}

const PASSES = {
  compute: (s, more) => s.encoder.beginComputePass({ label: 'main', ...more }),
  render: (s, more) => s.renderPass(more),
};

function nestDebugGroups(encoder) {
  encoder.pushDebugGroup('outer');
  encoder.pushDebugGroup('inner');
  encoder.insertDebugMarker('here');
  encoder.popDebugGroup();
  encoder.popDebugGroup();
}

for (const [kind, begin] of Object.entries(PASSES)) {
  test(`ending a ${kind} pass twice fails at the second end(), and leaves the encoder valid`, async (t) => {
    const s = await scene(t);
    const pass = begin(s);
    pass.end();
    s.raises(/^GPU\w+PassEncoder.end: GPU\w+ "main" has already ended/, () => pass.end());
    s.raises(/PassEncoder.insertDebugMarker: .* has already ended/, () => pass.insertDebugMarker('late'));
    s.raises(/^GPU\w+.setImmediates: .* has already ended/, () => pass.setImmediates(0, new Uint32Array(1)));
    s.raises(/^GPU\w+.setBindGroup: .* has already ended/, () =>
      pass.setBindGroup(0, null, new Uint32Array(), 0, 0),
    );
    s.device.queue.submit([s.encoder.finish()]);
    await s.expectRan(true);
  });

  test(`debug groups nest in a ${kind} pass, apart from those of its encoder`, async (t) => {
    const s = await scene(t);
    s.encoder.pushDebugGroup('around');
    const pass = begin(s);
    nestDebugGroups(pass);
    pass.end();
    s.encoder.popDebugGroup();
    s.device.queue.submit([s.encoder.finish()]);
    await s.expectRan(true);
  });

  test(`a ${kind} pass whose descriptor is wrong fails at finish(), and not before`, async (t) => {
    const s = await scene(t);
    const querySet = s.device.createQuerySet({ type: 'occlusion', count: 1 });
    begin(s, { timestampWrites: { querySet, endOfPassWriteIndex: 0 } }).end();
    await expectInvalid(s, /timestampWrites.*"frame".*raised by GPUCommandEncoder.finish/s);
  });

  test(`a ${kind} pass begun with an invalid object fails at finish(), and not before`, async (t) => {
    const s = await scene(t);
    const querySet = s.raises(/^GPUDevice.createQuerySet: /, () =>
      s.device.createQuerySet({ label: 'huge', type: 'occlusion', count: 5000 }),
    );
    begin(s, { timestampWrites: { querySet, endOfPassWriteIndex: 0 } }).end();
    await expectInvalid(s, /GPUQuerySet "huge" is invalid.*"main".*raised by GPUCommandEncoder.finish/s);
  });

  test(`a ${kind} pass begun after finish() fails at once, and so does its end()`, async (t) => {
    const s = await scene(t);
    const commands = s.encoder.finish();
    const pass = s.raises(/^GPUCommandEncoder.begin\w+Pass: .*"frame" has already finished/, () => begin(s));
    s.raises(/PassEncoder.end: .*"main" .* was begun after its encoder had finished/, () => pass.end());
    s.device.queue.submit([commands]);
    await s.expectRan(true);
  });

  test(`a debug group left open in a ${kind} pass fails at finish()`, async (t) => {
    const s = await scene(t);
    const pass = begin(s);
    pass.pushDebugGroup('open');
    pass.end();
    await expectInvalid(
      s,
      /pushDebugGroup\("open"\) has no matching pop.*"main".*"frame".*raised by GPUCommandEncoder.finish/s,
    );
  });

  test(`a ${kind} pass that is not ended fails at finish()`, async (t) => {
    const s = await scene(t);
    begin(s);
    await expectInvalid(s, /PassEncoder "main" has not been ended/);
  });
}

test('an occlusion query left open fails at finish()', async (t) => {
  const s = await scene(t);
  const pass = s.renderPass({ occlusionQuerySet: s.device.createQuerySet({ type: 'occlusion', count: 4 }) });
  pass.beginOcclusionQuery(3);
  pass.end();
  await expectInvalid(s, /occlusion query 3 has not been ended/);
});

/** Two draws of the pass's own, and two from a bundle that runs twice. */
function drawFour(s, maxDrawCount) {
  const bundler = s.device.createRenderBundleEncoder({ colorFormats: ['r8unorm'] });
  bundler.setPipeline(s.pipeline);
  bundler.draw(3);
  const bundle = bundler.finish();
  const pass = s.renderPass({ maxDrawCount });
  pass.setPipeline(s.pipeline);
  pass.draw(3);
  pass.draw(3);
  pass.executeBundles([bundle, bundle]);
  pass.end();
}

test("maxDrawCount counts bundles' draws", async (t) => {
  const s = await scene(t);
  drawFour(s, 3);
  await expectInvalid(s, /4 draws exceed its maxDrawCount of 3/);
});

test('exactly maxDrawCount draws are valid', async (t) => {
  const s = await scene(t);
  drawFour(s, 4);
  s.device.queue.submit([s.encoder.finish()]);
  await s.expectRan(true);
});

test('maxDrawCount counts every kind of draw', async (t) => {
  const s = await scene(t);
  const buffer = s.device.createBuffer({ size: 20, usage: GPUBufferUsage.INDEX | GPUBufferUsage.INDIRECT });
  const pass = s.renderPass({ maxDrawCount: 3 });
  pass.setPipeline(s.pipeline);
  pass.setIndexBuffer(buffer, 'uint16');
  pass.draw(3);
  pass.drawIndexed(3);
  pass.drawIndirect(buffer, 0);
  pass.drawIndexedIndirect(buffer, 0);
  pass.end();
  await expectInvalid(s, /4 draws exceed its maxDrawCount of 3/);
});

test("a bundle encoder's debug groups must balance, and it finishes once", async (t) => {
  const s = await scene(t);
  const [nested, open, closed] = [0, 1, 2].map(() =>
    s.device.createRenderBundleEncoder({ colorFormats: ['r8unorm'] }),
  );
  nestDebugGroups(nested);
  open.pushDebugGroup('open');
  closed.popDebugGroup();
  const bundle = nested.finish();
  s.raises(/^GPURenderBundleEncoder.finish: .*has already finished/, () => nested.finish());
  s.raises(/^GPURenderBundleEncoder.finish: .*has no matching pop/, () => open.finish());
  s.raises(/no debug group is open.*raised by GPURenderBundleEncoder.finish/s, () => closed.finish());
  const pass = s.renderPass();
  pass.executeBundles([bundle]);
  pass.end();
  s.device.queue.submit([s.encoder.finish()]);
  await s.expectRan(true);
});

test('a debug group left open in the encoder fails at finish()', async (t) => {
  const s = await scene(t);
  s.encoder.pushDebugGroup('open');
  await expectInvalid(s, /pushDebugGroup\("open"\) has no matching pop.*"frame"/s);
});

test('a second finish() fails and gives an invalid command buffer, and the first stays valid', async (t) => {
  const s = await scene(t);
  const first = s.encoder.finish();
  await expectInvalid(s, /^GPUCommandEncoder.finish: GPUCommandEncoder "frame" has already finished/);
  s.device.queue.submit([first]);
  await s.expectRan(true);
});

test('a command buffer submitted twice fails the second time, by the label that finish() gave it', async (t) => {
  const s = await scene(t);
  const commands = s.encoder.finish({ label: 'once' });
  assert.equal(commands.label, 'once');
  s.device.queue.submit([commands]);
  s.raises(/GPUCommandBuffer "once" has already been submitted/, () => s.device.queue.submit([commands]));
  await s.expectRan(true);
});

test('a command buffer listed twice in one submit() does not run, then or later', async (t) => {
  const s = await scene(t);
  const commands = s.encoder.finish();
  s.raises(/listed twice/, () => s.device.queue.submit([commands, commands]));
  s.raises(/used up by an earlier submit/, () => s.device.queue.submit([commands]));
  await s.expectRan(false);
});

test('an ended pass does not reach the pass that came after it', async (t) => {
  const s = await scene(t);
  const first = s.encoder.beginComputePass();
  first.end();
  const second = s.encoder.beginComputePass();
  s.raises(/already ended/, () => first.pushDebugGroup('stray'));
  second.end();
  s.device.queue.submit([s.encoder.finish()]);
  await s.expectRan(true);
});
