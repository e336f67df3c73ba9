'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, errorFrom, submit } = require('../helpers.js');

for (const mode of ['READ', 'WRITE']) {
  test(`a buffer with MAP_${mode} alone keeps what it was created with, and cannot be copied`, async (t) => {
    const device = await deviceFor(t);
    const usage = GPUBufferUsage[`MAP_${mode}`];
    const buffer = device.createBuffer({ size: 8, usage, mappedAtCreation: true });
    new Uint32Array(buffer.getMappedRange()).set([5, 6]);
    buffer.unmap();
    await buffer.mapAsync(GPUMapMode[mode]);
    assert.deepEqual([...new Uint32Array(buffer.getMappedRange())], [5, 6]);
    buffer.unmap();

    assert.equal(buffer.usage, usage);
    const other = bufferWith(device, new Uint32Array(2));
    const error = await errorFrom(device, () => submit(device, (e) => e.copyBufferToBuffer(buffer, other)));
    assert.match(error.message, new RegExp(`lacks COPY_SRC: it is MAP_${mode}$`, 'm'));
  });
}
