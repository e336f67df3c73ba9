'use strict';
// Built-in functions where a driver's formula overflows or cancels, and comparisons of NaNs.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor } = require('../helpers.js');
const { main, words } = require('./run.js');

const signed = (...values) => [...values, ...values.map((value) => -value)];
const each = (values) => values.map((x) => [x, 0]);
const pairs = (xs, ys) => xs.flatMap((x) => ys.map((y) => [x, y]));

/** For each type: its relative tolerance, and functions of `x` and `y` with their arguments. */
const RANGES = {
  f32: [
    1e-4,
    ['tanh(x)', Math.tanh, each(signed(1e-30, 1e-6, 0.03, 0.04, 1, 9, 11, 50, 89, 100, 3e38, Infinity))],
    ['sinh(x)', Math.sinh, each(signed(1e-30, 1e-6, 0.03, 0.04, 1, 88, 89, 89.4))],
    ['cosh(x)', Math.cosh, each(signed(0, 1, 88, 89, 89.4))],
    ['asinh(x)', Math.asinh, each(signed(1e-30, 1e-6, 0.03, 0.04, 1, 1e4, 1e12, 1.8e19, 1.9e19, 3.4e38))],
    ['acosh(x)', Math.acosh, each([1, 2, 1.8e19, 1.9e19, 3.4e38])],
    ['atanh(x)', Math.atanh, each(signed(1e-30, 1e-6, 0.03, 0.04, 0.999))],
    ['pow(x, y)', Math.pow, [...pairs(signed(0.5, 3), signed(0, 1, 2, 3)), ...pairs([0], [0, 1e-4, 0.5, 2])]],
    ['atan2(x, y)', Math.atan2, pairs([0, 1, -1], signed(0, 1))],
  ],
  f16: [
    2e-3,
    ['tanh(x)', Math.tanh, each(signed(2 ** -12, 1, 6, 12, 65504))],
    ['sinh(x)', Math.sinh, each(signed(2 ** -12, 1, 11.5))],
    ['cosh(x)', Math.cosh, each(signed(1, 11.5))],
    ['asinh(x)', Math.asinh, each(signed(2 ** -12, 1, 300, 65504))],
    ['acosh(x)', Math.acosh, each([1, 300, 65504])],
    ['pow(x, y)', Math.pow, pairs(signed(3), signed(0, 2, 3))],
  ],
};

const LENGTHS = {
  f32: [
    ['length(x)', Math.abs, each(signed(1e-30, 3e38))],
    ['distance(x, y)', (x, y) => Math.abs(x - y), pairs([0], signed(1e-30, 3e38))],
  ],
  f16: [
    ['length(vec2(x, y))', Math.hypot, pairs([2 ** -13, 300, 40000], [0, -300])],
    ['distance(vec2(x, 0), vec2(0, y))', Math.hypot, pairs([300, 40000], [0, -300])],
    ['normalize(vec2(x, y)).x', (x, y) => x / Math.hypot(x, y), pairs([300, 40000], [0, -300])],
  ],
};

/** A device, and the floating-point types that it has. */
async function open(t) {
  const hasHalves = (await navigator.gpu.requestAdapter()).features.has('shader-f16');
  const device = await deviceFor(t, { requiredFeatures: hasHalves ? ['shader-f16'] : [] });
  return { device, types: hasHalves ? ['f32', 'f16'] : ['f32'] };
}

/** `expression` for each pair of `inputs`, as scalars of `type` or as the last component of vectors. */
async function evaluate(device, type, width, expression, inputs) {
  const [make, last] = width === 1 ? [type, ''] : [`vec${width}<${type}>`, `[${width - 1}]`];
  const code = main(
    `for (var i = 0u; i < arrayLength(&inputs); i++) {
      let x = ${make}(${type}(inputs[i].x));
      let y = ${make}(${type}(inputs[i].y));
      out[i] = bitcast<u32>(f32((${expression})${last}));
    }`,
    `${type === 'f16' ? 'enable f16;' : ''} @group(0) @binding(1) var<storage> inputs: array<vec2f>;`,
  );
  const resources = [bufferWith(device, Float32Array.from(inputs.flat()), GPUBufferUsage.STORAGE)];
  const bits = await words(device, code, inputs.length, { resources });
  return [...new Float32Array(Uint32Array.from(bits).buffer)];
}

async function assertClose(device, type, width, [expression, model, inputs]) {
  const results = await evaluate(device, type, width, expression, inputs);
  for (const [at, input] of inputs.entries()) {
    const expected = model(...input.map(Math.fround));
    const isClose = Math.abs(results[at] - expected) <= Math.abs(expected) * RANGES[type][0];
    assert.ok(isClose, `${expression} of ${type} ${input} is ${results[at]}, and should be ${expected}`);
  }
}

for (const [width, shape] of [
  [1, 'scalars'],
  [3, 'vectors'],
]) {
  test(`functions of ${shape} give the true result wherever it is finite`, async (t) => {
    const { device, types } = await open(t);
    for (const type of types) {
      for (const row of RANGES[type].slice(1)) await assertClose(device, type, width, row);
    }
  });

  test(`a NaN in ${shape} is unequal to everything, itself included`, async (t) => {
    const { device, types } = await open(t);
    const inputs = pairs([Number.NaN, 1, Infinity], [Number.NaN, 1, Infinity]);
    const comparisons = {
      'x != x': (x) => Number.isNaN(x),
      '!(x == x)': (x) => Number.isNaN(x),
      'x == x': (x) => !Number.isNaN(x),
      'x != y': (x, y) => x !== y,
      'x == y': (x, y) => x === y,
    };
    for (const type of types) {
      const one = width === 1 ? `${type}(1)` : `vec3<${type}>(1)`;
      for (const [comparison, model] of Object.entries({ ...comparisons, [`x != ${one}`]: (x) => x !== 1 })) {
        const expected = inputs.map((input) => Number(model(...input)));
        assert.deepEqual(await evaluate(device, type, width, comparison, inputs), expected, comparison);
      }
    }
  });
}

test('a length does not overflow or vanish on the way', async (t) => {
  const { device, types } = await open(t);
  for (const type of types) {
    for (const row of LENGTHS[type]) await assertClose(device, type, 1, row);
  }
});

test('a NaN is unequal to itself when it is loaded twice, or passed twice', async (t) => {
  const device = await deviceFor(t);
  const code = main(
    `held = bitcast<f32>(0x7fc00000 + out[0]);
    out[0] = u32(held != held) + 2 * u32(differ(held, held));`,
    'var<private> held: f32; fn differ(a: f32, b: f32) -> bool { return a != b; }',
  );
  assert.deepEqual(await words(device, code, 1), [3]);
});

test('tanh of a NaN is not taken for a large value', async (t) => {
  const device = await deviceFor(t);
  assert.deepEqual(await evaluate(device, 'f32', 1, 'tanh(x)', each([Number.NaN])), [Number.NaN]);
});
