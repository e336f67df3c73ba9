// Draws a glTF model from the front: node examples/three-gltf.mjs FILE_OR_URL [model.png]

import 'navigator-gpu/register';
import { readFile, writeFile } from 'node:fs/promises';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import * as THREE from 'three/webgpu';

const [source, picture = 'model.png'] = process.argv.slice(2);

// Node's fetch reads no files, so a file is handed over as bytes.
const loader = new GLTFLoader();
const { scene } = /^https?:/.test(source)
  ? await loader.loadAsync(source)
  : await loader.parseAsync(new Uint8Array(await readFile(source)).buffer, '');
scene.add(new THREE.AmbientLight('white', Math.PI));

const { center, radius } = new THREE.Box3().setFromObject(scene).getBoundingSphere(new THREE.Sphere());
const camera = new THREE.PerspectiveCamera(40, 1, radius, radius * 5);
camera.position.copy(center).z += radius * 3;

const canvas = new OffscreenCanvas(256, 256);
const renderer = await new THREE.WebGPURenderer({ canvas }).init();
renderer.render(scene, camera);
await writeFile(picture, (await canvas.convertToBlob()).stream());
renderer.dispose();
