// React Three Fiber, in an element that gives it its size: node examples/browser/fiber.mjs [FOLDER]
// Node has no JSX; ../pages/fiber.jsx does.

import 'navigator-gpu/browser';
import { Canvas, useLoader } from '@react-three/fiber';
import { createElement as h } from 'react';
import { createRoot } from 'react-dom/client';
import * as THREE from 'three/webgpu';
import { asset, save } from './files.mjs';

function Card({ onDrawn }) {
  const map = useLoader(THREE.TextureLoader, asset('quad.png'));
  const material = h('meshBasicMaterial', { map });
  return h('mesh', { onAfterRender: onDrawn }, h('planeGeometry', { args: [64, 64] }), material);
}

const parent = document.body.appendChild(document.createElement('div'));
parent.style.cssText = 'width: 192px; height: 64px';
const root = createRoot(parent);

const gl = (props) => new THREE.WebGPURenderer(props).init();
await new Promise((onDrawn) =>
  root.render(h(Canvas, { gl, flat: true, orthographic: true }, h(Card, { onDrawn }))),
);
await save(parent.querySelector('canvas'), 'fiber.png');
root.unmount();
