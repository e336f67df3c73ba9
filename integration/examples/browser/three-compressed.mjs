// A glTF model with Draco geometry and a KTX2 texture, which three.js decodes in workers:
// node examples/browser/three-compressed.mjs [FOLDER]

import 'navigator-gpu/browser';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import * as THREE from 'three/webgpu';
import { asset, save } from './files.mjs';

const renderer = await new THREE.WebGPURenderer().init();
renderer.setSize(64, 64);

const draco = new DRACOLoader();
const ktx2 = new KTX2Loader().detectSupport(renderer);
const loader = new GLTFLoader().setDRACOLoader(draco).setKTX2Loader(ktx2);
// This is quad.gltf, through glTF-Transform with draco3d 1.5.9, and with its PNG as ETC1S from Binomial's encoder.
const { scene } = await loader.loadAsync(asset('compressed.glb'));

renderer.render(scene, new THREE.OrthographicCamera(-1, 1, 1, -1, 0.1, 10).translateZ(2));
await save(renderer.domElement, 'compressed.png');
for (const it of [draco, ktx2, renderer]) it.dispose();
