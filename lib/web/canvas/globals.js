'use strict';
// The canvas and image interfaces, by their global names.

const { ImageBitmap, createImageBitmap } = require('../../image/image-bitmap.js');
const { ImageData } = require('../../image/image-data.js');
const { ImageBitmapRenderingContext } = require('./bitmap-renderer.js');
const { OffscreenCanvasRenderingContext2D } = require('./context-2d.js');
const { OffscreenCanvas } = require('./offscreen-canvas.js');

module.exports = {
  ImageBitmap,
  ImageBitmapRenderingContext,
  ImageData,
  OffscreenCanvas,
  OffscreenCanvasRenderingContext2D,
  createImageBitmap,
};
