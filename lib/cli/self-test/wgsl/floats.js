'use strict';
// Floating-point operators and built-ins. Each bound is the specification's, or a little wider where that one is
// inherited from a formula: https://www.w3.org/TR/WGSL/#floating-point-accuracy

const { BUFFER } = require('../bench.js');
const { clamp, halfBits, hash, times } = require('../numbers.js');
const { checkExpressions } = require('./evaluate.js');

/** @import { Bench, Check } from '../bench.js' */
/** @import { Model } from './evaluate.js' */

/** `ulp` is that of 1, and `tiny` may be flushed to zero. `atan` is in ULPs, and the rest are absolute errors. */
const PRECISIONS = {
  f32: { ulp: 2 ** -23, tiny: 2 ** -126, sin: 2 ** -11, log: 2 ** -21, asin: 6.81e-5, atan: 4096 },
  f16: { ulp: 2 ** -10, tiny: 2 ** -14, sin: 2 ** -7, log: 2 ** -7, asin: 3.91e-3, atan: 5 },
};

/** @typedef {(result: number, a: number) => number} Bound */

/**
 * Each expression with its model, the range of each input, and its bound.
 * @param {typeof PRECISIONS.f32} precision
 * @returns {[string, Model, number[][], Bound?][]}
 */
function table({ ulp, tiny, sin, log, asin, atan }) {
  /** @type {(count: number, absolute?: number) => Bound} */
  const ulps =
    (count, absolute = 0) =>
    (result) =>
      count * ulp * Math.abs(result) + absolute + tiny;
  /** For a formula whose terms can cancel: so many ULPs of 1. @param {number} count */
  const near = (count) => ulps(0, count * ulp);
  /** @type {Bound} */
  const exponential = (result, a) => ulps(3 + 2 * Math.abs(a))(result, a);
  const [any, small, unit, positive, angle] = [
    [-8, 8],
    [-2, 2],
    [-0.75, 0.75],
    [0.25, 8],
    [-3.125, 3.125],
  ];
  const vector = [small, small, small];
  return [
    ['a + b', (a, b) => a + b, [any, any], ulps(1)],
    ['a - b', (a, b) => a - b, [any, any], ulps(1)],
    ['a * b', (a, b) => a * b, [any, any], ulps(1)],
    ['a / b', (a, b) => a / b, [any, positive], ulps(3)],
    // The quotient stays clear of whole numbers, where the result jumps.
    [
      'a % b',
      (a, b) => a % b,
      [
        [-8.5, -7.25],
        [3, 3.25],
      ],
      near(32),
    ],
    ['abs(a)', Math.abs, [any]],
    ['sign(a)', Math.sign, [any]],
    ['floor(a)', Math.floor, [any]],
    ['ceil(a)', Math.ceil, [any]],
    ['trunc(a)', Math.trunc, [any]],
    ['round(floor(a) + 0.5)', (a) => 2 * Math.round((Math.floor(a) + 0.5) / 2), [any]],
    ['fract(a)', (a) => a - Math.floor(a), [any], near(1)],
    ['modf(a).fract', (a) => a % 1, [any], near(1)],
    ['frexp(a).exp', (a) => Math.floor(Math.log2(a)) + 1, [positive]],
    ['ldexp(a, i32(b))', (a, b) => a * 2 ** Math.trunc(b), [positive, any]],
    ['min(a, b)', (a, b) => Math.min(a, b), [any, any]],
    ['max(a, b)', (a, b) => Math.max(a, b), [any, any]],
    ['clamp(a, b, c)', clamp, [any, [-4, -1], [1, 4]]],
    ['saturate(a)', (a) => clamp(a, 0, 1), [small]],
    ['step(a, b)', (a, b) => Number(a <= b), [any, any]],
    ['sqrt(a)', Math.sqrt, [positive], ulps(5)],
    ['inverseSqrt(a)', (a) => 1 / Math.sqrt(a), [positive], ulps(2)],
    ['exp(a)', Math.exp, [any], exponential],
    ['exp2(a)', (a) => 2 ** a, [any], exponential],
    ['log(a)', Math.log, [positive], ulps(3, log)],
    ['log2(a)', Math.log2, [positive], ulps(3, log)],
    ['pow(a, b)', (a, b) => a ** b, [[0.5, 4], small], ulps(32 + (2 * log) / ulp)],
    ['sin(a)', Math.sin, [angle], ulps(0, sin)],
    ['cos(a)', Math.cos, [angle], ulps(0, sin)],
    ['tan(a)', Math.tan, [unit], ulps(3, 4 * sin)],
    ['asin(a)', Math.asin, [unit], ulps(atan + 16, asin)],
    ['acos(a)', Math.acos, [unit], ulps(atan + 16, asin)],
    ['atan(a)', Math.atan, [any], ulps(atan)],
    ['atan2(a, b)', Math.atan2, [positive, [-8, -0.25]], ulps(atan)],
    ['sinh(a)', Math.sinh, [angle], ulps(16, 16 * ulp)],
    ['cosh(a)', Math.cosh, [angle], ulps(16)],
    ['tanh(a)', Math.tanh, [angle], ulps(0, 1e-5 + 32 * ulp)],
    ['asinh(a)', Math.asinh, [[0, 4]], ulps(0, log + 32 * ulp)],
    ['acosh(a)', Math.acosh, [[1.5, 4]], ulps(0, log + 32 * ulp)],
    ['atanh(a)', Math.atanh, [unit], ulps(0, log + 32 * ulp)],
    ['degrees(a)', (a) => (a * 180) / Math.PI, [any], ulps(3)],
    ['radians(a)', (a) => (a * Math.PI) / 180, [any], ulps(3)],
    ['fma(a, b, c)', (a, b, c) => a * b + c, vector, near(16)],
    ['mix(a, b, c)', (a, b, c) => a * (1 - c) + b * c, [small, small, [0, 1]], near(16)],
    [
      'smoothstep(-1, 1, a)',
      (a) => [clamp((a + 1) / 2, 0, 1)].map((t) => t * t * (3 - 2 * t))[0],
      [small],
      near(32),
    ],
    ['dot(v.xyz, v.yzx)', (a, b, c) => a * b + b * c + c * a, vector, near(64)],
    ['cross(v.xyz, v.yzx).x', (a, b, c) => b * a - c * c, vector, near(32)],
    ['length(v.xyz)', Math.hypot, [positive, any, any], ulps(12)],
    ['distance(v.xy, v.zz)', (a, b, c) => Math.hypot(a - c, b - c), [positive, positive, [-4, -1]], ulps(12)],
    ['normalize(v.xyz).x', (a, b, c) => a / Math.hypot(a, b, c), [positive, any, any], ulps(16)],
    ['reflect(v.xy, v.zz).x', (a, b, c) => a - 2 * (a * c + b * c) * c, [small, small, unit], near(64)],
    ['(mat2x2(a, b, c, a) * v.yz).y', (a, b, c) => b * b + a * c, vector, near(32)],
    ['(v.yz * transpose(mat2x2(a, b, c, a))).x', (a, b, c) => a * b + c * c, vector, near(32)],
  ];
}

/** @param {Bench} bench @param {'f32' | 'f16'} type */
function checkFloats(bench, type) {
  // An input is exact in its type.
  const exact = type === 'f32' ? Math.fround : (/** @type {number} */ value) => Math.round(value * 64) / 64;
  const rows = table(PRECISIONS[type]).map(([expression, model, ranges, tolerance], row) => {
    const inputs = times(64, (index) =>
      ranges.map(([low, high], at) => exact(low + ((high - low) * hash(3 * row + at, index)) / 2 ** 32)),
    );
    return { expression, model, inputs, tolerance };
  });
  return checkExpressions(bench, { from: 'f32', to: 'f32', as: type }, rows);
}

/** @type {Check[]} */
module.exports = [
  { name: 'f32', run: (bench) => checkFloats(bench, 'f32') },
  { name: 'f16', needs: ['shader-f16'], run: (bench) => checkFloats(bench, 'f16') },
  {
    name: 'f16 in buffers',
    needs: ['shader-f16'],
    async run(bench) {
      const code = `enable f16;
        struct Input { scale: f16, offset: vec3h, matrix: mat2x2h }
        @group(0) @binding(0) var<uniform> input: Input;
        @group(0) @binding(1) var<storage, read_write> output: array<f16, 4>;
        @compute @workgroup_size(2) fn main(@builtin(local_invocation_index) i: u32) {
          output[i + 1] = input.scale * input.offset[i + 1] + input.matrix[i].y;
        }`;
      const input = Uint16Array.from([2, 0, 0, 0, 1, 3, 5, 0, 0.5, 0.25, 8, 16, 0, 0, 0, 0], halfBits);
      const output = bench.buffer(Uint16Array.from([9, 9, 9, 9], halfBits));
      await bench.compute(code, [bench.buffer(input, BUFFER.UNIFORM), output]);
      bench.expect.equal(
        'bits',
        new Uint16Array((await bench.words(output)).buffer),
        [9, 6.25, 26, 9].map(halfBits),
      );
    },
  },
];
