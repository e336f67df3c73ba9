'use strict';
// The vertices and instances that each kind of draw reaches, in a pass and from a bundle, and the formats of vertices.

const { BUFFER } = require('../bench.js');
const { halfBits, times } = require('../numbers.js');

/** @import { Bench, Check } from '../bench.js' */

const SIDE = 8;

/** Each vertex is a point in the column of its index and the row of its instance, with its two attributes. */
const GRID = `
  struct Point { @builtin(position) position: vec4f, @location(0) @interpolate(flat) value: u32 }
  @vertex fn place(
    @builtin(vertex_index) x: u32, @builtin(instance_index) y: u32, @location(0) ofVertex: u32, @location(1) ofInstance: u32,
  ) -> Point {
    return Point(vec4f((vec2f(vec2(x, y)) + 0.5) / ${SIDE} * vec2f(2, -2) + vec2f(-1, 1), 0, 1), ofVertex + ofInstance);
  }
  @fragment fn paint(point: Point) -> @location(0) u32 { return point.value; }`;

const INDICES = [7, 1, 4, 2, 5, 0];

/** @param {Bench} bench @param {number} firstInstance @param {boolean} indirect */
async function checkDraws(bench, firstInstance, indirect) {
  const pipeline = await bench.renderPipeline(GRID, {
    primitive: { topology: 'point-list' },
    buffers: /** @type {const} */ (['vertex', 'instance']).map((stepMode, shaderLocation) => ({
      stepMode,
      arrayStride: 4,
      attributes: [{ shaderLocation, offset: 0, format: /** @type {const} */ ('uint32') }],
    })),
    targets: [{ format: 'r32uint' }],
  });
  const attributes = [1, 100].map((unit) =>
    bench.buffer(Uint32Array.from(times(SIDE, (index) => unit * (index + 1))), BUFFER.VERTEX),
  );

  /** A copy makes the arguments, so that only the GPU knows them. @param {number[]} values */
  function onGpu(values) {
    const [source, buffer] = [bench.buffer(Int32Array.from(values)), bench.buffer(32, BUFFER.INDIRECT)];
    bench.submit((encoder) => encoder.copyBufferToBuffer(source, 0, buffer, 4, source.size));
    return buffer;
  }

  for (const format of /** @type {const} */ ([undefined, 'uint16', 'uint32'])) {
    const record = (/** @type {GPURenderCommandsMixin} */ encoder) => {
      encoder.setPipeline(pipeline);
      for (const [slot, buffer] of attributes.entries()) encoder.setVertexBuffer(slot, buffer);
      if (!format)
        return indirect
          ? encoder.drawIndirect(onGpu([3, 2, 4, firstInstance]), 4)
          : encoder.draw(3, 2, 4, firstInstance);
      encoder.setIndexBuffer(
        bench.buffer((format === 'uint16' ? Uint16Array : Uint32Array).from(INDICES), BUFFER.INDEX),
        format,
      );
      return indirect
        ? encoder.drawIndexedIndirect(onGpu([3, 2, 1, 2, firstInstance]), 4)
        : encoder.drawIndexed(3, 2, 1, 2, firstInstance);
    };
    const columns = format ? INDICES.slice(1, 4).map((index) => index + 2) : [4, 5, 6];
    const expected = new Uint32Array(SIDE * SIDE);
    for (const y of [firstInstance, firstInstance + 1])
      for (const x of columns) expected[y * SIDE + x] = x + 1 + 100 * (y + 1);

    const bundler = bench.device.createRenderBundleEncoder({ colorFormats: ['r32uint'] });
    record(bundler);
    const bundle = bundler.finish();
    /** @type {Record<string, (pass: GPURenderPassEncoder) => void>} */
    const ways = { pass: record, bundle: (pass) => pass.executeBundles([bundle, bundle]) };
    for (const [way, draw] of Object.entries(ways)) {
      const target = bench.target('r32uint', [SIDE, SIDE]);
      bench.render([target], draw);
      bench.expect.equal(
        `${format ?? 'no'} indices, in a ${way}`,
        new Uint32Array((await bench.texels(target)).buffer),
        expected,
      );
    }
  }
}

/** @type {[GPUVertexFormat, string, ArrayBufferView<ArrayBuffer>, number[]][]} */
const VERTEX_FORMATS = [
  ['uint8x2', 'vec4u', Uint8Array.of(3, 250, 9, 9), [3, 250, 0, 1]],
  ['sint8x4', 'vec4i', Int8Array.of(-3, 120, -128, 9), [-3, 120, -128, 9]],
  ['unorm8x4', 'vec4f', Uint8Array.of(51, 102, 0, 255), [0.2, 0.4, 0, 1]],
  ['unorm8x4-bgra', 'vec4f', Uint8Array.of(51, 102, 0, 255), [0, 0.4, 0.2, 1]],
  ['snorm8x4', 'vec4f', Int8Array.of(-127, 127, 0, 64), [-1, 1, 0, 64 / 127]],
  ['uint16', 'vec4u', Uint16Array.of(60000, 9), [60000, 0, 0, 1]],
  ['sint16x2', 'vec4i', Int16Array.of(-30000, 9), [-30000, 9, 0, 1]],
  ['unorm16x2', 'vec4f', Uint16Array.of(13107, 65535), [0.2, 1, 0, 1]],
  ['snorm16x4', 'vec4f', Int16Array.of(-32767, 16384, 0, 32767), [-1, 0.5, 0, 1]],
  ['float16x4', 'vec4f', Uint16Array.from([0.5, -3, 100, 2], halfBits), [0.5, -3, 100, 2]],
  ['float32x3', 'vec4f', Float32Array.of(0.25, -7, 1000), [0.25, -7, 1000, 1]],
  ['sint32x3', 'vec4i', Int32Array.of(-100000, 5, 6), [-100000, 5, 6, 1]],
  ['unorm10-10-10-2', 'vec4f', Uint32Array.of(1023 | (341 << 10) | (1 << 30)), [1, 1 / 3, 0, 1 / 3]],
];

/** @type {Check[]} */
module.exports = [
  { name: 'direct', run: (bench) => checkDraws(bench, 3, false) },
  { name: 'indirect', run: (bench) => checkDraws(bench, 0, true) },
  {
    name: 'indirect with a first instance',
    needs: ['indirect-first-instance'],
    run: (bench) => checkDraws(bench, 3, true),
  },
  {
    name: 'an indirect dispatch that a shader has sized',
    async run(bench) {
      const [sizes, output] = [bench.buffer(12, BUFFER.STORAGE | BUFFER.INDIRECT), bench.buffer(16)];
      const head =
        '@group(0) @binding(0) var<storage, read_write> data: array<atomic<u32>>; @compute @workgroup_size(1)';
      await bench.compute(
        `${head} fn main() { for (var i = 0u; i < 3; i++) { atomicStore(&data[i], i + 2); } }`,
        [sizes],
      );
      const pipeline = await bench.computePipeline(`${head} fn main(@builtin(num_workgroups) count: vec3u) {
        for (var i = 0u; i < 3; i++) { atomicMax(&data[i], count[i]); }
        atomicAdd(&data[3], 1);
      }`);
      bench.submit((encoder) => {
        const pass = encoder.beginComputePass();
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, bench.group(pipeline, [output]));
        pass.dispatchWorkgroupsIndirect(sizes, 0);
        pass.end();
      });
      bench.expect.equal('num_workgroups, and how many ran', await bench.words(output), [2, 3, 4, 24]);
    },
  },
  {
    name: 'vertex formats',
    async run(bench) {
      for (const [format, type, data, expected] of VERTEX_FORMATS) {
        const code = `
          struct Point { @builtin(position) position: vec4f, @location(0) @interpolate(flat) value: vec4f }
          @vertex fn place(@location(0) value: ${type}) -> Point { return Point(vec4f(0, 0, 0, 1), vec4f(value)); }
          @fragment fn paint(point: Point) -> @location(0) vec4f { return point.value; }`;
        const pipeline = await bench.renderPipeline(code, {
          primitive: { topology: 'point-list' },
          buffers: [{ arrayStride: data.byteLength, attributes: [{ shaderLocation: 0, offset: 0, format }] }],
          targets: [{ format: 'rgba32float' }],
        });
        const target = bench.target('rgba32float', [1, 1]);
        bench.render([target], (pass) => {
          pass.setPipeline(pipeline);
          pass.setVertexBuffer(0, bench.buffer(data, BUFFER.VERTEX));
          pass.draw(1);
        });
        bench.expect.equal(
          format,
          new Float32Array((await bench.texels(target, { bytes: 16 })).buffer),
          expected,
          0.005,
        );
      }
    },
  },
];
