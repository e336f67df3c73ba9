'use strict';
// `navigator-gpu doctor --thorough`. These run a few of its checks; self-test.card.test.js runs them all.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { anonymous } = require('../../lib/cli/doctor-report.js');
const { doctor, reportOf, thorough } = require('./kit.js');

test('a check of each subject passes, with progress and the facts for a bug', async () => {
  const args = thorough('textures in use', 'draws: direct', 'packed bytes', 'attributes and stride');
  const { code, ok, checks, failed, stderr, thorough: facts } = await reportOf(args);
  assert.deepEqual([failed, code, ok], [{}, 0, true]);
  assert.deepEqual(
    checks.slice(2).map(({ name, detail }) => [name, detail]),
    [
      ['copies/zeroing: textures in use', '53248 values'],
      ['rendering/draws: direct', '384 values'],
      ['wgsl/packing: packed bytes', '192 values'],
      ['limits/stages: vertex attributes and stride', '1 value'],
    ],
  );
  assert.match(stderr, /^\[3\/4\] wgsl\/packing: packed bytes$/m);
  assert.ok(facts.features.includes('core-features-and-limits'));
  assert.ok(facts.limits.maxTextureDimension2D >= 8192);
  assert.match(checks[0].detail, /^loaded from <package>.native$/);
});

test('a crash and a wrong byte are reported, and the checks after them run', async () => {
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(require.resolve('./faulty.js'))}` };
  const { code, stdout } = await doctor(thorough('mapAsync', 'depth and stencil', 'packed bytes'), env);
  assert.match(
    stdout,
    /FAILED copies\/buffers: mapAsync\n +the process crashed, with .*last words in ~ and <package>/s,
  );
  const [, expected, actual] = /depth16unorm: expected (\d+), got (\d+) at index 3 \(1 of 240 wrong\)/.exec(
    stdout,
  );
  assert.equal(expected ^ actual, 1);
  assert.match(stdout, /3 passed, 2 failed/);
  assert.equal(code, 1);
});

test('a check that outlasts the time limit is reported, and the next one runs', async () => {
  const { code, failed } = await reportOf([...thorough('wgsl/integers'), '--timeout=0.001']);
  const late = 'no answer within 0.001 s';
  assert.deepEqual([code, failed], [1, { 'wgsl/integers: u32': late, 'wgsl/integers: i32': late }]);
});

test("the report has the user's name in no path", (t) => {
  const before = process.env.USER;
  t.after(() =>
    before === undefined ? delete process.env.USER : Object.assign(process.env, { USER: before }),
  );
  process.env.USER = 'ada';
  const { advice } = anonymous({
    advice: ['/mnt/ada/icd.json', 'D:\\Ada\\x', 'an adapter of the Ada generation'],
  });
  assert.deepEqual(advice, ['/mnt/<user>/icd.json', 'D:\\<user>\\x', 'an adapter of the Ada generation']);
});

test('options that cannot be followed are usage errors', async () => {
  for (const [args, message] of [
    [['--only=wgsl'], /--only needs --thorough/],
    [['--thorough', '--timeout=soon'], /--timeout is 'soon'/],
    [thorough('voodoo'), /--only is 'voodoo', which is in no check's name/],
  ]) {
    const { code, stderr } = await doctor(args);
    assert.match(stderr, message);
    assert.equal(code, 2);
  }
});
