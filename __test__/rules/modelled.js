'use strict';
const assert = require('node:assert/strict');
const { read, submit } = require('../helpers.js');

const { COPY_DST, COPY_SRC } = GPUTextureUsage;

/** A block's width in texels and its size in words, where they are not 1. */
const BLOCKS = { 'bc1-rgba-unorm': [4, 2] };

/** A texture, with a copy in JS of one mip level, in blocks. */
class Modelled {
  constructor(device, { format = 'r32uint', usage = 0, mipLevel = 0, ...descriptor }) {
    this.device = device;
    this.texture = device.createTexture({
      format,
      usage: usage | COPY_SRC | COPY_DST,
      mipLevelCount: mipLevel + 1,
      ...descriptor,
    });
    this.mipLevel = mipLevel;
    [this.block, this.words] = BLOCKS[format] ?? [1, 1];
    const { width, height, depthOrArrayLayers, dimension } = this.texture;
    const blocks = (texels) => Math.ceil(Math.max(1, texels >> mipLevel) / this.block);
    [this.columns, this.rows] = [blocks(width), blocks(height)];
    this.depth = dimension === '3d' ? Math.max(1, depthOrArrayLayers >> mipLevel) : depthOrArrayLayers;
    this.stride = Math.ceil((this.columns * this.words) / 64) * 64;
    this.data = new Uint32Array(this.stride * this.rows * this.depth);
    this.layout = { bytesPerRow: this.stride * 4, rowsPerImage: this.rows };
    this.size = [this.columns * this.block, this.rows * this.block, this.depth];
  }

  at(origin = [0, 0, 0]) {
    return { texture: this.texture, mipLevel: this.mipLevel, origin };
  }

  fill(first) {
    const used = this.columns * this.words;
    this.data = this.data.map((_, i) => (i % this.stride < used ? first + i : 0));
    this.device.queue.writeTexture(this.at(), this.data, this.layout, this.size);
    return this;
  }

  #index([x, y, z]) {
    return (z * this.rows + y / this.block) * this.stride + (x / this.block) * this.words;
  }

  copyTo(encoder, from, other, to, size) {
    encoder.copyTextureToTexture(this.at(from), other.at(to), size);
    for (let z = 0; z < size[2]; z++) {
      for (let y = 0; y < size[1]; y += this.block) {
        const start = this.#index([from[0], from[1] + y, from[2] + z]);
        const row = this.data.subarray(start, start + (size[0] / this.block) * this.words);
        other.data.set(row, other.#index([to[0], to[1] + y, to[2] + z]));
      }
    }
  }

  async check(message) {
    const usage = GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const buffer = this.device.createBuffer({ size: this.data.byteLength, usage });
    submit(this.device, (e) => e.copyTextureToBuffer(this.at(), { buffer, ...this.layout }, this.size));
    const wrongAt = (await read(this.device, buffer)).findIndex((word, i) => word !== this.data[i]);
    assert.equal(wrongAt, -1, message);
  }
}

module.exports = { Modelled };
