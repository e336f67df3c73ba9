'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
require('../helpers.js');
const { redFrame, reds } = require('./kit.js');

const INIT = { format: 'I420', codedWidth: 4, codedHeight: 2, timestamp: 0 };
const counting = (length) => Uint8Array.from({ length }, (_, at) => at + 1);

async function bytesOf(frame, options) {
  const bytes = new Uint8Array(frame.allocationSize(options));
  const layout = await frame.copyTo(bytes, options);
  return { bytes: [...bytes], layout };
}

const attributesOf = (frame) => {
  const attributes = {};
  for (const name in frame) if (typeof frame[name] !== 'function') attributes[name] = frame[name];
  return JSON.parse(JSON.stringify(attributes));
};

const rect = (x, y, width, height) => ({
  x,
  y,
  width,
  height,
  top: y,
  right: x + width,
  bottom: y + height,
  left: x,
});

test('a frame has the attributes that it was given, and loses all but its times when closed', () => {
  const frame = new VideoFrame(counting(12), {
    ...INIT,
    timestamp: -5,
    duration: 40,
    rotation: 300,
    visibleRect: { x: 2, width: 1.9, height: 2 },
  });
  const open = {
    format: 'I420',
    codedWidth: 4,
    codedHeight: 2,
    codedRect: rect(0, 0, 4, 2),
    visibleRect: rect(2, 0, 1, 2),
    rotation: 270,
    flip: false,
    displayWidth: 2,
    displayHeight: 1,
    duration: 40,
    timestamp: -5,
    colorSpace: { fullRange: false, matrix: 'bt709', primaries: 'bt709', transfer: 'bt709' },
  };
  assert.deepEqual(attributesOf(frame), open);
  const clone = frame.clone();
  frame.close();
  frame.close();
  assert.deepEqual(attributesOf(clone), open);
  assert.deepEqual(attributesOf(frame), {
    ...open,
    ...{ format: null, codedRect: null, visibleRect: null, rotation: 0 },
    ...{ codedWidth: 0, codedHeight: 0, displayWidth: 0, displayHeight: 0 },
    colorSpace: { fullRange: null, matrix: null, primaries: null, transfer: null },
  });
  assert.ok(clone.colorSpace instanceof VideoColorSpace);
  assert.equal(redFrame([[0]]).colorSpace.transfer, 'iec61966-2-1');
});

test('a closed frame is refused everywhere, and work that has begun is finished', async () => {
  const frame = redFrame([[9]]);
  const begun = [bytesOf(frame, { format: 'BGRA' }), createImageBitmap(frame)];
  frame.close();
  const name = 'InvalidStateError';
  for (const method of ['clone', 'allocationSize', 'metadata'])
    assert.throws(() => frame[method](), { name });
  assert.throws(() => new VideoFrame(frame), { name });
  await assert.rejects(frame.copyTo(new Uint8Array(4)), { name });
  await assert.rejects(createImageBitmap(frame), { name });
  const [{ bytes }, bitmap] = await Promise.all(begun);
  assert.deepEqual([bytes, bitmap.width], [[0, 0, 9, 255], 1]);
});

test('a frame of a frame keeps its times and the shape of its pixels', () => {
  const base = new VideoFrame(counting(20), {
    ...INIT,
    format: 'I420A',
    timestamp: 3,
    duration: 4,
    displayWidth: 12,
    displayHeight: 2,
  });
  const frame = new VideoFrame(base, {
    visibleRect: { width: 2, height: 2 },
    rotation: 90,
    alpha: 'discard',
    duration: 5,
  });
  base.close();
  const { format, timestamp, duration, displayWidth, displayHeight } = frame;
  assert.deepEqual(
    [format, timestamp, duration, displayWidth, displayHeight, frame.allocationSize()],
    ['I420', 3, 5, 2, 6, 6],
  );
});

test('a frame copies its bytes from any view, and detaches what is transferred', async () => {
  const shared = new Uint8Array(new SharedArrayBuffer(20));
  shared.set(counting(20));
  for (const data of [counting(20).subarray(2), new DataView(counting(20).buffer, 2), shared.subarray(2)]) {
    const frame = new VideoFrame(data, INIT);
    new Uint8Array(data.buffer).fill(0);
    assert.deepEqual((await bytesOf(frame)).bytes, [...counting(14).subarray(2)]);
  }
  const { buffer } = counting(12);
  const frame = new VideoFrame(buffer, { ...INIT, transfer: [buffer] });
  assert.deepEqual([buffer.byteLength, (await bytesOf(frame)).bytes], [0, [...counting(12)]]);
  const other = new ArrayBuffer(4);
  for (const transfer of [[buffer], [other, other]])
    assert.throws(() => new VideoFrame(counting(12), { ...INIT, transfer }), { name: 'DataCloneError' });
  assert.equal(other.byteLength, 4);
});

test('planes come from a layout, and go to one, whole or in part', async () => {
  const layout = [
    { offset: 10, stride: 5 },
    { offset: 0, stride: 3 },
    { offset: 4, stride: 2 },
  ];
  const frame = new VideoFrame(counting(20), { ...INIT, layout });
  assert.deepEqual(await bytesOf(frame), {
    bytes: [11, 12, 13, 14, 16, 17, 18, 19, 1, 2, 5, 6],
    layout: [
      { offset: 0, stride: 4 },
      { offset: 8, stride: 2 },
      { offset: 10, stride: 2 },
    ],
  });
  assert.deepEqual((await bytesOf(frame, { rect: { x: 2, width: 1, height: 2 } })).bytes, [13, 18, 2, 6]);
  const into = new Uint8Array(20).fill(99);
  assert.deepEqual(await frame.copyTo(into, { layout }), layout);
  assert.deepEqual([...into], [1, 2, 99, 99, 5, 6, 99, 99, 99, 99, 11, 12, 13, 14, 99, 16, 17, 18, 19, 99]);
});

test('each format has its size, with chroma rounded up', async () => {
  const SIZES = {
    I420: 17,
    I420A: 26,
    I422: 21,
    I444: 27,
    NV12: 17,
    I420P10: 34,
    I444AP12: 72,
    RGBX: 36,
    BGRA: 36,
  };
  for (const [format, size] of Object.entries(SIZES)) {
    const init = { format, codedWidth: 3, codedHeight: 3, timestamp: 0 };
    assert.deepEqual(
      (await bytesOf(new VideoFrame(counting(size), init))).bytes,
      [...counting(size)],
      format,
    );
    assert.throws(() => new VideoFrame(counting(size - 1), init), TypeError, format);
  }
});

test('copyTo converts to RGB, in a color space, and neither turns nor scales', async () => {
  const frame = new VideoFrame(Uint8Array.of(100, 100, 170, 77), {
    format: 'I444A',
    codedWidth: 1,
    codedHeight: 1,
    timestamp: 0,
  });
  assert.deepEqual((await bytesOf(frame, { format: 'RGBA' })).bytes, [173, 81, 39, 77]);
  assert.deepEqual((await bytesOf(frame, { format: 'BGRX' })).bytes, [39, 81, 173, 255]);
  assert.deepEqual(
    (await bytesOf(redFrame([[255]]), { format: 'RGBA', colorSpace: 'display-p3' })).bytes,
    [234, 51, 35, 255],
  );
  const turned = redFrame(
    [
      [1, 2],
      [3, 4],
    ],
    { rotation: 90, displayWidth: 9, displayHeight: 9 },
  );
  const options = { format: 'RGBX', rect: { x: 1, width: 1, height: 2 }, layout: [{ offset: 4, stride: 4 }] };
  assert.deepEqual((await bytesOf(turned, options)).bytes, [0, 0, 0, 0, ...reds([[2, 4]])]);
});

test('a buffer that the script takes away meanwhile is a TypeError', async () => {
  const detach = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });
  const data = counting(12);
  const init = {
    ...INIT,
    get visibleRect() {
      return void detach(data);
    },
  };
  assert.throws(() => new VideoFrame(data, init), { name: 'TypeError', message: /has 0 bytes/ });
  const into = new Uint8Array(4);
  const copying = redFrame([[1]]).copyTo(into, { format: 'BGRA' });
  detach(into);
  await assert.rejects(copying, { name: 'TypeError', message: /has 0 bytes/ });
});

test('numbers that make no frame are TypeErrors', () => {
  const ODD = [0, -1, Number.NaN, Number.POSITIVE_INFINITY, 2 ** 32, 70_000, 1n, null];
  const inits = ODD.flatMap((value) => [
    { codedWidth: value },
    { displayWidth: value, displayHeight: 1 },
    { visibleRect: { width: 2, height: value } },
    {
      layout: [
        { offset: 0, stride: value },
        { offset: 8, stride: 2 },
        { offset: 10, stride: 2 },
      ],
    },
  ]);
  inits.push(
    { timestamp: Number.NaN },
    { duration: -1 },
    { rotation: Number.NaN },
    { format: 'constructor' },
    { layout: [] },
  );
  for (const init of inits)
    assert.throws(() => new VideoFrame(counting(12), { ...INIT, ...init }), TypeError);
  for (const source of [undefined, null, 5, 'film.mp4', {}, [1, 2]])
    assert.throws(() => new VideoFrame(source, INIT), TypeError);
});
