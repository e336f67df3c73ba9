'use strict';
// The limits on what goes into and out of each shader stage.

const { BUFFER } = require('../bench.js');
const { randomWords, sum, times } = require('../numbers.js');

/** @type {import('../bench.js').Check[]} */
module.exports = [
  {
    name: 'vertex attributes and stride',
    bestLimits: true,
    async run(bench) {
      const { maxVertexAttributes: count, maxVertexBufferArrayStride: arrayStride } = bench.device.limits;
      const code = `
        struct Point { @builtin(position) position: vec4f, @location(0) @interpolate(flat) total: u32 }
        @vertex fn place(${times(count, (at) => `@location(${at}) a${at}: u32`)}) -> Point {
          var total = 0u;
          ${times(count, (at) => `total += ${at + 1} * a${at};`).join(' ')}
          return Point(vec4f(0, 0, 0, 1), total);
        }
        @fragment fn paint(point: Point) -> @location(0) u32 { return point.total; }`;
      const attributes = times(count, (at) => ({
        shaderLocation: at,
        offset: arrayStride - 4 * (at + 1),
        format: /** @type {const} */ ('uint32'),
      }));
      const pipeline = await bench.renderPipeline(code, {
        primitive: { topology: 'point-list' },
        buffers: [{ arrayStride, attributes }],
        targets: [{ format: 'r32uint' }],
      });
      const data = randomWords((2 * arrayStride) / 4, 1);
      const target = bench.target('r32uint', [1, 1]);
      bench.render([target], (pass) => {
        pass.setPipeline(pipeline);
        pass.setVertexBuffer(0, bench.buffer(data, BUFFER.VERTEX));
        pass.draw(1, 1, 1);
      });
      const total = sum(times(count, (at) => (at + 1) * data[data.length - 1 - at])) >>> 0;
      bench.expect.equal(
        `the total of ${count} attributes`,
        new Uint32Array((await bench.texels(target)).buffer),
        [total],
      );
    },
  },
  {
    name: 'inter-stage variables and color attachments',
    bestLimits: true,
    async run(bench) {
      const {
        maxInterStageShaderVariables: variables,
        maxColorAttachments: count,
        maxColorAttachmentBytesPerSample,
      } = bench.device.limits;
      const channels =
        [4, 2].find((channels) => 4 * channels * count <= maxColorAttachmentBytesPerSample) ?? 1;
      const format = /** @type {GPUTextureFormat} */ (`${'rgba'.slice(0, channels)}32uint`);
      const fields = times(variables, (at) => `@location(${at}) @interpolate(flat) v${at}: vec4u`);
      const code = `
        struct Corner { @builtin(position) position: vec4f, ${fields} }
        struct Variables { ${fields} }
        struct Colors { ${times(count, (at) => `@location(${at}) c${at}: vec4u`)} }
        @vertex fn place(@builtin(vertex_index) i: u32, @builtin(instance_index) n: u32) -> Corner {
          return Corner(vec4f(f32(i & 1u) * 4 - 1, f32(i >> 1u) * 4 - 1, 0, 1), ${times(variables, (at) => `vec4u(1, 2, 3, 4) * (n + ${at})`)});
        }
        @fragment fn paint(input: Variables) -> Colors {
          var total = 0u;
          ${times(variables, (at) => `total += ${at + 1} * dot(input.v${at}, vec4(1));`).join(' ')}
          return Colors(${times(count, (at) => `total + ${10 * at} + vec4u(0, 1, 2, 3)`)});
        }`;
      const pipeline = await bench.renderPipeline(code, { targets: times(count, () => ({ format })) });
      const targets = times(count, () => bench.target(format, [1, 1]));
      bench.triangle(targets, pipeline);
      const total = sum(times(variables, (at) => (at + 1) * 10 * at));
      for (const [at, target] of targets.entries()) {
        const actual = new Uint32Array((await bench.texels(target, { bytes: 4 * channels })).buffer);
        bench.expect.equal(
          `the total of ${variables} variables, in ${format} attachment ${at}`,
          actual,
          times(channels, (channel) => total + 10 * at + channel),
        );
      }
    },
  },
  {
    name: 'workgroup sizes and memory',
    bestLimits: true,
    async run(bench) {
      const { limits } = bench.device;
      const sides = [
        limits.maxComputeWorkgroupSizeX,
        limits.maxComputeWorkgroupSizeY,
        limits.maxComputeWorkgroupSizeZ,
      ];
      const length = Math.floor(limits.maxComputeWorkgroupStorageSize / 16) * 4;
      for (const longest of [0, 1, 2]) {
        const size = [1, 1, 1];
        let left = limits.maxComputeInvocationsPerWorkgroup;
        for (const axis of times(3, (step) => (longest + step) % 3)) {
          size[axis] = Math.min(sides[axis], left);
          left = Math.floor(left / size[axis]);
        }
        const count = size[0] * size[1] * size[2];
        const code = `
          @group(0) @binding(0) var<storage, read_write> output: array<u32>;
          var<workgroup> memory: array<u32, ${length}>;
          @compute @workgroup_size(${size}) fn main(@builtin(local_invocation_index) i: u32) {
            for (var at = i; at < ${length}; at += ${count}) { memory[at] += at + 1; }
            workgroupBarrier();
            for (var at = i; at < ${length}; at += ${count}) { output[at] = memory[${length - 1} - at]; }
          }`;
        const output = bench.buffer(4 * length);
        await bench.compute(code, [output]);
        bench.expect.equal(
          `${size.join(' × ')} with ${4 * length} bytes`,
          await bench.words(output),
          times(length, (at) => length - at),
        );
      }
    },
  },
  {
    name: 'workgroups in a dispatch',
    bestLimits: true,
    async run(bench) {
      const count = Math.min(bench.device.limits.maxComputeWorkgroupsPerDimension, 2 ** 20);
      const pipeline = await bench.computePipeline(`
        @group(0) @binding(0) var<storage, read_write> output: array<u32>;
        @compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) { output[id.x + id.y + id.z] += 1; }`);
      for (const axis of [0, 1, 2]) {
        const output = bench.buffer(4 * count);
        bench.dispatch(
          pipeline,
          [output],
          times(3, (at) => (at === axis ? count : 1)),
        );
        bench.expect.among(`runs of each of ${count} along ${'xyz'[axis]}`, await bench.words(output), [1]);
      }
    },
  },
  {
    name: 'immediate data',
    bestLimits: true,
    async run(bench) {
      const count = Math.floor(Reflect.get(bench.device.limits, 'maxImmediateSize') / 16);
      if (count === 0) return 'the adapter has none';
      const pipeline = await bench.computePipeline(`
        struct Data { ${times(count, (at) => `v${at}: vec4u`)} }
        var<immediate> data: Data;
        @group(0) @binding(0) var<storage, read_write> output: Data;
        @compute @workgroup_size(1) fn main() { output = data; }`);
      const [data, output] = [randomWords(4 * count, 1), bench.buffer(16 * count)];
      bench.submit((encoder) => {
        const pass = encoder.beginComputePass();
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, bench.group(pipeline, [output]));
        pass.setImmediates(0, data);
        pass.dispatchWorkgroups(1);
        pass.end();
      });
      return bench.expect.equal(`${data.byteLength} bytes`, await bench.words(output), data);
    },
  },
];
