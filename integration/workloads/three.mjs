// Makes three.js's pipelines for its materials, lights, shadows and some effects, for `npm run instructions`.

import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import { bloom } from 'three/addons/tsl/display/BloomNode.js';
import { fxaa } from 'three/addons/tsl/display/FXAANode.js';
import { ao } from 'three/addons/tsl/display/GTAONode.js';
import * as TSL from 'three/tsl';
import * as THREE from 'three/webgpu';

const renderer = await new THREE.WebGPURenderer({ canvas: new OffscreenCanvas(256, 256) }).init();
renderer.shadowMap.enabled = true;
renderer.toneMapping = THREE.ACESFilmicToneMapping;

const scene = new THREE.Scene();
scene.environment = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment()).texture;
scene.background = scene.environment;
scene.fog = new THREE.Fog('gray', 5, 50);
for (const light of [new THREE.DirectionalLight(), new THREE.SpotLight(), new THREE.PointLight()]) {
  light.position.set(2, 4, 3);
  light.castShadow = true;
  scene.add(light);
}
scene.add(new THREE.HemisphereLight());

function add(object) {
  scene.add(Object.assign(object, { castShadow: true, receiveShadow: true, frustumCulled: false }));
  return object;
}
const map = Object.assign(new THREE.DataTexture(new Uint8Array(64), 4, 4), { needsUpdate: true });
const box = new THREE.BoxGeometry();
for (const material of [
  new THREE.MeshBasicMaterial({ map }),
  new THREE.MeshLambertMaterial(),
  new THREE.MeshPhongMaterial({ map, bumpMap: map }),
  new THREE.MeshToonMaterial(),
  new THREE.MeshNormalMaterial(),
  new THREE.MeshStandardMaterial({ map, normalMap: map, roughnessMap: map, alphaTest: 0.5 }),
  new THREE.MeshPhysicalMaterial({ clearcoat: 1, sheen: 1, iridescence: 1, anisotropy: 1 }),
  new THREE.MeshPhysicalMaterial({ transmission: 1, thickness: 1, dispersion: 1 }),
  new THREE.MeshStandardNodeMaterial({ colorNode: TSL.mx_fractal_noise_vec3(TSL.positionLocal) }),
  new THREE.MeshBasicNodeMaterial({ colorNode: TSL.mx_worley_noise_vec3(TSL.positionLocal) }),
]) {
  add(new THREE.Mesh(box, material));
}
add(new THREE.InstancedMesh(box, new THREE.MeshStandardMaterial(), 100));
add(new THREE.Points(box, new THREE.PointsMaterial()));
add(new THREE.Sprite(new THREE.SpriteMaterial({ map })));

const limb = box.clone();
limb.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(24 * 4, 4));
limb.setAttribute('skinWeight', new THREE.Float32BufferAttribute(24 * 4, 4));
limb.morphAttributes.position = [box.attributes.position, box.attributes.normal];
add(new THREE.SkinnedMesh(limb, new THREE.MeshStandardMaterial())).bind(
  new THREE.Skeleton([new THREE.Bone()]),
);

const camera = new THREE.PerspectiveCamera();
camera.position.z = 8;
const view = TSL.pass(scene, camera);
const occlusion = ao(view.getTextureNode('depth'), null, camera).getTextureNode().r;
const color = view.getTextureNode();
new THREE.RenderPipeline(renderer, fxaa(color.mul(occlusion).add(bloom(color)))).render();

const [positions, velocities] = [TSL.instancedArray(1024, 'vec3'), TSL.instancedArray(1024, 'vec3')];
const attract = TSL.Fn(() => {
  const [position, velocity] = [positions, velocities].map((array) => array.element(TSL.instanceIndex));
  TSL.Loop(1024, ({ i }) => velocity.addAssign(positions.element(i).sub(position).normalize()));
  position.addAssign(velocity);
});
renderer.compute(attract().compute(1024));
await renderer.getArrayBufferAsync(positions.value);
process.exit(0);
