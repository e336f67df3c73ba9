'use strict';
// Views of `f16`, two of which share a word.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { checkPrograms } = require('./buffer-programs.js');
const { words } = require('./run.js');

const halfDevice = (t) => deviceFor(t, { requiredFeatures: ['shader-f16'] });

test('generated programs of views with f16 agree with their model', async (t) => {
  await checkPrograms(await halfDevice(t));
});

test('neighbours that store the halves of one word both keep theirs', async (t) => {
  const code = `enable f16;
    @group(0) @binding(0) var<storage, read_write> out: buffer;
    var<workgroup> tile: buffer<130>;
    fn put(slot: ptr<workgroup, f16>, value: f16) { *slot = value; }
    @compute @workgroup_size(64) fn main(@builtin(local_invocation_index) i: u32) {
      put(bufferView<f16>(&tile, 2 * i + 2), -3);
      put(bufferView<f16>(&tile, 2 * i + 2), select(1h, 2h, i % 2 == 0));
      workgroupBarrier();
      bufferView<array<f16>>(&out, 0)[i] = bufferView<array<f16, 65>>(&tile, 0)[64 - i];
    }`;
  assert.deepEqual(await words(await halfDevice(t), code, 32), Array(32).fill(0x4000_3c00));
});
