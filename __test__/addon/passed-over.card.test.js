'use strict';
// A card whose driver reports no conformance version.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { standIn } = require('../card.js');
const { reportOf } = require('../cli/kit.js');
const { inChild, start } = require('../server/kit.js');

const CARD = { ...standIn('discrete', 'nonconformant'), NAVIGATOR_GPU_ADAPTER: '' };

/** What kind of adapter a process gets, twice and then in a worker, and what it prints. */
async function request(input, env) {
  const subject = async ({ api, assertWorks, inWorker, resultOf }, { flags, options }) => {
    await api.create(flags).requestAdapter(options);
    const again = async ({ api }, { flags, options }) =>
      Boolean(await api.create(flags).requestAdapter(options));
    await resultOf(inWorker(again, { flags, options }));
    const adapter = await api.create(flags).requestAdapter(options);
    if (!adapter) return 'none';
    await assertWorks(await adapter.requestDevice());
    return adapter.info.isFallbackAdapter ? 'software' : 'card';
  };
  const { stdout, stderr } = await start(subject, input, { env: { ...CARD, ...env } }).ended;
  assert.notEqual(stdout, '', stderr);
  return { taken: JSON.parse(stdout).result, warnings: stderr.split('navigator-gpu: ').slice(1) };
}

const WHY =
  /llvmpipe in disguise is passed over: .*no conformance version.*NAVIGATOR_GPU_ALLOW_NONCONFORMANT=1/;

test('software is taken in its place, and the process says once which card and why', async () => {
  const { taken, warnings } = await request({});
  assert.deepEqual([taken, warnings.length], ['software', 1]);
  assert.match(warnings[0], /^work runs on the CPU, with SwiftShader/);
  assert.match(warnings[0], WHY);
});

test('nothing is said when software is asked for', async () => {
  for (const input of [{ options: { forceFallbackAdapter: true } }, { flags: ['adapter=swiftshader'] }])
    assert.deepEqual(await request(input), { taken: 'software', warnings: [] });
});

test('the variable or the flag takes it, and the flag comes first', async () => {
  const allowed = { NAVIGATOR_GPU_ALLOW_NONCONFORMANT: '1' };
  assert.deepEqual(await request({}, allowed), { taken: 'card', warnings: [] });
  assert.deepEqual(await request({ flags: ['allow-nonconformant', 'require-hardware'] }), {
    taken: 'card',
    warnings: [],
  });
  assert.equal((await request({ flags: ['allow-nonconformant=0'] }, allowed)).taken, 'software');
});

test('with software refused there is no adapter, and one warning', async () => {
  const { taken, warnings } = await request({}, { NAVIGATOR_GPU_REQUIRE_HARDWARE: '1' });
  assert.deepEqual([taken, warnings.length], ['none', 1]);
  assert.match(warnings[0], /software is refused by NAVIGATOR_GPU_REQUIRE_HARDWARE/);
  assert.match(warnings[0], WHY);
});

test('doctor lists it with the reason, and fails only if software is refused', async () => {
  const { code, passedOver, advice } = await reportOf([], CARD);
  assert.deepEqual([code, passedOver.map(({ name }) => name), advice], [0, ['llvmpipe in disguise'], []]);
  assert.match(passedOver[0].reason, /no conformance version/);
  assert.equal((await reportOf([], { ...CARD, NAVIGATOR_GPU_REQUIRE_HARDWARE: '1' })).code, 1);
});

test('the self-test ends by saying that it has not tested the card', async () => {
  const { advice } = await reportOf(['--thorough', '--only', 'floats: f32'], CARD);
  assert.match(
    advice.at(-1),
    /^These checks ran on SwiftShader.*, and not on llvmpipe in disguise\. To take it/,
  );
});

test('it is numbered after the other adapters, whether or not it is allowed', async () => {
  const subject = async ({ api }) => (await api.listAdapters()).map(({ flag, bundled }) => [flag, bundled]);
  assert.deepEqual(await inChild(subject, null, { env: CARD }), [['adapter=#0', true]]);
  const env = { ...CARD, NAVIGATOR_GPU_ALLOW_NONCONFORMANT: '1' };
  assert.deepEqual(await inChild(subject, null, { env }), [
    ['adapter=#0', true],
    ['adapter=#1', false],
  ]);
  assert.equal((await request({ flags: ['adapter=#1'] }, env)).taken, 'card');
});
