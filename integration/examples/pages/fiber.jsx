import { Canvas, useLoader } from '@react-three/fiber';
import { createRoot } from 'react-dom/client';
import * as THREE from 'three/webgpu';

function Card() {
  const map = useLoader(THREE.TextureLoader, '/examples/assets/quad.png');
  return (
    <mesh>
      <planeGeometry args={[64, 64]} />
      <meshBasicMaterial map={map} />
    </mesh>
  );
}

createRoot(document.getElementById('root')).render(
  <Canvas gl={(props) => new THREE.WebGPURenderer(props).init()} flat orthographic>
    <Card />
  </Canvas>,
);
