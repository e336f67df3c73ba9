'use strict';
// A mistake among many valid commands is found, whichever they are and wherever it stands.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { captureCallSites } = require('../../index.js');
const { deviceFor, errorFrom, submit } = require('../helpers.js');

const { INDEX, INDIRECT, STORAGE, VERTEX } = GPUBufferUsage;

async function deviceWithCallSites(t) {
  captureCallSites();
  return deviceFor(t).finally(() => captureCallSites(false));
}

/** Each kind of encoder: how to run one, some valid calls, and a mistake that wgpu finds and one that we do. */
function kinds(device) {
  const module = device.createShaderModule({
    code: `@compute @workgroup_size(1) fn count(@builtin(workgroup_index) index: u32) {}
      @vertex fn vertex() -> @builtin(position) vec4f { return vec4f(); }
      @fragment fn fragment() -> @location(0) vec4f { return vec4f(); }`,
  });
  const compute = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const targets = [{ format: 'rgba8unorm' }];
  const render = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets },
  });
  const buffer = device.createBuffer({
    size: 64,
    usage: INDEX | INDIRECT | VERTEX | GPUBufferUsage.COPY_DST,
  });
  const unfit = device.createBuffer({ size: 64, usage: STORAGE });
  const view = device.createTexture({
    size: [4, 4],
    format: 'rgba8unorm',
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
  });
  const occlusionQuerySet = device.createQuerySet({ type: 'occlusion', count: 1 });
  const bundleEncoder = () => device.createRenderBundleEncoder({ colorFormats: ['rgba8unorm'] });
  const bundle = bundleEncoder().finish();
  const inEncoder = (record) => {
    const encoder = device.createCommandEncoder();
    record(encoder);
    encoder.finish();
  };
  const inPass = (begin) => (record) =>
    inEncoder((encoder) => {
      const pass = begin(encoder);
      record(pass);
      pass.end();
    });
  const debug = [
    (e) => e.pushDebugGroup('shut'),
    (e) => e.insertDebugMarker('mark'),
    (e) => e.popDebugGroup(),
  ];
  const draws = [
    (e) => e.setPipeline(render),
    (e) => e.setIndexBuffer(buffer, 'uint16', 2),
    ...debug,
    (e) => e.drawIndexed(3),
  ];
  const drawMistakes = {
    setVertexBuffer: (e) => e.setVertexBuffer(0, buffer, 2),
    setIndexBuffer: (e) => e.setIndexBuffer(unfit, 'uint16'),
  };
  return {
    GPUCommandEncoder: {
      run: inEncoder,
      valid: [
        (e) => e.clearBuffer(buffer),
        (e) => e.beginComputePass().end(),
        ...debug,
        (e) => e.clearBuffer(buffer),
      ],
      mistakes: {
        clearBuffer: (e) => e.clearBuffer(buffer, 2),
        copyBufferToBuffer: (e) => e.copyBufferToBuffer(unfit, buffer),
      },
    },
    GPUComputePassEncoder: {
      run: inPass((encoder) => encoder.beginComputePass()),
      valid: [
        (e) => e.setPipeline(compute),
        (e) => e.dispatchWorkgroupsIndirect(buffer, 0),
        ...debug,
        (e) => e.dispatchWorkgroups(1),
      ],
      mistakes: {
        setBindGroup: (e) => e.setBindGroup(4, null),
        dispatchWorkgroupsIndirect: (e) => e.dispatchWorkgroupsIndirect(unfit, 0),
      },
    },
    GPURenderPassEncoder: {
      run: inPass((encoder) =>
        encoder.beginRenderPass({
          colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
          occlusionQuerySet,
        }),
      ),
      valid: [
        (e) => e.executeBundles([bundle, bundle, bundle]),
        (e) => e.executeBundles([]),
        (e) => e.beginOcclusionQuery(0),
        ...draws,
        (e) => e.endOcclusionQuery(),
      ],
      mistakes: drawMistakes,
    },
    GPURenderBundleEncoder: {
      run: (record) => {
        const encoder = bundleEncoder();
        record(encoder);
        encoder.finish();
      },
      valid: draws,
      mistakes: drawMistakes,
    },
  };
}

const INTERFACES = [
  'GPUCommandEncoder',
  'GPUComputePassEncoder',
  'GPURenderPassEncoder',
  'GPURenderBundleEncoder',
];

for (const name of INTERFACES) {
  for (const [setting, open] of [
    ['', deviceFor],
    [', and with call sites its stack', deviceWithCallSites],
  ]) {
    test(`a mistake in a ${name} has its method, its number and its debug group${setting}`, async (t) => {
      const device = await open(t);
      const { run, valid, mistakes } = kinds(device)[name];
      const push = valid.findIndex((call) => String(call).includes('pushDebugGroup'));
      assert.equal(await errorFrom(device, () => run((e) => valid.map((call) => call(e)))), null);
      for (const [method, mistake] of Object.entries(mistakes)) {
        for (let at = 0; at <= valid.length; at++) {
          const calls = valid.toSpliced(at, 0, mistake);
          const { message } = await errorFrom(device, () => run((e) => calls.map((call) => call(e))));
          const [first, place] = message.split('\n');
          assert.ok(first.startsWith(`${name}.${method}: `), message);
          assert.match(place, RegExp(`^  in ${method}\\(.*\\), command ${at + 1} of ${name}`), message);
          assert.equal(place.endsWith(', in debug group "shut"'), at > push && at <= push + 2, message);
          assert.match(message, /\n {2}raised by GPU(Command|RenderBundle)Encoder\.finish\(\)/);
          const frame = message.split('\n    at ')[1];
          if (setting) assert.match(frame, RegExp(`^(Object\\.)?${method} .*places\\.test\\.js`));
          else assert.equal(frame, undefined);
        }
      }
    });
  }

  test(`of two mistakes in a ${name}, the earlier is reported`, async (t) => {
    const device = await deviceFor(t);
    const { run, mistakes } = kinds(device)[name];
    const methods = Object.keys(mistakes);
    for (const order of [methods, methods.toReversed()]) {
      const { message } = await errorFrom(device, () =>
        run((e) => order.map((method) => mistakes[method](e))),
      );
      assert.ok(message.startsWith(`${name}.${order[0]}: `), message);
    }
  });
}

test("with call sites, a pass's descriptor has the stack of the call that began it", async (t) => {
  const device = await deviceWithCallSites(t);
  const beginBadly = (encoder) => encoder.beginRenderPass({ colorAttachments: [] });
  const { message } = await errorFrom(device, () => submit(device, (encoder) => beginBadly(encoder).end()));
  assert.match(message.split('\n    at ')[1], /^beginBadly /);
});

test('a message stays short, however long and many the labels are', async (t) => {
  const device = await deviceFor(t);
  const label = '\u{1b}é'.repeat(100_000);
  const { message } = await errorFrom(device, () =>
    submit(device, (encoder) => {
      for (let depth = 0; depth < 100; depth++) encoder.pushDebugGroup(label);
      const pass = encoder.beginComputePass({ label });
      for (let depth = 0; depth < 100; depth++) pass.pushDebugGroup(label);
      pass.dispatchWorkgroups(1);
      pass.end();
    }),
  );
  assert.ok(Buffer.byteLength(message) <= 16 << 10, `it has ${Buffer.byteLength(message)} bytes`);
  assert.ok(!message.includes('\u{1b}'));
  assert.match(message, /^GPUComputePassEncoder.dispatchWorkgroups: no pipeline is set\n/);
  assert.match(message, /\n {2}fix: call setPipeline\(\)/);
});
