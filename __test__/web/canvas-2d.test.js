'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
require('../helpers.js');
const { BLUE, CLEAR, GREEN, RED, WHITE, assertPixels, imageOf } = require('../pixels.js');

const context2d = (width, height) => new OffscreenCanvas(width, height).getContext('2d');
const contents = (context) => context.getImageData(0, 0, context.canvas.width, context.canvas.height);
const quarters = () => imageOf(2, [RED, GREEN, BLUE, WHITE]);

test('what putImageData puts in comes out unchanged, with transparency around it', () => {
  const context = context2d(1, 1);
  context.putImageData(imageOf(1, [[201, 7, 99, 3]]), 0, 0);
  assertPixels(context.getImageData(-1, 0, 3, 1), [CLEAR, [201, 7, 99, 3], CLEAR]);
});

test('putImageData takes only its dirty rectangle', () => {
  const context = context2d(2, 2);
  context.putImageData(quarters(), -1, 0, 1, 1, 5, 5);
  assertPixels(contents(context), [CLEAR, CLEAR, WHITE, CLEAR]);
});

test('drawImage crops, scales and clips', async () => {
  const context = context2d(3, 1);
  context.imageSmoothingEnabled = false;
  context.drawImage(await createImageBitmap(quarters()), 0, 1, 2, 1, -1, 0, 4, 1);
  assertPixels(contents(context), [BLUE, WHITE, WHITE]);
});

test('drawImage and fillRect blend over what is there, and clearRect erases it', async () => {
  const context = context2d(3, 1);
  context.fillStyle = 'blue';
  context.fillRect(0, 0, 3, 1);
  context.drawImage(await createImageBitmap(imageOf(1, [[255, 0, 0, 51]])), 0, 0);
  context.fillStyle = 'rgb(0 255 0 / 20%)';
  context.fillRect(1, 0, 1, 1);
  context.clearRect(3, 1, -1, -1);
  assertPixels(contents(context), [[51, 0, 204, 255], [0, 51, 204, 255], CLEAR]);
});

test('a canvas can be drawn on itself, and resizing clears it', () => {
  const context = context2d(3, 1);
  context.putImageData(imageOf(3, [RED, GREEN, BLUE]), 0, 0);
  context.drawImage(context.canvas, 1, 0);
  assertPixels(contents(context), [RED, RED, GREEN]);
  context.canvas.width = 1;
  assertPixels(contents(context), [CLEAR]);
});

test('a context with no alpha starts black, and stays opaque', () => {
  const context = new OffscreenCanvas(3, 1).getContext('2d', { alpha: false });
  context.fillStyle = 'rgb(255 0 0 / 0.2)';
  context.fillRect(1, 0, 1, 1);
  context.putImageData(imageOf(1, [[0, 255, 0, 10]]), 2, 0);
  assertPixels(contents(context), [[0, 0, 0, 255], [51, 0, 0, 255], GREEN]);
  assert.equal(context.getContextAttributes().alpha, false);
  context.clearRect(1, 0, 1, 1);
  assertPixels(contents(context), [[0, 0, 0, 255], [0, 0, 0, 255], GREEN]);
});

test('real 2D drawing is refused with a pointer to @napi-rs/canvas', () => {
  const context = context2d(1, 1);
  const expected = { name: 'NotSupportedError', message: /@napi-rs\/canvas/ };
  assert.throws(() => context.fillText('a', 0, 0), expected);
  assert.throws(() => context.createLinearGradient(0, 0, 1, 1), expected);
  assert.throws(() => Object.assign(context, { globalAlpha: 0.5 }), expected);
});
