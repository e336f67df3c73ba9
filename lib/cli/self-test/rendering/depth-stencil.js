'use strict';
// The depth and stencil tests, and what they leave in their attachments.

const { COVER } = require('../bench.js');

/** @import { Bench, Check } from '../bench.js' */

const PAINT = `${COVER} @fragment fn paint() -> @location(0) vec4f { return vec4f(1); }`;

/** Whether each passes a value that is below, at and above the stored one. @type {[GPUCompareFunction, number[]][]} */
const COMPARISONS = [
  ['never', [0, 0, 0]],
  ['less', [1, 0, 0]],
  ['equal', [0, 1, 0]],
  ['less-equal', [1, 1, 0]],
  ['greater', [0, 0, 1]],
  ['not-equal', [1, 0, 1]],
  ['greater-equal', [0, 1, 1]],
  ['always', [1, 1, 1]],
];

const [STORED, REFERENCE] = [[0, 0x35, 255], 0x5a];

/** @type {[GPUStencilOperation, (stored: number) => number][]} */
const OPERATIONS = [
  ['keep', (stored) => stored],
  ['zero', () => 0],
  ['replace', () => REFERENCE],
  ['invert', (stored) => 255 - stored],
  ['increment-clamp', (stored) => Math.min(stored + 1, 255)],
  ['decrement-clamp', (stored) => Math.max(stored - 1, 0)],
  ['increment-wrap', (stored) => (stored + 1) & 255],
  ['decrement-wrap', (stored) => (stored - 1) & 255],
];

/**
 * Runs a pass on three pixels, and gives 1 for each that was painted.
 * @param {Bench} bench @param {GPUTexture} texture @param {(pass: GPURenderPassEncoder) => void} record
 */
async function painted(bench, texture, record) {
  /** @type {GPURenderPassDepthStencilAttachment} */
  const attachment = { view: texture.createView() };
  if (texture.format.includes('depth'))
    Object.assign(attachment, { depthLoadOp: 'clear', depthClearValue: 1, depthStoreOp: 'store' });
  if (texture.format.includes('stencil'))
    Object.assign(attachment, { stencilLoadOp: 'load', stencilStoreOp: 'store' });
  const target = bench.target('rgba8unorm', [3, 1]);
  bench.render([target], record, { depthStencilAttachment: attachment });
  return Array.from(new Uint32Array((await bench.texels(target)).buffer), (pixel) => pixel / 0xffffffff);
}

/** @param {Bench} bench @param {GPUTextureFormat} format */
async function checkDepth(bench, format) {
  // Drawn and not cleared, since the two may round a depth differently.
  const ground = await bench.renderPipeline(PAINT, {
    depthStencil: { format, depthCompare: 'always', depthWriteEnabled: true },
    targets: [{ format: 'rgba8unorm', writeMask: 0 }],
  });
  for (const [depthCompare, expected] of COMPARISONS) {
    const pipeline = await bench.renderPipeline(PAINT, {
      depthStencil: { format, depthCompare, depthWriteEnabled: false },
    });
    const actual = await painted(bench, bench.target(format, [3, 1]), (pass) => {
      pass.setPipeline(ground);
      pass.draw(3, 1, 0, 2);
      pass.setPipeline(pipeline);
      for (const x of [0, 1, 2]) {
        pass.setScissorRect(x, 0, 1, 1);
        pass.draw(3, 1, 0, x + 1);
      }
    });
    bench.expect.equal(`${format}, depthCompare ${depthCompare}`, actual, expected);
  }
}

/** @param {Bench} bench @param {GPUTextureFormat} format */
async function checkStencil(bench, format) {
  const aspect = 'stencil-only';
  /** @param {number[]} stored @param {GPUStencilFaceState} face @param {Partial<GPUDepthStencilState>} [masks] */
  async function draw(stored, face, masks) {
    const depthStencil = {
      format,
      depthWriteEnabled: false,
      stencilFront: face,
      stencilBack: face,
      ...masks,
    };
    const pipeline = await bench.renderPipeline(PAINT, { depthStencil });
    const texture = bench.fill(bench.target(format, [3, 1]), Uint8Array.from(stored), { aspect });
    const passed = await painted(bench, texture, (pass) => {
      pass.setPipeline(pipeline);
      pass.setStencilReference(REFERENCE);
      pass.draw(3);
    });
    return { passed, left: await bench.texels(texture, { aspect, bytes: 1 }) };
  }
  for (const [compare, expected] of COMPARISONS) {
    const { passed } = await draw([0x0b, 0xfa, 0xf9], { compare }, { stencilReadMask: 0x0f });
    bench.expect.equal(`${format}, stencil compare ${compare}`, passed, expected);
  }
  for (const [passOp, result] of OPERATIONS)
    bench.expect.equal(
      `${format}, passOp ${passOp}`,
      (await draw(STORED, { passOp })).left,
      STORED.map(result),
    );
  const { left } = await draw(STORED, { compare: 'never', failOp: 'invert' }, { stencilWriteMask: 0xf0 });
  bench.expect.equal(
    `${format}, failOp with a write mask`,
    left,
    STORED.map((stored) => stored ^ 0xf0),
  );
}

/** @type {Check[]} */
module.exports = [
  {
    name: 'depth tests',
    async run(bench) {
      for (const format of /** @type {const} */ (['depth16unorm', 'depth24plus', 'depth32float']))
        await checkDepth(bench, format);
    },
  },
  {
    name: 'stencil tests',
    async run(bench) {
      for (const format of /** @type {const} */ (['stencil8', 'depth24plus-stencil8']))
        await checkStencil(bench, format);
    },
  },
  {
    name: 'depth32float-stencil8',
    needs: ['depth32float-stencil8'],
    async run(bench) {
      await checkDepth(bench, 'depth32float-stencil8');
      await checkStencil(bench, 'depth32float-stencil8');
    },
  },
  {
    name: 'frag_depth',
    async run(bench) {
      const code = `${COVER}
        struct Fragment { @location(0) color: vec4f, @builtin(frag_depth) depth: f32 }
        @fragment fn paint(@builtin(position) at: vec4f) -> Fragment { return Fragment(vec4f(1), at.x * 0.375 - 0.0625); }`;
      const format = 'depth32float';
      const pipeline = await bench.renderPipeline(code, {
        depthStencil: { format, depthCompare: 'less', depthWriteEnabled: true },
      });
      const texture = bench.target(format, [3, 1]);
      await painted(bench, texture, (pass) => {
        pass.setPipeline(pipeline);
        pass.setViewport(0, 0, 3, 1, 0.25, 0.75);
        pass.draw(3, 1, 0, 2);
      });
      const depths = new Float32Array((await bench.texels(texture)).buffer);
      bench.expect.equal("clamped to the viewport's range", depths, [0.25, 0.5, 0.75], 1e-4);
    },
  },
];
