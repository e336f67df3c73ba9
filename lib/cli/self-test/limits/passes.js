'use strict';
// Thousands of passes at once, as a library makes that has a pass for each operation. WebGPU sets no limit on them.

const { COVER } = require('../bench.js');
const { times } = require('../numbers.js');

/** @import { Bench, Check } from '../bench.js' */

/** Gives a way to record passes that each depend on the one before, and to check that all ran. @param {Bench} bench */
async function chain(bench) {
  const pipeline = await bench.computePipeline(`
    @group(0) @binding(0) var<storage> input: u32;
    @group(0) @binding(1) var<storage, read_write> output: u32;
    @compute @workgroup_size(1) fn main() { output = input + 1; }`);
  const buffers = times(2, () => bench.buffer(4));
  const groups = [buffers, buffers.toReversed()].map((resources) => bench.group(pipeline, resources));
  let count = 0;
  return {
    /** @param {GPUCommandEncoder} encoder */
    record(encoder) {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, groups[count++ % 2]);
      pass.dispatchWorkgroups(1);
      pass.end();
    },
    check: async () =>
      bench.expect.equal('passes that ran in order', await bench.words(buffers[count % 2]), [count]),
  };
}

/** @type {Check[]} */
module.exports = [
  {
    name: '5,000 compute passes in one encoder',
    async run(bench) {
      const { record, check } = await chain(bench);
      bench.submit((encoder) => times(5000, () => record(encoder)));
      await check();
    },
  },
  {
    name: '1,000 encoders in one submission',
    async run(bench) {
      const { record, check } = await chain(bench);
      const encoders = times(1000, () => bench.device.createCommandEncoder());
      for (const encoder of encoders) record(encoder);
      bench.device.queue.submit(encoders.map((encoder) => encoder.finish()));
      await check();
    },
  },
  {
    name: '3,000 render passes in one encoder',
    async run(bench) {
      const [width, height] = [60, 50];
      const code = `${COVER} @fragment fn paint() -> @location(0) vec4f { return vec4f(1); }`;
      const pipeline = await bench.renderPipeline(code);
      const target = bench.target('rgba8unorm', [width, height]);
      const view = target.createView();
      bench.submit((encoder) => {
        for (let pixel = 0; pixel < width * height; pixel++) {
          const pass = encoder.beginRenderPass({
            colorAttachments: [{ view, loadOp: 'load', storeOp: 'store' }],
          });
          pass.setPipeline(pipeline);
          pass.setScissorRect(pixel % width, Math.floor(pixel / width), 1, 1);
          pass.draw(3);
          pass.end();
        }
      });
      bench.expect.among('a pixel from each pass', await bench.texels(target), [255]);
    },
  },
];
