'use strict';
// https://w3c.github.io/webcodecs/#videocolorspace

const webidl = require('../../base/webidl.js');
const { argument, colorSpaceInit } = require('./arguments.js');

/** @import { ColorSpaceInit } from './arguments.js' */

/** @type {ColorSpaceInit} */
const REC709 = { fullRange: false, matrix: 'bt709', primaries: 'bt709', transfer: 'bt709' };

/** @type {(colorSpace: PredefinedColorSpace) => ColorSpaceInit} */
const ofRgb = (colorSpace) => ({
  fullRange: true,
  matrix: 'rgb',
  primaries: colorSpace === 'srgb' ? 'bt709' : 'smpte432',
  transfer: 'iec61966-2-1',
});

class VideoColorSpace {
  #members;

  /** @param {unknown} [init] */
  constructor(init = undefined) {
    this.#members = argument('VideoColorSpace', colorSpaceInit, init, 'init');
  }

  get primaries() {
    return this.#members.primaries;
  }

  get transfer() {
    return this.#members.transfer;
  }

  get matrix() {
    return this.#members.matrix;
  }

  get fullRange() {
    return this.#members.fullRange;
  }

  toJSON() {
    return { ...this.#members };
  }
}
webidl.defineInterface(VideoColorSpace, 'VideoColorSpace');

exports.REC709 = REC709;
exports.VideoColorSpace = VideoColorSpace;
exports.ofRgb = ofRgb;
