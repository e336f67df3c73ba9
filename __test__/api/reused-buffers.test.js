'use strict';
// A small buffer that is destroyed gives its memory to the next of its size and usage.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, read, submit } = require('../helpers.js');

const { COPY_DST, COPY_SRC, MAP_READ, STORAGE, UNIFORM, VERTEX } = GPUBufferUsage;
const USAGE = STORAGE | VERTEX | COPY_SRC | COPY_DST;

/** Leaves memory full of 9s to the next buffer of four words. */
async function leaveDirty(device, usage = USAGE) {
  const buffer = device.createBuffer({ size: 16, usage, mappedAtCreation: true, label: 'earlier' });
  new Uint32Array(buffer.getMappedRange()).fill(9);
  buffer.unmap();
  await device.queue.onSubmittedWorkDone();
  buffer.destroy();
}

function incrementer(device) {
  const code = `@group(0) @binding(0) var<storage, read_write> words: vec4u;
    @compute @workgroup_size(1) fn main() { words += 1; }`;
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  return {
    bind: (buffer) =>
      device.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: [{ binding: 0, resource: buffer }],
      }),
    dispatch(encoder, group) {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(1);
      pass.end();
    },
  };
}

const texture = (device, usage) => device.createTexture({ size: [4], format: 'r32uint', usage });

function inRenderPass(device, encoder, record) {
  const view = texture(device, GPUTextureUsage.RENDER_ATTACHMENT);
  const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
  record(pass);
  pass.end();
}

test('a new buffer starts as zeros, whatever first uses it', async (t) => {
  const device = await deviceFor(t);
  const { bind, dispatch } = incrementer(device);
  const seven = bufferWith(device, Uint32Array.of(7));
  const throughTexture = (buffer) => (encoder) => {
    const between = { texture: texture(device, GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST) };
    encoder.copyBufferToTexture({ buffer }, between, [4]);
    encoder.copyTextureToBuffer(between, { buffer }, [4]);
  };
  const uses = [
    ['0,0,0,0', () => {}],
    ['0,7,0,0', (buffer) => device.queue.writeBuffer(buffer, 4, Uint32Array.of(7))],
    ['0,0,7,0', (buffer) => submit(device, (encoder) => encoder.copyBufferToBuffer(seven, 0, buffer, 8))],
    ['0,0,0,0', (buffer) => submit(device, (encoder) => encoder.clearBuffer(buffer, 4, 4))],
    ['1,1,1,1', (buffer) => submit(device, (encoder) => dispatch(encoder, bind(buffer)))],
    ['0,0,0,0', (buffer) => submit(device, throughTexture(buffer))],
  ];
  for (const [expected, use] of uses) {
    await leaveDirty(device);
    const buffer = device.createBuffer({ size: 16, usage: USAGE });
    use(buffer);
    assert.equal((await read(device, buffer)).join(), expected);
  }
});

test('a new buffer is mapped as zeros, at creation and later', async (t) => {
  const device = await deviceFor(t);
  await leaveDirty(device, MAP_READ);
  const later = device.createBuffer({ size: 16, usage: MAP_READ });
  await later.mapAsync(GPUMapMode.READ);
  assert.deepEqual([...new Uint32Array(later.getMappedRange())], [0, 0, 0, 0]);

  for (const size of [16, 2 ** 16, 2 ** 22 + 8, 2 ** 22 + 16]) {
    for (const mark of [1, 2]) {
      const buffer = device.createBuffer({ size, usage: UNIFORM | COPY_SRC, mappedAtCreation: true });
      const range = new Uint32Array(buffer.getMappedRange(0, mark === 1 ? size : 8));
      assert.equal(range.findIndex(Boolean), -1);
      range.fill(mark);
      buffer.unmap();
      const words = await read(device, buffer);
      assert.equal(
        words.findIndex((word, i) => word !== (mark === 1 || i < 2 ? mark : 0)),
        -1,
      );
      buffer.destroy();
    }
  }
});

test('nothing that had a destroyed buffer reaches the next', async (t) => {
  const device = await deviceFor(t);
  const { bind, dispatch } = incrementer(device);
  const finished = (record) => {
    const encoder = device.createCommandEncoder();
    record(encoder);
    const commands = encoder.finish();
    return () => device.queue.submit([commands]);
  };
  const later = (record) => () => submit(device, record);
  // Each is given the buffer before it is destroyed, and gives what to do afterwards.
  const holders = {
    'a write': (buffer) => () => device.queue.writeBuffer(buffer, 0, Uint32Array.of(1)),
    'a later command': (buffer) => later((encoder) => encoder.clearBuffer(buffer)),
    'a later bind group': (buffer) => later((encoder) => dispatch(encoder, bind(buffer))),
    'a bind group': (buffer, group = bind(buffer)) => later((encoder) => dispatch(encoder, group)),
    'a command buffer': (buffer) => finished((encoder) => dispatch(encoder, bind(buffer))),
    'a command buffer that is encoded': (buffer) =>
      finished((encoder) => {
        encoder.clearBuffer(buffer);
        inRenderPass(device, encoder, () => {});
      }),
    'an open encoder': (buffer, encoder = device.createCommandEncoder()) => {
      dispatch(encoder, bind(buffer));
      return () => device.queue.submit([encoder.finish()]);
    },
    'a bundle': (buffer, encoder = device.createRenderBundleEncoder({ colorFormats: ['r32uint'] })) => {
      encoder.setVertexBuffer(0, buffer);
      const bundle = encoder.finish();
      return later((outer) => inRenderPass(device, outer, (pass) => pass.executeBundles([bundle])));
    },
  };
  for (const [name, hold] of Object.entries(holders)) {
    const buffer = device.createBuffer({ size: 16, usage: USAGE, label: name });
    const use = hold(buffer);
    buffer.destroy();
    const next = device.createBuffer({ size: 16, usage: USAGE, label: 'next' });
    device.queue.writeBuffer(next, 0, Uint32Array.of(5, 6, 7, 8));
    buffer.destroy();
    const { message } = await errorFrom(device, use);
    assert.ok(message.includes(`GPUBuffer "${name}" has been destroyed`), message);
    submit(device, (encoder) => dispatch(encoder, bind(next)));
    assert.deepEqual([...(await read(device, next))], [6, 7, 8, 9], name);
  }
});

test("messages give a buffer's own label, and not an earlier one's", async (t) => {
  const device = await deviceFor(t);
  for (const [label, name] of [
    ['', '(16 bytes)'],
    ['own', '"own"'],
  ]) {
    await leaveDirty(device);
    const buffer = device.createBuffer({ size: 16, usage: USAGE, label });
    const overrun = () =>
      errorFrom(device, () => submit(device, (encoder) => encoder.clearBuffer(buffer, 0, 32)));
    const { message } = await overrun();
    assert.ok(message.includes(`GPUBuffer ${name}`) && !message.includes('earlier'), message);
    buffer.label = 'changed';
    assert.match((await overrun()).message, /GPUBuffer "changed"/);
  }
});

test('a buffer that is mapped at creation cannot be used until it is unmapped, though it can be bound', async (t) => {
  const device = await deviceFor(t);
  const { bind, dispatch } = incrementer(device);
  await leaveDirty(device);
  const buffer = device.createBuffer({ size: 16, usage: USAGE, mappedAtCreation: true });
  const group = bind(buffer);
  new Uint32Array(buffer.getMappedRange()).set([1, 2]);
  const uses = [
    (encoder) => dispatch(encoder, group),
    (encoder, pass = encoder.beginComputePass()) => {
      pass.setBindGroup(0, group);
      pass.end();
    },
    (encoder) => inRenderPass(device, encoder, (pass) => pass.setVertexBuffer(0, buffer)),
  ];
  for (const use of uses) {
    const { message } = await errorFrom(device, () => submit(device, use));
    assert.match(message, /^GPUQueue.submit: GPUBuffer \(16 bytes\) is mapped/);
  }
  buffer.unmap();
  for (const use of uses) submit(device, use);
  assert.deepEqual([...(await read(device, buffer))], [2, 3, 1, 1]);
});
