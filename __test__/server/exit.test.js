'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { STRESS, inChild, start } = require('./kit.js');

test('an idle device with listeners and a pending `lost` lets the process exit', async () => {
  const result = await inChild(async (kit) => {
    globalThis.device = await kit.newDevice();
    device.addEventListener('uncapturederror', () => process.exit(3));
    device.lost.then(() => process.exit(4));
    await kit.assertWorks(device);
    return 'idle';
  });
  assert.equal(result, 'idle');
});

test('a lone mapAsync keeps the process alive until it settles', async () => {
  const result = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const record = kit.workload(device);
    kit.submit(device, (encoder) => record(encoder, 4000));
    const buffer = kit.readback(device);
    await buffer.mapAsync(GPUMapMode.READ);
    return buffer.mapState;
  });
  assert.equal(result, 'mapped');
});

test('work that nothing waits for does not keep the process alive', async () => {
  const result = await inChild(async (kit) => {
    kit.occupy(await kit.newDevice());
    return 'submitted';
  });
  assert.equal(result, 'submitted');
});

test('nor do the writes, submissions and abandoned mappings that are queued behind it', async () => {
  const result = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const buffer = device.createBuffer({ size: 8 * kit.MiB, usage: GPUBufferUsage.COPY_DST });
    kit.occupy(device);
    device.queue.writeBuffer(buffer, 1024, new Uint8Array(5 * kit.MiB));
    device.queue.submit([]);
    for (let i = 0; i < 20; i++) device.queue.writeBuffer(buffer, 64 * i, new Uint8Array(4));
    device.queue.submit([]);
    const readback = kit.readback(device);
    const mapping = readback.mapAsync(GPUMapMode.READ);
    await kit.sleep(10);
    readback.unmap();
    return mapping.catch((error) => error.name);
  });
  assert.equal(result, 'AbortError');
});

test('nor does a picture of a canvas, unless a promise waits for its pixels', async () => {
  for (const isAwaited of [false, true]) {
    const type = await inChild(async (kit, isAwaited) => {
      const device = await kit.newDevice();
      const canvas = new OffscreenCanvas(4, 4);
      const context = canvas.getContext('webgpu');
      context.configure({ device, format: 'rgba8unorm' });
      context.getCurrentTexture();
      const record = kit.workload(device);
      kit.submit(device, (encoder) => record(encoder, ...(isAwaited ? [4000] : [65535, 16384])));
      if (isAwaited) return (await canvas.convertToBlob()).type;
      globalThis.bitmap = await createImageBitmap(canvas);
      return bitmap.constructor.name;
    }, isAwaited);
    assert.equal(type, isAwaited ? 'image/png' : 'ImageBitmap');
  }
});

test('a device answers while submissions wait behind a long one', async () => {
  const message = await inChild(async (kit) => {
    const device = await kit.newDevice();
    const record = kit.workload(device);
    const layout = device.createBindGroupLayout({ entries: [{ binding: 0, visibility: 4, sampler: {} }] });
    const sampler = device.createSampler();
    kit.occupy(device);
    await kit.sleep(100);
    device.createBindGroup({ layout, entries: [{ binding: 0, resource: sampler }] });
    for (let i = 0; i < 50; i++) kit.submit(device, (encoder) => record(encoder, 1));
    const error = await kit.errorFrom(device, () =>
      device.createBuffer({ label: 'late', size: 4, usage: 0 }),
    );
    return error.message;
  });
  assert.match(message, /GPUBuffer "late"/);
});

test("an error in a script's last line is printed before the process exits", async () => {
  const { status, stderr } = await start(async (kit) => {
    (await kit.newDevice()).createBuffer({ label: 'last', size: 4, usage: 0 });
  }).ended;
  assert.equal(status, 0);
  assert.match(stderr, /Uncaptured GPUValidationError: GPUDevice.createBuffer: .*GPUBuffer "last"/s);
});

async function endDuring(kit, { ending, activity, delay }) {
  const activities = {
    'finding adapters': async (kit) => void kit.newDevice(),
    'GPU work': async (kit) => {
      const device = await kit.newDevice();
      kit.occupy(device);
      device.queue.onSubmittedWorkDone();
    },
    'a compile': async (kit) => {
      const device = await kit.newDevice();
      device.createComputePipelineAsync(kit.pipelineDescriptor(device, kit.shader(300)));
      const record = kit.workload(device, kit.shader(300));
      kit.submit(device, (encoder) => record(encoder, 1));
    },
  };
  const [what, where] = activity.split(' in ');
  if (where) await kit.resultOf(kit.inWorker(activities[what]));
  else await activities[what](kit);
  setInterval(() => {}, 1000);
  await kit.sleep(delay);
  if (ending === 'process.exit()') process.exit(7);
  if (ending === 'SIGTERM') process.kill(process.pid, 'SIGTERM');
  else throw new Error('on purpose');
}

const ENDINGS = {
  'process.exit()': { status: 7, signal: null },
  'an uncaught exception': { status: 1, signal: null },
  SIGTERM: { status: null, signal: 'SIGTERM' },
};

for (const activity of [
  'finding adapters',
  'GPU work',
  'a compile',
  'GPU work in a worker',
  'a compile in a worker',
]) {
  for (const [ending, expected] of Object.entries(ENDINGS)) {
    // A signal runs none of the process's code, so there is no race to hunt for.
    const rounds = (ending === 'SIGTERM' ? 2 : 4) * STRESS;
    test(`${ending} during ${activity} ends the process with its own status`, async () => {
      for (let round = 0; round < rounds; round++) {
        const delay = Math.round((120 * round ** 2) / rounds ** 2) + 2;
        const { status, signal, stderr } = await start(endDuring, { ending, activity, delay }).ended;
        assert.deepEqual({ status, signal }, expected, `${signal ?? status} after ${delay} ms\n${stderr}`);
        if (status === 1) assert.match(stderr, /Error: on purpose/);
      }
    });
  }
}

test("process.exit() is safe during a driver's first compile, when only a worker has used the GPU", async () => {
  // LLVM adds exit handlers in the first milliseconds of that compile.
  for (let round = 0; round < 24 * STRESS; round++) {
    const input = { ending: 'process.exit()', activity: 'GPU work in a worker', delay: 1 + (round % 8) };
    const { status, signal } = await start(endDuring, input).ended;
    assert.deepEqual({ status, signal }, ENDINGS[input.ending], `after ${input.delay} ms`);
  }
});
