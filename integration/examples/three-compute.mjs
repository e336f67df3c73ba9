// Counts the steps of the Collatz sequence with three.js's TSL: node examples/three-compute.mjs

import 'navigator-gpu/register';
import { Fn, instancedArray, instanceIndex, Loop, select, uint } from 'three/tsl';
import { WebGPURenderer } from 'three/webgpu';

const COUNT = 1000;

const renderer = await new WebGPURenderer({ canvas: new OffscreenCanvas(1, 1) }).init();
const steps = instancedArray(COUNT, 'uint');

const collatz = Fn(() => {
  const n = instanceIndex.add(1).toVar();
  Loop(n.greaterThan(uint(1)), () => {
    n.assign(select(n.bitAnd(uint(1)).equal(uint(0)), n.div(2), n.mul(3).add(1)));
    steps.element(instanceIndex).addAssign(1);
  });
});

renderer.compute(collatz().compute(COUNT));
console.log(JSON.stringify([...new Uint32Array(await renderer.getArrayBufferAsync(steps.value))]));
renderer.dispose();
