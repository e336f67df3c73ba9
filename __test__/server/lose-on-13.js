'use strict';
// Preloaded into the example server. The first request with a 13 in it loses its device halfway.

const { lose } = require('./kit.js');

const { createBuffer } = GPUDevice.prototype;
const { writeBuffer } = GPUQueue.prototype;
let device;
let hasLost = false;

GPUDevice.prototype.createBuffer = function (...args) {
  device = this;
  return createBuffer.apply(this, args);
};

GPUQueue.prototype.writeBuffer = function (buffer, offset, data) {
  if (!hasLost && data.includes(13)) {
    hasLost = true;
    lose(device);
  }
  writeBuffer.call(this, buffer, offset, data);
};
