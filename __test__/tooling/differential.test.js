const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');

const root = join(__dirname, '../..');
const load = (name) => import(`../../scripts/differential/${name}.mjs`);
const stepsOf = (...codes) => codes.map((code) => ({ code, traits: [] }));
const codesOf = (steps) => steps.map(({ code }) => code);
const outcome = (more) => ({ failures: [], results: {}, ...more });

/** Runs statements on one device, as a worker does. */
async function runnerFor(t, requiredFeatures = []) {
  const [{ execute }, { SharedDevice }] = await Promise.all([load('execute'), load('shared-device')]);
  const shared = new SharedDevice(await deviceFor(t, { requiredFeatures }));
  return async (statements) => {
    shared.device.pushErrorScope('internal');
    const outcome = await execute(shared, statements);
    const refusal = await shared.device.popErrorScope();
    if (refusal) outcome.failures.push({ kind: 'internal', message: refusal.message });
    return outcome;
  };
}

test('a seed gives one program, whatever was generated before', async () => {
  const [{ generate }, { PROFILES }] = await Promise.all([load('programs/index'), load('profiles')]);
  const text = (seed) => codesOf(generate(seed, PROFILES.swiftshader).steps).join('\n');
  const seeds = Array.from({ length: 60 }, (_, index) => 70 * index + (index % 20));
  const forwards = seeds.map(text);
  assert.deepEqual(seeds.toReversed().map(text).reverse(), forwards);
  assert.equal(new Set(forwards).size, seeds.length);
});

test('programs without a planted mistake are valid, and read bytes back', async (t) => {
  const { generate } = await load('programs/index');
  const profile = { features: ['indirect-first-instance'], seedsPerPalette: 100, seedsPerKernel: 10 };
  const run = await runnerFor(t, profile.features);
  for (let seed = 0; seed < 20; seed++) {
    const { steps, mistake } = generate(seed, profile);
    if (mistake) continue;
    const { failures, results } = await run(codesOf(steps));
    // The one valid thing that a back end refuses: see the known differences in docs/conformance.md.
    const others = failures.filter(
      ({ message }) => !message.includes('on D3D12, arrayLength() cannot measure'),
    );
    assert.deepEqual(others, [], `seed ${seed}`);
    assert.ok(Object.keys(results).length > 0, `seed ${seed}`);
  }
});

test('an error and an exception are each put down to their step, every time', async (t) => {
  const run = await runnerFor(t);
  const program = [
    'const buffer1 = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_SRC });',
    "device.createShaderModule({ code: 'nonsense' });",
    'buffer1.getMappedRange();',
  ];
  for (let round = 0; round < 2; round++) {
    const { failures } = await run(program);
    assert.deepEqual(
      failures.map(({ step, kind }) => `${step} ${kind}`),
      ['1 error', '2 exception'],
    );
  }
});

test('every sample of a depth texture that cannot be copied is read back', async (t) => {
  const run = await runnerFor(t);
  const { failures, results } = await run([
    "const texture = device.createTexture({ format: 'depth24plus', size: [9, 2], sampleCount: 4, usage: 20 });",
    "const depthStencilAttachment = { view: texture, depthLoadOp: 'clear', depthClearValue: 0.25, depthStoreOp: 'store' };",
    'const encoder = device.createCommandEncoder();',
    'encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment }).end();',
    'device.queue.submit([encoder.finish()]);',
    "reader.load('depth', { texture, mipLevel: 0, aspect: 'depth-only' }, [9, 2, 1], 'f32');",
  ]);
  assert.deepEqual(failures, []);
  assert.deepEqual(new Uint32Array(results.depth.buffer), new Uint32Array(9 * 2 * 4 * 4).fill(256));
});

test('outcomes differ by a byte, a failing step or a crash, and not by a message', async () => {
  const { compare, digest } = await load('compare');
  const failing = (step, message) => outcome({ failures: [{ step, kind: 'error', message }] });
  const holding = (...bytes) => outcome({ results: { buffer1: Uint8Array.from(bytes) } });
  for (const [ours, dawn, kind] of [
    [holding(1, 2), holding(1, 2), undefined],
    [holding(1, 2), holding(1, 3), 'bytes'],
    [failing(0, 'our words'), failing(0, 'its words'), undefined],
    [failing(0, ''), failing(1, ''), 'failure'],
    [outcome(), failing(1, ''), 'failure'],
    [outcome({ crash: 'SIGSEGV' }), outcome(), 'crash'],
  ]) {
    assert.equal(compare(stepsOf('a();', 'b();'), ours, dawn)?.kind, kind);
    assert.equal(digest(ours) === digest(dawn), kind === undefined);
  }
});

test('shrinking keeps the step that matters and what that needs, and takes a simpler step', async () => {
  const { shrink } = await load('shrink');
  const steps = stepsOf(
    'const buffer1 = a();',
    'const buffer2 = b(buffer1);',
    'const buffer3 = c();',
    'd(buffer3);',
  );
  steps.push({
    code: 'fault(buffer2, 99);',
    traits: [],
    simpler: () => stepsOf('fine();', 'fault(buffer2);'),
  });
  const smallest = await shrink(steps, async (rest) => rest.some(({ code }) => code.startsWith('fault')), 60);
  assert.deepEqual(codesOf(smallest), [
    'const buffer1 = a();',
    'const buffer2 = b(buffer1);',
    'fault(buffer2);',
  ]);
});

test('programs that differ for one reason are one finding, and another reason is another', async () => {
  const { Findings } = await load('findings');
  const program = (...traits) => traits.map((trait) => ({ code: `${trait}();`, traits: [trait] }));
  const difference = { kind: 'bytes', summary: 'bytes differ', detail: '', shared: 0 };
  const differ = async (steps) =>
    codesOf(steps).some((code) => /copy|discard/.test(code)) ? difference : undefined;
  const findings = new Findings(60);
  for (const [seed, steps] of [
    program('draw', 'copy'),
    program('copy', 'map'),
    program('discard', 'draw'),
  ].entries()) {
    await findings.add(seed, steps, difference, differ);
  }
  assert.deepEqual(
    findings.groups.map(({ seeds, traits }) => [seeds, traits]),
    [
      [[0, 1], ['copy']],
      [[2], ['discard']],
    ],
  );
});

test("the program that stands in for a discarded slice gives the specification's bytes", async (t) => {
  const { explanationsFor } = await load('explained');
  const run = await runnerFor(t);
  const pass = (storeOp) =>
    `{ view: texture1.createView({}), depthSlice: 0, loadOp: 'load', storeOp: '${storeOp}' }`;
  const program = (storeOp) =>
    stepsOf(
      "const texture1 = device.createTexture({ format: 'r8uint', dimension: '3d', size: [1, 1, 2], usage: 19 });",
      'device.queue.writeTexture({ texture: texture1 }, Uint8Array.of(5, 6), { bytesPerRow: 1, rowsPerImage: 1 }, [1, 1, 2]);',
      'const encoder2 = device.createCommandEncoder();',
      `const pass3 = encoder2.beginRenderPass({ colorAttachments: [${pass(storeOp)}] });`,
      'pass3.end();',
      'device.queue.submit([encoder2.finish()]);',
      "reader.copy('slices', { texture: texture1 }, [1, 1, 2], 1, 1);",
    );
  assert.deepEqual(explanationsFor(program('store'), 'lavapipe'), []);
  const [{ avoid }] = explanationsFor(program('discard'), 'lavapipe');
  const avoided = codesOf(avoid(program('discard')));
  assert.doesNotMatch(avoided.join(), /discard/);
  assert.deepEqual((await run(avoided)).results.slices, Uint8Array.of(0, 6));
});

test('a printed program runs by itself', async () => {
  const { print } = await load('print');
  const steps = stepsOf(
    'const buffer1 = device.createBuffer({ size: 8, usage: GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST });',
    'device.queue.writeBuffer(buffer1, 0, counts(1, 4, 0).fill(7));',
    "reader.buffer('buffer1', buffer1);",
  );
  const args = ['--import', 'navigator-gpu/register', '--input-type=module'];
  const { stdout } = spawnSync(process.execPath, args, {
    cwd: root,
    input: print(steps, [], 'Two\nlines'),
    encoding: 'utf8',
  });
  assert.equal(stdout, 'buffer1: 7 7 7 7 0 0 0 0\nerror: none\n');
});

test('the command refuses a bad option', () => {
  for (const [args, message] of [
    [['--count', 'many'], /^--count takes a whole number from 1/],
    [['--driver', 'metal'], /^There is no driver 'metal'/],
  ]) {
    const { status, stderr } = spawnSync(process.execPath, ['scripts/differential/main.mjs', ...args], {
      cwd: root,
      encoding: 'utf8',
    });
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});
