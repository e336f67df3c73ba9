import 'navigator-gpu/register';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { openAsBlob, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { readCanvas } from 'navigator-gpu/testing';
import { QUARTERS, quartersPng, squareGlb, squareGltf, squareVertices } from './assets.mjs';
import { assertClose, at, node } from './helpers.mjs';

/** Runs an example, which writes out/NAME.png, and gives a function from a place to the colour there. */
async function render(name, example, ...args) {
  const file = at('out', `${name}.png`);
  await node([at('examples', example), ...args, file]);
  const { width, data } = await readCanvas(await createImageBitmap(await openAsBlob(file)));
  return (x, y) => [...data.subarray((y * width + x) * 4).subarray(0, 3)];
}

function assertColors(colorAt, probes) {
  for (const [what, [x, y, color]] of Object.entries(probes)) assertClose(colorAt(x, y), color, 6, what);
}

function assertQuarters(colorAt) {
  assertColors(colorAt, { ...QUARTERS.map((color, i) => [88 + (i % 2) * 80, 88 + (i >> 1) * 80, color]) });
}

test('three.js draws a lit, textured and shadowed scene, with antialiasing', async () => {
  const colorAt = await render('three-scene', 'three-scene.mjs');
  assertColors(colorAt, {
    background: [10, 10, [0x10, 0x18, 0x28]],
    'lit floor': [320, 330, [194, 200, 205]],
    "the box's shadow": [320, 195, [87, 90, 93]],
    'a pale tile that faces away': [222, 185, [118, 113, 106]],
    'an orange tile that faces away': [194, 187, [107, 38, 4]],
    'an orange tile in the light': [170, 153, [205, 84, 34]],
  });
  // Down the floor's left rim, with one sample a pixel there would be only floor and background.
  const reds = Array.from({ length: 80 * 60 }, (_, i) => colorAt(20 + (i % 80), 180 + Math.floor(i / 80))[0]);
  assert.ok(reds.filter((red) => red > 40 && red < 180).length > 25);
});

test("three.js's loader reads a textured .glb file", async () => {
  writeFileSync(at('out/square.glb'), squareGlb(await quartersPng(64)));
  assertQuarters(await render('three-glb', 'three-gltf.mjs', at('out/square.glb')));
});

test("three.js's loader fetches a .gltf file, its buffer and its texture", async (t) => {
  const files = {
    '/square.gltf': squareGltf(
      { uri: 'square.bin', byteLength: squareVertices.length },
      { uri: 'square.png' },
    ),
    '/square.bin': squareVertices,
    '/square.png': await quartersPng(64),
  };
  const server = createServer((request, response) => response.end(files[request.url]));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}/square.gltf`;
  assertQuarters(await render('three-gltf', 'three-gltf.mjs', url));
});

test('PlayCanvas draws a lit box', async () => {
  assertColors(await render('playcanvas', 'playcanvas.mjs'), {
    background: [10, 10, [26, 51, 102]],
    top: [250, 100, [238, 95, 23]],
    left: [185, 160, [127, 47, 7]],
    right: [275, 185, [183, 71, 15]],
  });
});

test('webgpu-utils makes a texture with mipmaps from an image file', async () => {
  writeFileSync(at('out/quarters.png'), await quartersPng(8));
  const args = [at('examples/webgpu-utils.mjs'), at('out/quarters.png')];
  // The last level is the mean of the four quarters.
  const levels = [8, 4, 2].map((size) => `${size}x${size}, starting with 240,0,0,255\n`).join('');
  const expected = `${levels}1x1, starting with 120,100,40,255\n`;
  assert.equal(await node(args, { version: 24 }), expected);
  assert.equal(await node(['--js-float16array', ...args], { version: 22 }), expected);
});
