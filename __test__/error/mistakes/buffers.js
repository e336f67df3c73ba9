'use strict';

const { B } = require('./kit.js');

const { READ, WRITE } = GPUMapMode;
const readback = (k, label = 'readback') => k.buffer(label, B.MAP_READ | B.COPY_DST);

module.exports = {
  'a buffer with no usage': (k) => k.buffer('vertices', 0),
  'a usage bit that does not exist': (k) => k.buffer('', B.VERTEX | 0x8000),
  'MAP_READ with STORAGE': (k) => k.buffer('results', B.MAP_READ | B.STORAGE),
  'MAP_WRITE with UNIFORM': (k) => k.buffer('camera', B.MAP_WRITE | B.UNIFORM),
  'MAP_READ with MAP_WRITE': (k) => k.buffer('', B.MAP_READ | B.MAP_WRITE),
  'a buffer over the default maxBufferSize': (k) => k.buffer('weights', B.STORAGE, 2 ** 29),
  'a buffer larger than any adapter allows': (k) => k.buffer('', B.STORAGE, 2 ** 50),

  'mapping a buffer without MAP_READ': (k) => k.buffer('results', B.STORAGE | B.COPY_SRC).mapAsync(READ),
  'mapping a readback buffer to write': (k) => readback(k).mapAsync(WRITE),
  'mapping an upload buffer to read': (k) => k.buffer('', B.MAP_WRITE | B.COPY_SRC).mapAsync(READ),
  'mapping with no mode': (k) => readback(k).mapAsync(0),
  'mapping with both modes': (k) => readback(k, '').mapAsync(READ | WRITE),
  'mapping with a mode that does not exist': (k) => readback(k).mapAsync(4),
  'mapping from an offset that is not a multiple of 8': (k) => readback(k).mapAsync(READ, 4),
  'mapping a size that is not a multiple of 4': (k) => readback(k, '').mapAsync(READ, 0, 6),
  'mapping all of a buffer whose size is not a multiple of 4': (k) =>
    k.buffer('indices', B.MAP_READ, 6).mapAsync(READ),
  'mapping past the end': (k) => readback(k).mapAsync(READ, 128, 256),
  'mapping from an offset past the end': (k) => readback(k).mapAsync(READ, 512),
  'mapping a destroyed buffer': (k) => k.destroyed(readback(k)).mapAsync(READ),
  'mapping a buffer that is mapped at creation': (k) => k.mapped('', B.MAP_WRITE).mapAsync(WRITE),
  'mapping again without unmap': async (k) => {
    const buffer = readback(k);
    await buffer.mapAsync(READ);
    await buffer.mapAsync(READ);
  },
  'mapping while a mapping is pending': async (k) => {
    const buffer = readback(k);
    const first = buffer.mapAsync(READ);
    await buffer.mapAsync(READ).finally(() => first);
  },

  'writeBuffer without COPY_DST': (k) =>
    k.queue.writeBuffer(k.buffer('camera', B.UNIFORM), 0, new Float32Array(16)),
  'writeBuffer past the end': (k) =>
    k.queue.writeBuffer(k.buffer('lights', B.COPY_DST, 64), 0, new Float32Array(64)),
  'writeBuffer at an offset that leaves no room': (k) =>
    k.queue.writeBuffer(k.buffer('', B.COPY_DST), 252, new Float32Array(4)),
  'writeBuffer at an offset that is not a multiple of 4': (k) =>
    k.queue.writeBuffer(k.buffer('indices', B.COPY_DST), 6, new Uint16Array(2)),
  'writeBuffer from an offset past the end': (k) =>
    k.queue.writeBuffer(k.buffer('lights', B.COPY_DST), 512, new Float32Array(0)),
  'writeBuffer of megabytes past the end': (k) =>
    k.queue.writeBuffer(k.buffer('weights', B.COPY_DST, 2 ** 22), 4, new Float32Array(2 ** 20)),
  'writeBuffer to a destroyed buffer': (k) =>
    k.queue.writeBuffer(k.destroyed(k.buffer('camera', B.COPY_DST)), 0, new Float32Array(4)),
  'writeBuffer to a mapped buffer': (k) =>
    k.queue.writeBuffer(k.mapped('', B.COPY_DST), 0, new Float32Array(4)),
  'writeBuffer while a mapping is pending': async (k) => {
    const buffer = readback(k);
    const mapping = buffer.mapAsync(READ);
    k.queue.writeBuffer(buffer, 0, new Float32Array(4));
    await mapping;
  },
};
