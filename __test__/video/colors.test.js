'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readTexture } = require('../../testing.js');
const { deviceFor, errorFrom } = require('../helpers.js');
const { imageOf, paint, webgpuCanvas } = require('../pixels.js');
const { DESTINATION, WAYS, assertNear, assertShows, copied, imported, redFrame, reds } = require('./kit.js');

const WEIGHTS = {
  bt709: [0.2126, 0.0722],
  smpte170m: [0.299, 0.114],
  bt470bg: [0.299, 0.114],
  'bt2020-ncl': [0.2627, 0.0593],
};

/** The standard's equations, forwards. */
function yuvOf(rgb, matrix, fullRange, bits) {
  const [[r, g, b], [red, blue]] = [rgb.map((value) => value / 255), WEIGHTS[matrix]];
  const y = red * r + (1 - red - blue) * g + blue * b;
  const chroma = [(b - y) / (2 - 2 * blue), (r - y) / (2 - 2 * red)];
  const [most, step] = [2 ** bits - 1, 2 ** (bits - 8)];
  const luma = fullRange ? y * most : (16 + 219 * y) * step;
  return [luma, ...chroma.map((value) => 128 * step + value * (fullRange ? most : 224 * step))].map(
    Math.round,
  );
}

/** 5 by 3 pixels of one color. */
function flatFrame(format, [y, u, v, a], init) {
  const chroma = { 0: 3 * 2, 2: 3 * 3, 4: 5 * 3 }[format === 'NV12' ? 0 : format[3]];
  const fill = (count, ...values) => Array(count).fill(values).flat();
  const middle = format === 'NV12' ? fill(chroma, u, v) : [...fill(chroma, u), ...fill(chroma, v)];
  const samples = [...fill(15, y), ...middle, ...fill(format.includes('A') ? 15 : 0, a)];
  const data = (format.includes('P') ? Uint16Array : Uint8Array).from(samples);
  return new VideoFrame(data, { format, codedWidth: 5, codedHeight: 3, timestamp: 0, ...init });
}
const flat = (color) => Array(15).fill(color).flat();

const YUV_FORMATS = ['I420', 'I422', 'I444'].flatMap((family) =>
  ['', 'A', 'P10', 'AP10', 'P12', 'AP12'].map((rest) => family + rest),
);
for (const format of [...YUV_FORMATS, 'NV12']) {
  test(`${format} has the right colors with each matrix, in both ranges`, async (t) => {
    const device = await deviceFor(t);
    const [bits, rgb] = [Number(/P(\d+)/.exec(format)?.[1] ?? 8), [200, 90, 30]];
    for (const matrix of Object.keys(WEIGHTS)) {
      for (const fullRange of [false, true]) {
        const samples = [...yuvOf(rgb, matrix, fullRange, bits), Math.round(0.6 * (2 ** bits - 1))];
        const frame = flatFrame(format, samples, { colorSpace: { matrix, fullRange } });
        await assertShows(
          device,
          frame,
          flat([...rgb, format.includes('A') ? 153 : 255]),
          bits === 8 ? 1.1 : 0.6,
        );
        frame.close();
      }
    }
  });
}

test('the four RGB formats keep their bytes, and X is no alpha', async (t) => {
  const device = await deviceFor(t);
  const SHOWN = { RGBA: [1, 2, 3, 40], RGBX: [1, 2, 3, 255], BGRA: [3, 2, 1, 40], BGRX: [3, 2, 1, 255] };
  for (const [format, shown] of Object.entries(SHOWN)) {
    const frame = new VideoFrame(Uint8Array.of(1, 2, 3, 40), {
      format,
      codedWidth: 1,
      codedHeight: 1,
      timestamp: 0,
    });
    await assertShows(device, frame, shown);
    await assertShows(device, new VideoFrame(frame, { alpha: 'discard' }), shown.with(3, 255));
  }
});

test('primaries and linear light are converted as Chromium converts them', async (t) => {
  const device = await deviceFor(t);
  for (const [colorSpace, shown] of [
    [undefined, [173, 81, 39]],
    [{ matrix: 'smpte170m', primaries: 'smpte170m', transfer: 'smpte170m' }, [161, 77, 40]],
    [{ matrix: 'bt470bg', primaries: 'bt470bg', transfer: 'smpte170m' }, [168, 75, 42]],
    [{ matrix: 'bt2020-ncl', primaries: 'bt2020', transfer: 'bt709' }, [204, 51, 21]],
    [{ matrix: 'bt709', primaries: 'bt709', transfer: 'linear' }, [215, 153, 109]],
  ]) {
    await assertShows(device, flatFrame('I420', [100, 100, 170], { colorSpace }), flat([...shown, 255]), 1.5);
  }
  const planar = flatFrame('I444', [1, 2, 3], { colorSpace: { matrix: 'rgb', fullRange: true } });
  await assertShows(device, planar, flat([3, 1, 2, 255]));
});

test('colors beyond the target space are kept, and Display P3 is a target', async (t) => {
  const device = await deviceFor(t);
  const wide = redFrame([[255]], { colorSpace: { primaries: 'smpte432', transfer: 'iec61966-2-1' } });
  // CSS Color 4 has the red of Display P3 as (1.0931, -0.2267, -0.1501) in sRGB, and sRGB's as (0.9175, 0.2003, 0.1386) in it.
  const beyond = [1.0931, -0.2267, -0.1501, 1];
  assertNear(
    await imported(device, wide),
    beyond.map((value) => value * 255),
    0.6,
  );
  assertNear(await copied(device, wide, { format: 'rgba16float' }), beyond, 0.003);
  assertNear(await copied(device, await createImageBitmap(wide), { format: 'rgba16float' }), beyond, 0.003);
  assertNear(await imported(device, wide, 'display-p3'), [255, 0, 0, 255], 0.01);
  assertNear(await imported(device, redFrame([[255]]), 'display-p3'), [234, 51, 35.3, 255], 0.6);
  assertNear(await copied(device, redFrame([[255]]), { colorSpace: 'display-p3' }), [234, 51, 35, 255], 1);
});

test('chroma is filtered between its samples, and never from outside the visible rectangle', async (t) => {
  const device = await deviceFor(t);
  const data = Uint8Array.from([...Array(16).fill(126), ...Array(4).fill(128), 128, 128, 178, 178]);
  const frame = new VideoFrame(data, { format: 'I420', codedWidth: 8, codedHeight: 2, timestamp: 0 });
  const right = new VideoFrame(frame, { visibleRect: { x: 4, width: 3, height: 1 } });
  for (const [way, see] of Object.entries(WAYS)) {
    const redOf = async (shown) => (await see(device, shown)).filter((_, at) => at % 4 === 0).slice(0, 8);
    assertNear(await redOf(frame), [128, 128, 128, 150, 195, 218, 218, 218], 1, way);
    assertNear(await redOf(right), [218, 218, 218], 1, way);
  }
});

test('a wide frame of noise is the same on the GPU and off it', async (t) => {
  const device = await deviceFor(t);
  const data = Uint8Array.from({ length: 4001 * 3 + 2 * 2001 * 2 }, (_, at) => (at * at * 7919) % 251);
  for (const format of ['I420', 'NV12']) {
    const frame = new VideoFrame(data, { format, codedWidth: 4001, codedHeight: 3, timestamp: 0 });
    await assertShows(device, frame, await WAYS.createImageBitmap(device, frame), 1.01);
  }
});

test('a frame is cut, turned, flipped and scaled to its display size', async (t) => {
  const device = await deviceFor(t);
  const rows = [
    [0, 32, 64],
    [96, 128, 160],
  ];
  for (const [init, shown] of [
    [{ visibleRect: { x: 1, y: 1, width: 2, height: 1 } }, [[128, 160]]],
    [
      { rotation: 90 },
      [
        [96, 0],
        [128, 32],
        [160, 64],
      ],
    ],
    [
      { rotation: 180 },
      [
        [160, 128, 96],
        [64, 32, 0],
      ],
    ],
    [
      { rotation: -90 },
      [
        [64, 160],
        [32, 128],
        [0, 96],
      ],
    ],
    [
      { flip: true },
      [
        [64, 32, 0],
        [160, 128, 96],
      ],
    ],
    [
      { rotation: 90, flip: true },
      [
        [0, 96],
        [32, 128],
        [64, 160],
      ],
    ],
    [{ visibleRect: { width: 3, height: 1 }, displayWidth: 6, displayHeight: 1 }, [[0, 8, 24, 40, 56, 64]]],
  ]) {
    const frame = redFrame(rows, init);
    assert.deepEqual([frame.displayWidth, frame.displayHeight], [shown[0].length, shown.length]);
    await assertShows(device, frame, reds(shown), 1.01);
  }
  // A turn of a flipped frame goes the other way round its pixels.
  const twice = new VideoFrame(redFrame(rows, { flip: true }), { rotation: 90 });
  await assertShows(
    device,
    twice,
    reds([
      [160, 64],
      [128, 32],
      [96, 0],
    ]),
  );
  const scaled = flatFrame('I420A', [100, 100, 170, 51], { displayWidth: 3, displayHeight: 5 });
  await assertShows(device, scaled, flat([173, 81, 39, 51]), 1.5);
});

test('scaling shows no color of a pixel that is transparent', async (t) => {
  const init = {
    format: 'RGBA',
    codedWidth: 2,
    codedHeight: 1,
    timestamp: 0,
    displayWidth: 3,
    displayHeight: 1,
  };
  const frame = new VideoFrame(Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 0), init);
  const device = await deviceFor(t);
  for (const [way, see] of Object.entries(WAYS))
    assertNear((await see(device, frame)).slice(4, 8), [255, 0, 0, 127.5], 0.6, way);
});

test("colorSpaceConversion: 'none' leaves the primaries and the transfer function alone", async (t) => {
  const frame = flatFrame('I420', [100, 100, 170], { colorSpace: { primaries: 'bt2020', transfer: 'pq' } });
  const bitmap = await createImageBitmap(frame, { colorSpaceConversion: 'none' });
  assert.deepEqual(await copied(await deviceFor(t), bitmap), flat([173, 81, 39, 255]));
});

test('a copy takes its part, upside down if asked, to the origin, level and layer', async (t) => {
  const device = await deviceFor(t);
  const source = redFrame([
    [1, 2, 3],
    [4, 5, 6],
    [7, 8, 9],
  ]);
  const texture = device.createTexture({
    size: [6, 6, 2],
    mipLevelCount: 2,
    format: 'rgba8unorm',
    usage: DESTINATION,
  });
  const at = { texture, mipLevel: 1, origin: [0, 0, 1] };
  device.queue.copyExternalImageToTexture({ source }, at, [3, 3]);
  device.queue.copyExternalImageToTexture(
    { source, origin: [0, 1], flipY: true },
    { ...at, origin: [1, 0, 1] },
    [2, 2],
  );
  for (const size of [
    [0, 2],
    [2, 0],
    [2, 2, 0],
  ])
    device.queue.copyExternalImageToTexture({ source, origin: [1, 1] }, at, size);
  assert.deepEqual(
    [...(await readTexture(texture, { mipLevel: 1, layer: 1 })).data],
    reds([
      [1, 7, 8],
      [4, 4, 5],
      [7, 8, 9],
    ]),
  );
  assert.deepEqual([...(await readTexture(texture, { mipLevel: 1 })).data], Array(36).fill(0));
});

test("a copy gives each format the texels that a bitmap's copy gives it", async (t) => {
  const device = await deviceFor(t);
  const bitmap = await createImageBitmap(
    imageOf(2, [
      [255, 51, 3, 255],
      [20, 120, 240, 85],
    ]),
  );
  const frame = new VideoFrame(bitmap, { timestamp: 0 });
  for (const format of [
    'r8unorm',
    'rg8unorm',
    'rgba8unorm-srgb',
    'bgra8unorm',
    'bgra8unorm-srgb',
    'rg16float',
    'rgba32float',
  ]) {
    for (const premultipliedAlpha of [false, true]) {
      const [actual, expected] = await Promise.all(
        [frame, bitmap].map((source) => copied(device, source, { format, premultipliedAlpha })),
      );
      assertNear(
        actual,
        expected,
        format.includes('float') ? 0.001 : format.includes('srgb') ? 1 : 0,
        format,
      );
    }
  }
});

test('a copy to a wrong destination has the error that a bitmap gets', async (t) => {
  const device = await deviceFor(t);
  const frame = redFrame([
    [1, 2],
    [3, 4],
  ]);
  const bitmap = await createImageBitmap(frame);
  const make = (more) =>
    device.createTexture({
      label: 'target',
      size: [2, 2],
      format: 'rgba8unorm',
      usage: DESTINATION,
      ...more,
    });
  const destroyed = make();
  destroyed.destroy();
  for (const destination of [
    { texture: destroyed },
    { texture: make({ format: 'rgba8uint' }) },
    { texture: make({ sampleCount: 4 }) },
    { texture: make({ usage: GPUTextureUsage.RENDER_ATTACHMENT }) },
    { texture: make(), mipLevel: 1 },
    { texture: make(), aspect: 'depth-only' },
    ...[
      [1, 0],
      [0, 2 ** 32 - 1],
      [0, 0, 1],
      [0, 0, 2 ** 32 - 1],
    ].map((origin) => ({ texture: make(), origin })),
  ]) {
    const errorOf = (source) =>
      errorFrom(device, () => device.queue.copyExternalImageToTexture({ source }, destination, [2, 2]));
    assert.equal((await errorOf(frame))?.message, (await errorOf(bitmap)).message);
  }
});

test('a part of a frame that fits in no texture can be copied', async (t) => {
  const device = await deviceFor(t);
  const source = redFrame([Array.from({ length: 9000 }, (_, at) => at % 256)]);
  const texture = device.createTexture({ size: [2, 1], format: 'rgba8unorm', usage: DESTINATION });
  device.queue.copyExternalImageToTexture({ source, origin: [8961] }, { texture }, [2, 1]);
  assert.deepEqual([...(await readTexture(texture)).data], reds([[1, 2]]));
});

test('a frame keeps what a WebGPU canvas showed, and is imported with premultiplied alpha', async (t) => {
  const device = await deviceFor(t);
  for (const format of ['bgra8unorm', 'rgba16float']) {
    for (const [alphaMode, alpha] of [
      ['premultiplied', 51],
      ['opaque', 255],
    ]) {
      const { canvas, context } = webgpuCanvas(device, 1, 1, { format, alphaMode });
      paint(context, [40, 20, 10, 51]);
      const frame = new VideoFrame(canvas, { timestamp: 0 });
      paint(context, [1, 1, 1, 255]);
      assertNear(await imported(device, frame), [40, 20, 10, alpha], 0.51);
      const straight = [...[40, 20, 10].map((value) => (value * 255) / alpha), alpha];
      assertNear(await copied(device, frame), straight, 0.51);
      const bytes = new Uint8Array(4);
      await frame.copyTo(bytes);
      assertNear([...bytes], straight, 0.51);
    }
  }
});

test('a 2D context draws a frame', () => {
  const context = new OffscreenCanvas(1, 2).getContext('2d');
  context.drawImage(redFrame([[5, 6]], { rotation: 90 }), 0, 0);
  assert.deepEqual([...context.getImageData(0, 0, 1, 2).data], reds([[5, 6]]));
});
