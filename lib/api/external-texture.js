'use strict';
// https://gpuweb.github.io/gpuweb/#gpuexternaltexture

const { noteDestroyed } = require('../addon/dropped.js');
const commands = require('../generated/commands.js');
const { DeviceObject, newHandle } = require('./object.js');
const { refuseVideo, sources } = require('../image/sources.js');
const webidl = require('../base/webidl.js');

/** @import { Device } from './device.js' */
/** @import { Frame } from '../image/video/frame.js' */
/** @import * as idl from '../generated/types.js' */

const METHOD = 'GPUDevice.importExternalTexture';

/**
 * A frame that is imported again, as a paused one is for each picture, is not converted again.
 * @type {WeakMap<Frame, ExternalTexture[]>}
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
    const ticket = this.wire.native.attachFrame(frame.planes, picture);
    // The specification has straight alpha for all. Browsers and its test suite have a canvas's premultiplied.
    commands.GPUExternalTexture.import(this.wire, this, label, ticket, frame.slots.isOfImage);
    this.wire.flush();
    frame.onClose(() => this.#expire());
  }

  description() {
    return this.size;
  }

  #expire() {
    this.native.discount();
    noteDestroyed(this.device.census.remove(this.id));
    commands.GPUExternalTexture.expire(this.wire, this);
  }
}

/**
 * @param {Device} device
 * @param {idl.GPUExternalTextureDescriptor} descriptor
 */
function importExternalTexture(device, descriptor) {
  const frame = sources.get(descriptor.source)?.frame?.(METHOD) ?? refuse(descriptor.source);
  const earlier = imports.get(frame) ?? [];
  const same = earlier.find((it) => it.device === device && it.colorSpace === descriptor.colorSpace);
  if (same) {
    same.label = descriptor.label;
    return same;
  }
  const texture = new ExternalTexture(device, frame, descriptor);
  imports.set(frame, [...earlier, texture]);
  return texture;
}

/** @param {object} source @returns {never} */
function refuse(source) {
  refuseVideo(source, METHOD);
  const remedy = 'make one of a canvas, a bitmap or bytes with new VideoFrame()';
  return webidl.refuse(source, `${METHOD}: source`, 'a VideoFrame', remedy);
}

module.exports = { importExternalTexture };
