'use strict';
// The canvas, image and video interfaces, by their global names.

const { ImageBitmap, createImageBitmap } = require('../../image/image-bitmap.js');
const { ImageData } = require('../../image/image-data.js');
const { VideoColorSpace } = require('../../image/video/color-space.js');
const { VideoFrame } = require('../../image/video/video-frame.js');
const { ImageBitmapRenderingContext } = require('./bitmap-renderer.js');
const { OffscreenCanvasRenderingContext2D } = require('./context-2d.js');
const { OffscreenCanvas } = require('./offscreen-canvas.js');

module.exports = {
  ImageBitmap,
  ImageBitmapRenderingContext,
  ImageData,
  OffscreenCanvas,
  OffscreenCanvasRenderingContext2D,
  VideoColorSpace,
  VideoFrame,
  createImageBitmap,
};
