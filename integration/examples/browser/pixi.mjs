// PixiJS with a sprite, a filter, a mask and text: node examples/browser/pixi.mjs [FOLDER]
// Text needs @napi-rs/canvas to be installed.

import 'navigator-gpu/browser';
import { Application, Assets, BlurFilter, Graphics, Sprite, Text } from 'pixi.js';
import { asset, save } from './files.mjs';

const app = new Application();
await app.init({ preference: 'webgpu', width: 256, height: 128, background: '#1099bb', antialias: true });
document.body.appendChild(app.canvas);

const sprite = new Sprite(await Assets.load(asset('quad.png')));
const blurred = new Graphics().rect(80, 10, 40, 40).fill('red');
blurred.filters = [new BlurFilter({ strength: 4 })];
const masked = new Graphics().rect(140, 0, 60, 60).fill('white');
masked.mask = new Graphics().circle(170, 30, 25).fill('white');
const text = new Text({ text: 'Hello', y: 70, style: { fill: 'white', fontSize: 40 } });
app.stage.addChild(sprite, blurred, masked, masked.mask, text);

app.render();
await save(app.canvas, 'pixi.png');

const { name, extract } = app.renderer;
const { width, pixels } = extract.pixels(new Graphics().rect(0, 0, 8, 8).fill('#ff8000'));
const url = await extract.base64(app.stage);
console.log(JSON.stringify({ name, width, pixel: [...pixels.slice(0, 4)], url }));
app.destroy();
