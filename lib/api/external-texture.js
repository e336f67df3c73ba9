'use strict';
// https://gpuweb.github.io/gpuweb/#gpuexternaltexture

const { noteDestroyed, weak } = require('../addon/dropped.js');
const commands = require('../generated/commands.js');
const { DeviceObject, newHandle } = require('./object.js');
const { refuseVideo, sources } = require('../image/sources.js');
const webidl = require('../base/webidl.js');

/** @import { Device } from './device.js' */
/** @import { Frame } from '../image/video/frame.js' */
/** @import * as idl from '../generated/types.js' */

const METHOD = 'GPUDevice.importExternalTexture';

/**
 * The textures that must expire with a frame. A frame that stays open keeps no device from being collected.
 * @type {WeakMap<Device, WeakMap<Frame, ExternalTexture[]>>}
 */
const imports = new WeakMap();

class ExternalTexture extends DeviceObject {
  /**
   * @param {Device} device
   * @param {Frame} frame
   * @param {idl.GPUExternalTextureDescriptor} descriptor
   */
  constructor(device, frame, { label, colorSpace }) {
    const picture = frame.picture(colorSpace, METHOD);
    const { width, height } = picture;
    super(device, 'GPUExternalTexture', label, newHandle(device, 'GPUExternalTexture', 4 * width * height));
    this.size = `${width}x${height}`;
    this.colorSpace = colorSpace;
    const longest = Math.max(width, height, picture.rect.width, picture.rect.height);
    /** Otherwise it is invalid, and each import is to say so. */
    this.fits = longest <= device.limits.maxTextureDimension2D;
    const ticket = this.wire.native.attachFrame(frame.planes, picture);
    // The specification has straight alpha for all. Browsers and its test suite have a canvas's premultiplied.
    commands.GPUExternalTexture.import(this.wire, this, label, ticket, frame.slots.isOfImage);
    this.wire.flush();
  }

  description() {
    return this.size;
  }

  expire() {
    this.native.discount();
    noteDestroyed(this.device.census.remove(this.id));
    commands.GPUExternalTexture.expire(this.wire, this);
  }
}

/** @type {(device: Device, frame: Frame) => ExternalTexture[]} */
function texturesOf(device, frame) {
  const byFrame = imports.get(device) ?? new WeakMap();
  imports.set(device, byFrame);
  if (!byFrame.has(frame)) frame.onClose(expire.bind(null, weak(device), frame));
  const textures = byFrame.get(frame) ?? [];
  byFrame.set(frame, textures);
  return textures;
}

/** @type {(reference: import('../base/weak-list.js').Weak<Device>, frame: Frame) => void} */
function expire(reference, frame) {
  const device = reference.deref();
  for (const texture of device ? texturesOf(device, frame).splice(0) : []) texture.expire();
}

/**
 * @param {Device} device
 * @param {idl.GPUExternalTextureDescriptor} descriptor
 */
function importExternalTexture(device, descriptor) {
  const frame = sources.get(descriptor.source)?.frame?.(METHOD) ?? refuse(descriptor.source);
  const textures = texturesOf(device, frame);
  // A frame that is imported again, as a paused one is for each picture, is not converted again.
  const same = textures.find((it) => it.colorSpace === descriptor.colorSpace);
  if (same) {
    same.label = descriptor.label;
    return same;
  }
  const texture = new ExternalTexture(device, frame, descriptor);
  if (texture.fits) textures.push(texture);
  return texture;
}

/** @param {object} source @returns {never} */
function refuse(source) {
  refuseVideo(source, METHOD);
  const remedy = 'make one of a canvas, a bitmap or bytes with new VideoFrame()';
  return webidl.refuse(source, `${METHOD}: source`, 'a VideoFrame', remedy);
}

exports.ExternalTexture = ExternalTexture;
exports.importExternalTexture = importExternalTexture;
