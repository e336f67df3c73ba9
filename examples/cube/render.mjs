// Renders the cubes to a file from plain Node: node examples/cube/render.mjs [cube.png]

import 'navigator-gpu/register';
import { readFile, writeFile } from 'node:fs/promises';
import { createScene } from './scene.mjs';

const adapter = await navigator.gpu.requestAdapter();
if (!adapter) process.exit(1);
const device = await adapter.requestDevice();
const tile = await createImageBitmap(new Blob([await readFile(new URL('tile.png', import.meta.url))]));

const canvas = new OffscreenCanvas(720, 400);
createScene(device, canvas, tile)(0);

const file = process.argv[2] ?? 'cube.png';
await writeFile(file, Buffer.from(await (await canvas.convertToBlob()).arrayBuffer()));
console.log(`Wrote ${file}`);
