'use strict';
// https://gpuweb.github.io/gpuweb/#gputexture

const { bytesPerTexel, requireFormat, requireFormats } = require('./formats.js');
const { noteDestroyed } = require('../addon/dropped.js');
const commands = require('../generated/commands.js');
const { DeviceObject, newHandle } = require('./object.js');
const { quoted } = require('../base/words.js');
const { refuse } = require('../base/webidl.js');

/** @import { Device } from './device.js' */
/** @import * as idl from '../generated/types.js' */

class TextureView extends DeviceObject {
  /** As it was then. To keep the texture itself would keep it from being collected. */
  #textureLabel;

  /**
   * @param {Texture} texture
   * @param {string} label
   */
  constructor(texture, label) {
    super(texture.device, 'GPUTextureView', label);
    this.#textureLabel = texture.label;
  }

  description() {
    return this.#textureLabel && `of GPUTexture ${quoted(this.#textureLabel)}`;
  }
}

class Texture extends DeviceObject {
  /** It is set only in compatibility mode, and every device here is a core one. */
  textureBindingViewDimension = undefined;

  /** @param {Device} device @param {idl.GPUTextureDescriptor} descriptor */
  constructor(device, descriptor, create = commands.GPUTexture.create) {
    const { label, size, format, sampleCount } = descriptor;
    requireFormats(device, 'GPUDevice.createTexture', descriptor);
    const bytes = size.width * size.height * size.depthOrArrayLayers * sampleCount * bytesPerTexel(format);
    super(device, 'GPUTexture', label, newHandle(device, 'GPUTexture', bytes));
    this.width = size.width;
    this.height = size.height;
    this.depthOrArrayLayers = size.depthOrArrayLayers;
    this.mipLevelCount = descriptor.mipLevelCount;
    this.sampleCount = sampleCount;
    this.dimension = descriptor.dimension;
    this.format = format;
    this.usage = descriptor.usage;
    create(this.wire, this, descriptor);
  }

  description() {
    const depth = this.depthOrArrayLayers === 1 ? '' : `x${this.depthOrArrayLayers}`;
    return `${this.width}x${this.height}${depth} '${this.format}'`;
  }

  /** @param {idl.GPUTextureViewDescriptor} descriptor */
  createView(descriptor) {
    if (!/^[rgba01]{4}$/.test(descriptor.swizzle)) {
      const expected = "four of the characters r, g, b, a, 0 and 1, such as 'bgr1'";
      refuse(descriptor.swizzle, 'GPUTexture.createView: swizzle', expected);
    }
    requireFormat(this.device, 'GPUTexture.createView', 'format', descriptor.format);
    const view = new TextureView(this, descriptor.label);
    commands.GPUTextureView.create(this.wire, view, this, descriptor);
    return view;
  }

  destroy() {
    this.native.discount();
    noteDestroyed(this.device.census.remove(this.id));
    commands.GPUTexture.destroy(this.wire, this);
  }
}

exports.Texture = Texture;
