import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { QUARTERS, quartersPng, squareGlb, squareGltf, squareVertices } from './assets.mjs';
import { at, node } from './helpers.mjs';
import { assertColors, PLAYCANVAS_COLORS, readPicture } from './pictures.mjs';

/** Runs an example, which writes out/NAME.png, and gives a function from a place to the colour there. */
async function render(name, example, ...args) {
  const file = at('out', `${name}.png`);
  await node([at('examples', example), ...args, file]);
  return (await readPicture(file)).colorAt;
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
  assertColors(await render('playcanvas', 'playcanvas.mjs'), PLAYCANVAS_COLORS);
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
