// Libraries with no shim: under navigator-gpu/browser, and as pages under `navigator-gpu run`.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { modelFolder } from '../examples/hub.mjs';
import { assertClose, at, countDispatches, folderFor, node, run } from './helpers.mjs';
import { assertColors, PLAYCANVAS_COLORS, readPicture } from './pictures.mjs';

const BROWSER = ['--import', 'navigator-gpu/browser'];
const [RED, GREEN, BLUE, YELLOW, WHITE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 0],
  [255, 255, 255],
];

/** Runs an example, and gives its output and a function that reads one of its pictures. */
async function example(t, name, options) {
  const folder = folderFor(t);
  const output = await node([at('examples/browser', name), folder], options);
  return { output, picture: (file) => readPicture(join(folder, file)) };
}

/** The picture of a page's one canvas, at the default of one frame. */
async function photograph(t, page, ...options) {
  const folder = folderFor(t);
  const cli = at('node_modules/navigator-gpu/bin/navigator-gpu.js');
  await run(process.execPath, [
    cli,
    'run',
    at('examples/pages', page),
    '--strict',
    '--out',
    folder,
    ...options,
  ]);
  return readPicture(join(folder, 'canvas.png'));
}

/** Checks for assets/quad.png around a centre, at `reach` pixels from it along each axis. */
function assertQuad({ colorAt }, what, [x, y], { reach = 16, mirrored = false } = {}) {
  const [left, right] = mirrored ? [x + reach, x - reach] : [x - reach, x + reach];
  assertColors(colorAt, {
    [`${what}, red`]: [left, y - reach, RED],
    [`${what}, green`]: [right, y - reach, GREEN],
    [`${what}, blue`]: [left, y + reach, BLUE],
    [`${what}, yellow`]: [right, y + reach, YELLOW],
  });
}

function assertSize({ width, height }, expected) {
  assert.deepEqual([width, height], expected);
}

test('three.js makes its own canvas, loads a texture and models, and is turned by OrbitControls', async (t) => {
  const { picture } = await example(t, 'three.mjs');
  const front = await picture('three.png');
  assertSize(front, [192, 64]);
  assertQuad(front, 'TextureLoader', [32, 32]);
  assertQuad(front, 'GLTFLoader with a path', [96, 32]);
  assertQuad(front, 'GLTFLoader with a URL', [160, 32]);
  assertQuad(await picture('three-behind.png'), 'from behind', [96, 32], { mirrored: true });
});

test('three.js decodes Draco geometry and a KTX2 texture', async (t) => {
  const { picture } = await example(t, 'three-compressed.mjs');
  assertQuad(await picture('compressed.png'), 'the model', [32, 32]);
});

test('a page that decodes Draco and KTX2 in workers has its model in the first frame', async (t) => {
  assertQuad(await photograph(t, 'compressed.html', '--size', '64x64'), 'the model', [32, 32]);
});

test('PixiJS draws a sprite, a filter, a mask and text, and extracts them', async (t) => {
  // PixiJS destroys its own buffers before the bind groups that have them.
  const tolerated = /'bufferResource' was destroyed while still bound/;
  const { output, picture } = await example(t, 'pixi.mjs', { tolerated });
  const stage = await picture('pixi.png');
  assertQuad(stage, 'the sprite', [32, 32]);
  assertColors(stage.colorAt, {
    'inside the blurred square': [100, 30, RED],
    'inside the mask': [170, 30, WHITE],
    'outside the mask': [143, 3, [0x10, 0x99, 0xbb]],
  });
  const [beside] = stage.colorAt(78, 30);
  assert.ok(beside > 40 && beside < 200, `red is ${beside} beside the blurred square`);
  const belowShapes = Array.from({ length: 256 * 58 }, (_, i) => stage.colorAt(i % 256, 70 + (i >> 8)));
  const inked = belowShapes.filter(([red]) => red > 240).length;
  assert.ok(inked > 200 && inked < 2000, `the text has ${inked} pixels`);

  const { url, ...extracted } = JSON.parse(output);
  assert.deepEqual(extracted, { name: 'webgpu', width: 8, pixel: [255, 128, 0, 255] });
  const [type, base64] = url.split(',');
  assert.equal(type, 'data:image/png;base64');
  assertQuad(await readPicture(Buffer.from(base64, 'base64')), 'the extracted sprite', [32, 32]);
});

test('Babylon.js', async (t) => {
  const { output, picture } = await example(t, 'babylon.mjs');
  const [BALL, SHADOW, GROUND] = [
    [150, 85],
    [205, 106],
    [100, 130],
  ];
  const lit = await picture('babylon.png');
  const shade = lit.colorAt(...SHADOW)[1];

  await t.test('draws PBR materials and a shadow', () => {
    const [red, green] = lit.colorAt(...BALL);
    assert.ok(red > 150 && green < 110, `the ball is ${lit.colorAt(...BALL)}`);
    assert.ok(shade < lit.colorAt(...GROUND)[1] - 60, `the shadow is ${shade}`);
  });
  await t.test('applies a post-process', async () => {
    const [red, ...others] = (await picture('babylon-grey.png')).colorAt(...BALL);
    assert.deepEqual(others, [red, red]);
    assert.ok(red > 30);
  });
  await t.test('blooms into the shadow with its default pipeline', async () => {
    assert.ok((await picture('babylon-bloom.png')).colorAt(...SHADOW)[1] > shade + 5);
  });
  await t.test('loads textures from bytes, a data URL and a path, and a glTF model', async () => {
    const files = await picture('babylon-files.png');
    assertQuad(files, 'bytes', [44, 85], { reach: 12 });
    assertQuad(files, 'a data URL', [121, 85], { reach: 12 });
    assertQuad(files, 'a path', [199, 85], { reach: 12 });
    // Babylon.js is left-handed, so this camera is behind the model.
    assertQuad(files, 'glTF', [276, 85], { reach: 12, mirrored: true });
  });
  await t.test('runs a compute shader', () => assert.match(output, /^Squares: 1,4,9,16$/m));
});

test('a Babylon.js page has its scene in the first frame, and not only its background', async (t) => {
  const picture = await photograph(t, 'babylon.html', '--size', '320x200');
  assertSize(picture, [320, 200]);
  assertClose(picture.colorAt(10, 10), [51, 51, 76], 1, 'the background');
  const [red, green, blue] = picture.colorAt(160, 100);
  assert.ok(red > 200 && green < 80 && blue < 80, `the ball is ${[red, green, blue]}`);
});

function assertFiber(picture) {
  assertSize(picture, [192, 64]);
  assertQuad(picture, 'the card', [96, 32], { reach: 30 });
  assertColors(picture.colorAt, { 'beside the card': [62, 16, [0, 0, 0]] });
}

test("React Three Fiber draws at the size of its canvas's parent", async (t) => {
  // It uses parts of three.js that are on their way out, among them `require('three')`.
  const tolerated = /deprecat|require\("three"\)|PCFSoftShadowMap/;
  const { picture } = await example(t, 'fiber.mjs', { tolerated });
  assertFiber(await picture('fiber.png'));
});

test('React Three Fiber does so as a bundled page too', async (t) => {
  const entryPoints = [at('examples/pages/fiber.jsx')];
  await build({ entryPoints, bundle: true, jsx: 'automatic', format: 'esm', outdir: at('out') });
  assertFiber(await photograph(t, 'fiber.html'));
});

test('TensorFlow.js gives the classes that it gives under register', async () => {
  const { output, dispatches } = await countDispatches([...BROWSER, at('examples/tfjs.mjs')]);
  assert.match(output, /^Classes on webgpu: \[ \d, \d, \d, \d \]$/);
  assert.equal(`${output}\n`, await node([at('examples/tfjs.mjs')]));
  assert.ok(dispatches > 0);
});

test("ONNX Runtime's WebGPU provider still agrees with its WASM provider", async () => {
  const { output, dispatches } = await countDispatches([...BROWSER, at('examples/onnx.mjs')]);
  const [, difference] = /^Largest difference from WASM: (.+)$/.exec(output);
  assert.ok(Number(difference) < 1e-3, output);
  assert.ok(dispatches > 0);
});

test('PlayCanvas still draws its lit box', async (t) => {
  const file = join(folderFor(t), 'frame.png');
  await node([...BROWSER, at('examples/playcanvas.mjs'), file]);
  assertColors((await readPicture(file)).colorAt, PLAYCANVAS_COLORS);
});

test('webgpu-utils has the Float16Array that it needs, on any Node', async () => {
  const output = await node([...BROWSER, at('examples/webgpu-utils.mjs'), at('examples/assets/quad.png')]);
  assert.match(
    output,
    /^64x64, starting with 255,0,0,255\n(.*\n){5}1x1, starting with 12[78],12[78],64,255\n$/,
  );
});

test('ONNX Runtime runs in a page, whose clock does not wait for its WebAssembly to be optimized', async (t) => {
  const folder = folderFor(t);
  const model = await modelFolder('Xenova/all-MiniLM-L6-v2', 'onnx/model.onnx');
  fs.symlinkSync(join(model, 'onnx/model.onnx'), join(folder, 'model.onnx'));
  fs.symlinkSync(at('node_modules/onnxruntime-web/dist'), join(folder, 'ort'));
  fs.writeFileSync(
    join(folder, 'embed.mjs'),
    `import { InferenceSession, Tensor } from './ort/ort.webgpu.bundle.min.mjs';
     const ids = (...values) => new Tensor('int64', BigInt64Array.from(values, BigInt), [1, 3]);
     const feeds = { input_ids: ids(101, 7592, 102), attention_mask: ids(1, 1, 1), token_type_ids: ids(0, 0, 0) };
     for (const provider of ['webgpu', 'wasm']) {
       const session = await InferenceSession.create('model.onnx', { executionProviders: [provider] });
       console.log(JSON.stringify([...(await session.run(feeds)).last_hidden_state.data]));
     }`,
  );
  const cli = at('node_modules/navigator-gpu/bin/navigator-gpu.js');
  const { stdout } = await run(process.execPath, [cli, 'run', join(folder, 'embed.mjs'), '--timeout', '300']);
  const [onGpu, onCpu] = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  assert.equal(onGpu.length, 3 * 384);
  assertClose(onGpu, onCpu, 1e-3, 'the embeddings');
});
