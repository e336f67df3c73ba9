// Loaded before a program, to write each distinct pipeline that it makes to the file that `RECORDING` names.

import { writeFileSync } from 'node:fs';
import 'navigator-gpu/register';

/**
 * Plain data, in which a shader module or a layout stands as a `Made`.
 * @typedef {{ made: string, descriptor: unknown }} Made the method of `GPUDevice`, and what it was given
 * @typedef {{ features: GPUFeatureName[], pipelines: Made[] }} Recording
 */

const PARTS = ['createShaderModule', 'createBindGroupLayout', 'createPipelineLayout'];
const PIPELINES = ['createComputePipeline', 'createRenderPipeline'].flatMap((name) => [name, `${name}Async`]);

/** @type {WeakMap<object, Made>} */
const parts = new WeakMap();
/** @type {Set<string>} */
const pipelines = new Set();
/** @type {Set<string>} */
const features = new Set();

/** A copy, since libraries use their descriptors again. @param {unknown} descriptor */
function plain(descriptor) {
  const text = JSON.stringify(descriptor, (key, value) => {
    if (key === 'label') return undefined;
    return parts.get(value) ?? value;
  });
  return JSON.parse(text);
}

for (const method of [...PARTS, ...PIPELINES]) {
  const original = Reflect.get(GPUDevice.prototype, method);
  /** @this {GPUDevice} @param {unknown} descriptor */
  function recorded(descriptor) {
    const result = original.call(this, descriptor);
    const entry = { made: method.replace(/Async$/, ''), descriptor: plain(descriptor) };
    if (PARTS.includes(method)) parts.set(result, entry);
    else pipelines.add(JSON.stringify(entry));
    for (const feature of this.features) features.add(feature);
    return result;
  }
  Reflect.set(GPUDevice.prototype, method, recorded);
}

process.on('exit', (code) => {
  const recording = { features: [...features], pipelines: [...pipelines].map((text) => JSON.parse(text)) };
  if (code === 0) writeFileSync(String(process.env.RECORDING), JSON.stringify(recording));
});
