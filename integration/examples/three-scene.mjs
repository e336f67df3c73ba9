// A lit, textured and shadowed three.js scene: node examples/three-scene.mjs [scene.png]

import 'navigator-gpu/register';
import { writeFile } from 'node:fs/promises';
import * as THREE from 'three/webgpu';

const canvas = new OffscreenCanvas(640, 400);
const renderer = new THREE.WebGPURenderer({ canvas, antialias: true });
renderer.shadowMap.enabled = true;
await renderer.init();

const tiles = new OffscreenCanvas(128, 128);
const pen = tiles.getContext('2d');
for (let i = 0; i < 16; i++) {
  pen.fillStyle = (i + (i >> 2)) % 2 ? '#e8590c' : '#fff4e6';
  pen.fillRect((i % 4) * 32, (i >> 2) * 32, 32, 32);
}
const map = new THREE.CanvasTexture(tiles);
map.colorSpace = THREE.SRGBColorSpace;

const scene = new THREE.Scene();
scene.background = new THREE.Color('#101828');

function add(geometry, material, position) {
  const mesh = new THREE.Mesh(geometry, new THREE.MeshStandardMaterial(material));
  mesh.position.set(...position);
  mesh.castShadow = mesh.receiveShadow = true;
  scene.add(mesh);
}
add(new THREE.CylinderGeometry(4, 4, 0.2, 96), { color: '#ced4da' }, [0, -0.1, 0]);
add(new THREE.BoxGeometry(1.6, 1.6, 1.6).rotateY(0.6), { map }, [-1.5, 0.8, 0]);
add(new THREE.TorusKnotGeometry(0.6, 0.22, 128, 24), { color: '#1c7ed6', roughness: 0.3 }, [1.3, 1.2, 0]);

const sun = new THREE.DirectionalLight('white', 3);
sun.position.set(-4, 6, 3);
sun.castShadow = true;
sun.shadow.mapSize.set(1024, 1024);
sun.shadow.normalBias = 0.03;
scene.add(sun, new THREE.AmbientLight('white', 0.5));

const camera = new THREE.PerspectiveCamera(35, canvas.width / canvas.height, 1, 50);
camera.position.set(0, 4.5, 8);
camera.lookAt(0, 0.3, 0);

renderer.render(scene, camera);
await writeFile(process.argv[2] ?? 'scene.png', (await canvas.convertToBlob()).stream());
renderer.dispose();
