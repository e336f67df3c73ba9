// three.js with its own canvas, controls and loaders: node examples/browser/three.mjs [FOLDER]

import 'navigator-gpu/browser';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import * as THREE from 'three/webgpu';
import { asset, save } from './files.mjs';

const renderer = await new THREE.WebGPURenderer().init();
renderer.setSize(192, 64);
document.body.appendChild(renderer.domElement);

const map = await new THREE.TextureLoader().loadAsync(asset('quad.png'));
const plane = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), new THREE.MeshBasicMaterial({ map }));
const byPath = await new GLTFLoader().loadAsync(asset('quad.gltf'));
const byUrl = await new GLTFLoader().loadAsync(import.meta.resolve('../assets/quad.gltf'));
const scene = new THREE.Scene().add(plane.translateX(-2), byPath.scene, byUrl.scene.translateX(2));

const camera = new THREE.OrthographicCamera(-3, 3, 1, -1, 0.1, 10).translateZ(2);
const controls = new OrbitControls(camera, renderer.domElement);
renderer.render(scene, camera);
await save(renderer.domElement, 'three.png');

controls.rotateLeft(Math.PI);
renderer.render(scene, camera);
await save(renderer.domElement, 'three-behind.png');
renderer.dispose();
