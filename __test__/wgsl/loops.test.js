'use strict';
// The guards against endless loops: a loop that ends keeps every turn, even at the ends of its counter's type.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor } = require('../helpers.js');
const { OUT, words } = require('./run.js');

const MOST = 2 ** 32 - 1;
const MOST_TURNS = 100;

const TYPES = {
  u32: { wrap: (value) => value >>> 0, ends: [0, MOST] },
  i32: { wrap: (value) => value | 0, ends: [-(2 ** 31), 2 ** 31 - 1] },
};
const COMPARISONS = {
  '<': (i, bound) => i < bound,
  '<=': (i, bound) => i <= bound,
  '>': (i, bound) => i > bound,
  '>=': (i, bound) => i >= bound,
};

/** Each loop over `i` by the same three parts. `TURN` counts a turn. */
const FORMS = [
  (goes, update) => `for (; ${goes}; ${update}) { TURN }`,
  (goes, update) => `loop { if !(${goes}) { break; } TURN ${update}; }`,
  (goes, update) => `if ${goes} { loop { TURN continuing { ${update}; break if !(${goes}); } } }`,
];

/** Runs `loop` for each `[start, bound, step]`, and gives its turns and the last value of `i`. */
async function run(device, type, loop, cases, declared = 'var i = given.x;') {
  const code = `${OUT} @group(0) @binding(1) var<storage> cases: array<vec4<${type}>>;
    @compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) {
      let given = cases[id.x];
      var turns = 0u;
      ${declared} ${loop.replace('TURN', 'turns++;')}
      out[2 * id.x] = turns;
      out[2 * id.x + 1] = u32(i);
    }`;
  const data = Uint32Array.from(cases.flatMap(([start, bound, step = 0]) => [start, bound, step, 0]));
  const resources = [bufferWith(device, data, GPUBufferUsage.STORAGE)];
  return words(device, code, 2 * cases.length, { resources, groups: [cases.length] });
}

/** The turns and the last value, or nothing for a loop that is long or endless. */
function model(start, goes, next) {
  let [i, turns] = [start, 0];
  for (; goes(i); i = next(i)) if (++turns > MOST_TURNS) return undefined;
  return [turns, i >>> 0];
}

async function assertAgrees(device, type, loop, cases, modelOf, declared) {
  const ending = cases.filter((given) => modelOf(given));
  assert.ok(ending.length > 0);
  assert.deepEqual(await run(device, type, loop, ending, declared), ending.flatMap(modelOf), loop);
}

for (const [type, { wrap, ends }] of Object.entries(TYPES)) {
  const edges = [0, 1, 2, 7, 15, 16, 17, 40].flatMap((by) => [ends[0] + by, ends[1] - by]);
  const pairs = edges.flatMap((start) => edges.map((bound) => [start, bound]));

  for (const [index, [comparison, holds]] of Object.entries(COMPARISONS).entries()) {
    test(`an ${type} count by '${comparison}' keeps its turns at the ends of the type`, async (t) => {
      const device = await deviceFor(t);
      const sign = comparison.startsWith('<') ? 1 : -1;
      const modelOf = ([start, bound, step]) =>
        model(
          start,
          (i) => holds(i, bound),
          (i) => wrap(i + sign * step),
        );
      const steps = { 1: [1], 16: [16], '0x30000000': [0x30000000], 'given.z': [0, 1, 6, 16, 0x30000000] };
      for (const [at, [step, values]] of Object.entries(steps).entries()) {
        const form = FORMS[(at + index) % FORMS.length];
        const loop = form(`i ${comparison} given.y`, `i ${sign > 0 ? '+' : '-'}= ${step}`);
        const cases = values.flatMap((value) => pairs.map((pair) => [...pair, value]));
        await assertAgrees(device, type, loop, cases, modelOf);
      }
    });
  }

  test(`an ${type} that doubles or halves keeps its turns`, async (t) => {
    const device = await deviceFor(t);
    const values = [...edges, 0, 1, 100, 3 << 28, 3 << 29, (3 << 29) + 1, 3 << 30, -1, -5].map(wrap);
    const cases = values.flatMap((start) => values.map((bound) => [start, bound]));
    const by = (holds, next, start) => (given) => model(start ?? given[0], (i) => holds(i, given[1]), next);
    const doubling = by(COMPARISONS['<'], (i) => wrap(i * 2), 3);
    await assertAgrees(
      device,
      type,
      FORMS[0]('i < given.y', 'i *= 2'),
      cases,
      doubling,
      `var i = ${type}(3);`,
    );
    const dividing = by(COMPARISONS['>'], (i) => Math.trunc(i / 2));
    await assertAgrees(device, type, FORMS[0]('i > given.y', 'i /= 2'), cases, dividing);
    const shifting = by(COMPARISONS['>='], (i) => Math.floor(i / 2));
    await assertAgrees(device, type, FORMS[0]('i >= given.y', 'i >>= 1'), cases, shifting);
  });
}

test('a count that wraps around goes on to another exit, or to a bound that has moved', async (t) => {
  const device = await deviceFor(t);
  const cases = [[MOST - 31, MOST]];
  const breaking = 'for (; i < given.y; i += 16) { TURN if turns == 5 { break; } }';
  assert.deepEqual(await run(device, 'u32', breaking, cases), [5, 32]);
  const moving = 'var bound = given.y; for (; i < bound; i += 16) { TURN if turns == 5 { bound = 0; } }';
  assert.deepEqual(await run(device, 'u32', moving, cases), [5, 48]);
});

test('a count that would never end stops before it wraps around', async (t) => {
  const device = await deviceFor(t);
  const cases = [
    [MOST - 47, MOST, 16],
    [5, 9, 0],
  ];
  const loop = FORMS[0]('i < given.y', 'i += given.z');
  assert.deepEqual(await run(device, 'u32', loop, cases), [2, MOST - 15, 0, 5]);
});

test('invocations that leave a loop on different turns each keep what they had then', async (t) => {
  const device = await deviceFor(t);
  const primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];
  const resources = [bufferWith(device, Uint32Array.from(primes), GPUBufferUsage.STORAGE)];
  const sum = (count) => primes.slice(0, count).reduce((a, b) => a + b, 0);
  for (const [loop, expected] of [
    ['loop { h += primes[i]; i++; if i >= n { break; } }', sum],
    ['while true { h = primes[i]; i++; if i >= n { break; } }', (n) => primes[n - 1]],
    ['loop { h += primes[i]; continuing { i++; break if i >= n; } }', sum],
    ['loop { h = h * 2 + 1; i += 2; if i >= 2 * n { break; } }', (n) => 2 ** n - 1],
    ['while primes[i] < primes[n] { i++; } h = primes[i];', (n) => primes[n]],
    ['for (; i < primes[n]; i++) { h++; } h += primes[n];', (n) => 2 * primes[n]],
    ['for (i = n; i < primes[5]; i++) { h++; } h += primes[5];', (n) => 26 - n],
    ['for (; i * 3 < n * 3 && i < 99; i++) {} h = i * 3;', (n) => 3 * n],
  ]) {
    const code = `${OUT} @group(0) @binding(1) var<storage> primes: array<u32>;
      @compute @workgroup_size(8) fn main(@builtin(local_invocation_index) id: u32) {
        var h = 0u; var i = primes[0] - 2; let n = 5 + id;
        ${loop}
        out[id] = h;
      }`;
    const all = Array.from({ length: 8 }, (_, id) => expected(5 + id));
    assert.deepEqual(await words(device, code, 8, { resources }), all, loop);
  }
});

test('a constant count that moves away from its bound ends when it wraps around', async (t) => {
  const loop = 'for (; i > 33; i += 4) { TURN }';
  assert.deepEqual(await run(await deviceFor(t), 'u32', loop, [[0, 0]], `var i = ${MOST - 31}u;`), [8, 0]);
});

test('a loop whose turns are counted keeps them all, each time that it is entered', async (t) => {
  const collatz = 'while i > 1 { TURN if i % 2 == 0 { i /= 2; continue; } i = 3 * i + 1; }';
  const loop = `for (var again = 0; again < 3; again++) { i = given.x; ${collatz} }`;
  const results = await run(
    await deviceFor(t),
    'u32',
    loop,
    [1, 6, 27].map((start) => [start, 0]),
  );
  assert.deepEqual(results, [0, 1, 3 * 8, 1, 3 * 111, 1]);
});
