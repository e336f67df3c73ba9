'use strict';
// Blend factors, operations and write masks.

const { COVER } = require('../bench.js');
const { clamp, srgbToLinear } = require('../numbers.js');

/** @import { Bench, Check } from '../bench.js' */

// Each is a whole number of 255ths, so it does not matter when a GPU rounds them to the target's precision.
const [SOURCE, SECOND, TARGET, CONSTANT] = [
  [204, 51, 102, 153],
  [30, 220, 120, 90],
  [40, 180, 230, 70],
  [100, 20, 240, 190],
].map((codes) => codes.map((code) => code / 255));

/** Three products and a sum may each be rounded. */
const TOLERANCE = 2.5;

const PAINT = `${COVER} @fragment fn paint() -> @location(0) vec4f { return vec4f(${SOURCE}); }`;

/** @param {string} factor @param {number} channel @returns {number} */
function factorOf(factor, channel) {
  if (factor.startsWith('one-minus-')) return 1 - factorOf(factor.slice('one-minus-'.length), channel);
  if (factor === 'src-alpha-saturated') return channel === 3 ? 1 : Math.min(SOURCE[3], 1 - TARGET[3]);
  const [name, alpha] = factor.split('-');
  const color = { src: SOURCE, src1: SECOND, dst: TARGET, constant: CONSTANT }[name];
  return color ? color[alpha ? 3 : channel] : Number(name === 'one');
}

/** @type {Record<GPUBlendOperation, (source: number, target: number) => number>} */
const OPERATIONS = {
  add: (source, target) => source + target,
  subtract: (source, target) => source - target,
  'reverse-subtract': (source, target) => target - source,
  min: Math.min,
  max: Math.max,
};

/** @param {Bench} bench @param {string} code @param {GPUColorTargetState} state */
async function paint(bench, code, state) {
  const pipeline = await bench.renderPipeline(code, { targets: [state] });
  const target = bench.target(state.format, [1, 1]);
  bench.render([{ view: target.createView(), clearValue: TARGET }], (pass) => {
    pass.setPipeline(pipeline);
    pass.setBlendConstant(CONSTANT);
    pass.draw(3);
  });
  return bench.texels(target);
}

/** @param {Bench} bench @param {string} code @param {[string, GPUBlendOperation, string][]} equations */
async function checkEquations(bench, code, equations) {
  for (const [srcFactor, operation, dstFactor] of equations) {
    const component = /** @type {GPUBlendComponent} */ ({ srcFactor, operation, dstFactor });
    const actual = await paint(bench, code, {
      format: 'rgba8unorm',
      blend: { color: component, alpha: component },
    });
    const expected = SOURCE.map((source, channel) => {
      const blended = OPERATIONS[operation](
        source * factorOf(srcFactor, channel),
        TARGET[channel] * factorOf(dstFactor, channel),
      );
      return 255 * clamp(blended, 0, 1);
    });
    bench.expect.equal(`${srcFactor}, ${operation}, ${dstFactor}`, actual, expected, TOLERANCE);
  }
}

/** @type {Check[]} */
module.exports = [
  {
    name: 'factors and operations',
    run: (bench) =>
      checkEquations(bench, PAINT, [
        ['src-alpha', 'add', 'one-minus-src-alpha'],
        ['dst', 'add', 'zero'],
        ['one-minus-dst', 'add', 'one-minus-src'],
        ['dst-alpha', 'add', 'src'],
        ['one-minus-dst-alpha', 'subtract', 'constant'],
        ['one-minus-constant', 'reverse-subtract', 'one'],
        ['src-alpha-saturated', 'add', 'dst-alpha'],
        ['one', 'min', 'one'],
        ['one', 'max', 'one'],
      ]),
  },
  {
    name: 'write masks and sRGB',
    async run(bench) {
      const masked = [SOURCE[0], TARGET[1], SOURCE[2], TARGET[3]].map((value) => 255 * value);
      bench.expect.equal(
        'red and blue only',
        await paint(bench, PAINT, { format: 'rgba8unorm', writeMask: 5 }),
        masked,
        1.5,
      );

      const color = /** @type {const} */ ({ srcFactor: 'src-alpha', dstFactor: 'one-minus-src-alpha' });
      const codes = await paint(bench, PAINT, { format: 'rgba8unorm-srgb', blend: { color, alpha: {} } });
      const linear = Array.from(codes.subarray(0, 3), (code) => srgbToLinear(code / 255));
      const mixed = linear.map(
        (_, channel) => SOURCE[channel] * SOURCE[3] + TARGET[channel] * (1 - SOURCE[3]),
      );
      bench.expect.equal('blending in linear light', linear, mixed, 0.02);
    },
  },
  {
    name: 'two sources',
    needs: ['dual-source-blending'],
    run: (bench) =>
      checkEquations(
        bench,
        `enable dual_source_blending; ${COVER}
        struct Colors { @location(0) @blend_src(0) first: vec4f, @location(0) @blend_src(1) second: vec4f }
        @fragment fn paint() -> Colors { return Colors(vec4f(${SOURCE}), vec4f(${SECOND})); }`,
        [
          ['src1', 'add', 'one-minus-src1'],
          ['src1-alpha', 'add', 'one-minus-src1-alpha'],
        ],
      ),
  },
];
