// Babylon.js with PBR, shadows, post-processes, textures, glTF and compute: node examples/browser/babylon.mjs [FOLDER]

import 'navigator-gpu/browser';
import { readFile } from 'node:fs/promises';
import * as BABYLON from '@babylonjs/core';
import '@babylonjs/loaders/glTF/2.0/index.js';
import { asset, save } from './files.mjs';

const { Color3, MeshBuilder, Texture, Vector3 } = BABYLON;
// Its shaders in WGSL need no download. This makes a slip an error, and not a request to its CDN.
BABYLON.Tools.ScriptBaseUrl = 'file:///no-cdn/';

const canvas = Object.assign(document.createElement('canvas'), { width: 320, height: 200 });
document.body.appendChild(canvas);
const engine = new BABYLON.WebGPUEngine(canvas, { antialias: true });
await engine.initAsync();

const scene = new BABYLON.Scene(engine);
scene.clearColor.set(0.1, 0.1, 0.2, 1);
const camera = new BABYLON.FreeCamera('camera', new Vector3(0, 4, -7));
camera.setTarget(new Vector3(0, 0.5, 0));

/** Babylon.js leaves out whatever is still loading or compiling, so this waits for a frame that has it all. */
async function photograph(name) {
  await new Promise((resolve) => {
    engine.runRenderLoop(() => {
      const complete = scene.isReady() && camera.isReady(true);
      scene.render();
      if (complete) resolve();
    });
  });
  engine.stopRenderLoop();
  await save(canvas, name);
}

const pbr = (options) =>
  Object.assign(new BABYLON.PBRMaterial('pbr'), { metallic: 0, roughness: 0.5 }, options);
const ground = MeshBuilder.CreateGround('ground', { width: 10, height: 8 });
ground.material = pbr({ albedoColor: new Color3(0.7, 0.7, 0.7) });
ground.receiveShadows = true;
const ball = MeshBuilder.CreateSphere('ball', { diameter: 2 });
ball.material = pbr({ albedoColor: Color3.Red() });
ball.position.y = 1;

new BABYLON.HemisphericLight('sky', Vector3.Up()).intensity = 0.15;
const sun = new BABYLON.DirectionalLight('sun', new Vector3(1, -1, 0.3));
sun.position.set(-6, 6, -2);
sun.intensity = 3;
new BABYLON.ShadowGenerator(512, sun).addShadowCaster(ball).usePercentageCloserFiltering = true;
await photograph('babylon.png');

const grey = new BABYLON.BlackAndWhitePostProcess('grey', 1, camera);
await photograph('babylon-grey.png');
grey.dispose(camera);

const effects = new BABYLON.DefaultRenderingPipeline('effects', true, scene, [camera]);
Object.assign(effects, { bloomEnabled: true, bloomThreshold: 0.2, bloomWeight: 0.8, fxaaEnabled: true });
await photograph('babylon-bloom.png');
effects.dispose();

const buffer = await readFile(asset('quad.png'));
const textures = [
  new Texture('data:quad.png', scene, { buffer, mimeType: 'image/png' }),
  new Texture(`data:image/png;base64,${buffer.toString('base64')}`),
  new Texture(asset('quad.png')),
];
const cards = textures.map((albedoTexture) =>
  Object.assign(MeshBuilder.CreatePlane('card', { size: 2 }), {
    material: pbr({ unlit: true, albedoTexture }),
  }),
);
const { meshes } = await BABYLON.ImportMeshAsync(asset('quad.gltf'), scene);
for (const [i, mesh] of [...cards, meshes[0]].entries()) mesh.position.set(2.5 * i - 3.75, 1, 0);
ball.dispose();
await photograph('babylon-files.png');

const computeSource = `
  @group(0) @binding(0) var<storage, read_write> values: array<f32>;
  @compute @workgroup_size(4) fn main(@builtin(local_invocation_index) i: u32) { values[i] *= values[i]; }`;
const bindingsMapping = { values: { group: 0, binding: 0 } };
const square = new BABYLON.ComputeShader('square', engine, { computeSource }, { bindingsMapping });
const values = new BABYLON.StorageBuffer(engine, 16);
values.update(new Float32Array([1, 2, 3, 4]));
square.setStorageBuffer('values', values);
await square.dispatchWhenReady(1);
console.log(`Squares: ${new Float32Array((await values.read(0, 16, undefined, true)).buffer)}`);
engine.dispose();
