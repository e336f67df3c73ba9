'use strict';
// Control flow as deep as a driver can take: it gives the right result, or an error that names the limit.
// `NAVIGATOR_GPU_SEED` gives other generated programs, and `NAVIGATOR_GPU_PROGRAMS` more of them.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { program } = require('./control-flow.js');
const { main, words } = require('./run.js');
const { STAGES, STARTS, computeIn } = require('./stages.js');

const FIRST_SEED = Number(process.env.NAVIGATOR_GPU_SEED ?? 0);
const PROGRAMS = Number(process.env.NAVIGATOR_GPU_PROGRAMS ?? 3);

const nest = (depth, open, inner) =>
  `${Array.from({ length: depth }, (_, level) => open(level)).join('\n')} ${inner} ${'}'.repeat(depth)}`;

const UNROLLED = {
  'a break': 'for (var i = 0u; i < 32; i++) { if x == out[2] + 777 { break; } x += 2; }',
  'a return': 'for (var i = 0u; i < 32; i++) { if x == out[2] + 777 { return; } x += 2; }',
  'a clamped bound': 'for (var i = 0u; i < min(out[2] + 99, 32); i++) { x += 2; }',
};

for (const [exit, loop] of Object.entries(UNROLLED)) {
  test(`a short loop with ${exit} runs within 70 branches`, async (t) => {
    const body = nest(70, (level) => `if out[1] != ${level + 1} { out[3]++;`, `${loop} out[0] = x;`);
    assert.deepEqual(await words(await deviceFor(t), main(`var x = out[1]; ${body}`), 4), [64, 0, 0, 70]);
  });
}

test('a switch in a loop runs with a break and any number of returns', async (t) => {
  const returns = Array.from(
    { length: 100 },
    (_, at) => `if out[1] == ${at + 1} { out[2] = ${at}; return; }`,
  );
  const cases = `case 5 { if out[2] == 1 { return; } } default { if out[3] == 1 { out[2]++; break; } ${returns.join(' ')} out[0]++; }`;
  const body = `for (var i = 0u; i < out[1] + 2; i++) { switch out[1] { ${cases} } }`;
  assert.deepEqual(await words(await deviceFor(t), main(body), 1), [2]);
});

test('loops nested as deep as the driver can run give their result, and deeper ones fail the pipeline', async (t) => {
  const device = await deviceFor(t);
  const most = device.adapterInfo.description.startsWith('llvmpipe') ? 80 : Infinity;
  for (const depth of [80, 81]) {
    const turns = (level) => (level === 0 || level === depth - 1 ? 2 : 1);
    const open = (level) => `for (var i = 0u; i < out[1] + ${turns(level)}; i++) {`;
    const result = words(device, main(nest(depth, open, 'out[0]++;')), 1);
    if (depth <= most) assert.deepEqual(await result, [4]);
    else await assert.rejects(result, { name: 'GPUPipelineError', message: /loops nest 81 deep.* 80/ });
  }
});

for (let seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
  const stage = STAGES[seed % STAGES.length];

  test(`the deepest form of ${stage} program ${seed} that is accepted agrees with its model`, async (t) => {
    const device = await deviceFor(t);
    for (let layers = 90; ; layers--) {
      const { wgsl, model } = program(seed, layers, stage);
      const result = await computeIn(stage, device, wgsl).catch((error) => {
        assert.match(error.message, /nest \d+ deep/);
      });
      const expected = Array.from({ length: STARTS }, (_, start) => model(start));
      if (result) return assert.deepEqual(result, expected, `with ${layers} layers`);
    }
  });
}
