'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, read } = require('../helpers.js');
const { OUT, dispatch, pipelineFor, words } = require('./run.js');

const REQUEST = { requiredFeatures: ['subgroup-size-control'] };

function sizesOf({ adapterInfo: { subgroupMinSize, subgroupMaxSize } }) {
  return [4, 8, 16, 32, 64, 128].filter((size) => subgroupMinSize <= size && size <= subgroupMaxSize);
}

test('each size of the adapter gives full subgroups of that size, in workgroups of one dimension and two', async (t) => {
  const device = await deviceFor(t, REQUEST);
  assert.ok(device.features.has('subgroups'));
  const code = `enable subgroup_size_control; ${OUT}
    override size: u32;
    override rows: u32;
    @compute @workgroup_size(2 / rows * size, rows) @subgroup_size(size)
    fn main(@builtin(subgroup_size) seen: u32, @builtin(num_subgroups) count: u32,
      @builtin(subgroup_id) id: u32, @builtin(subgroup_invocation_id) lane: u32) {
      out[id * size + lane] = seen * 1000000 + subgroupAdd(1u) * 1000 + count;
    }`;
  assert.notDeepEqual(sizesOf(device), []);
  for (const size of sizesOf(device)) {
    for (const rows of [1, 2]) {
      const seen = await words(device, code, 2 * size, { constants: { size, rows } });
      assert.deepEqual(seen, Array(2 * size).fill(size * 1001000 + 2));
    }
  }
});

test('a size that the adapter lacks is refused, with those that it has', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const { subgroupMinSize: least, subgroupMaxSize: most } = device.adapterInfo;
  const code = `enable subgroup_size_control; override size: u32;
    @compute @workgroup_size(size) @subgroup_size(size) fn main() {}`;
  const allowed = least === most ? least : `from ${least} to ${most}`;
  for (const size of [least / 2, most * 2]) {
    const message = new RegExp(`must be ${allowed} on this adapter, and is ${size};`);
    await assert.rejects(pipelineFor(device, code, { size }), { reason: 'validation', message });
  }
});

test('the largest workgroup runs, or is an internal error that names the largest that does', async (t) => {
  const { limits } = await navigator.gpu.requestAdapter();
  const names = ['maxComputeWorkgroupSizeX', 'maxComputeInvocationsPerWorkgroup'];
  const requiredLimits = Object.fromEntries(names.map((name) => [name, limits[name]]));
  const device = await deviceFor(t, { ...REQUEST, requiredLimits });
  const [size] = sizesOf(device);
  const code = `enable subgroup_size_control; ${OUT} override width: u32;
    @compute @workgroup_size(width) @subgroup_size(${size})
    fn main(@builtin(local_invocation_index) i: u32, @builtin(num_subgroups) count: u32) {
      if i == width - 1 { out[0] = count; }
    }`;
  let width = Math.min(...Object.values(requiredLimits));
  await pipelineFor(device, code, { width }).catch(({ reason, message }) => {
    assert.equal(reason, 'internal');
    width = Number(/at most (\d+) invocations/.exec(message)[1]);
  });
  assert.deepEqual(await words(device, code, 1, { constants: { width } }), [width / size]);
});

test('a later pipeline on the same thread has no size forced on it', async (t) => {
  const device = await deviceFor(t, REQUEST);
  const [size] = sizesOf(device);
  const create = (code) =>
    device.createComputePipeline({
      layout: 'auto',
      compute: { module: device.createShaderModule({ code }) },
    });
  create(
    `enable subgroup_size_control; @compute @workgroup_size(${size}) @subgroup_size(${size}) fn main() {}`,
  );
  const pipeline = create(
    `enable subgroups; ${OUT} @compute @workgroup_size(3) fn main() { out[0] = subgroupAdd(1u); }`,
  );
  const out = bufferWith(device, new Uint32Array(1), GPUBufferUsage.STORAGE);
  dispatch(device, pipeline, [out]);
  assert.deepEqual([...(await read(device, out))], [3]);
});
