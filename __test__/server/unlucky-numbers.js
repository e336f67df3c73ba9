'use strict';
// Preloaded into the example server and its pool. The first request with a 13 in it loses its device halfway, and one
// with a 666 never ends.

const { existsSync, writeFileSync } = require('node:fs');
const { lose } = require('./kit.js');

const { createBuffer } = GPUDevice.prototype;
const { writeBuffer } = GPUQueue.prototype;
let device;

GPUDevice.prototype.createBuffer = function (...args) {
  device = this;
  return createBuffer.apply(this, args);
};

GPUQueue.prototype.writeBuffer = function (buffer, offset, data) {
  if (data.includes(13) && !existsSync(process.env.HAS_LOST)) {
    writeFileSync(process.env.HAS_LOST, '');
    lose(device);
  }
  if (data.includes(666)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  writeBuffer.call(this, buffer, offset, data);
};
