import 'navigator-gpu/register';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { failOnErrors } from 'navigator-gpu/testing';
import { assertClose, at, node } from './helpers.mjs';

test("a compute job in three.js's TSL counts Collatz steps", async () => {
  const steps = (n) => (n === 1 ? 0 : 1 + steps(n % 2 ? 3 * n + 1 : n / 2));
  const expected = Array.from({ length: 1000 }, (_, i) => steps(i + 1));
  assert.deepEqual(JSON.parse(await node([at('examples/three-compute.mjs')])), expected);
});

test(
  'a convolutional network in TensorFlow.js agrees with its CPU backend, through data() and dataSync()',
  failOnErrors(async () => {
    const { classify } = await import('../examples/tfjs.mjs');
    const tf = await import('@tensorflow/tfjs-core');
    assert.equal(tf.getBackend(), 'webgpu');
    // Otherwise small tensors would be worked out on the CPU.
    tf.env().set('WEBGPU_CPU_FORWARD', false);
    const [awaited, synchronous] = [await classify().data(), classify().dataSync()];
    await tf.setBackend('cpu');
    const expected = classify().dataSync();
    assert.equal(expected.length, 40);
    assertClose(awaited, expected, 1e-5, 'data()');
    assertClose(synchronous, expected, 1e-5, 'dataSync()');
  }),
);

test(
  "ONNX Runtime's WebGPU provider gives the embeddings of its WASM provider",
  failOnErrors(async (t) => {
    const submit = t.mock.method(GPUQueue.prototype, 'submit');
    const { embeddings } = await import('../examples/onnx.mjs');
    assert.ok(submit.mock.callCount() > 0, 'the work went to the GPU');
    assert.equal(embeddings.webgpu[0].length, 384);
    assertClose(embeddings.webgpu.flat(), embeddings.wasm.flat(), 1e-3, 'embeddings');

    const [graphics, algebra, soup] = embeddings.webgpu;
    const similarity = (other) => graphics.reduce((sum, value, i) => sum + value * other[i], 0);
    assert.ok(similarity(algebra) > similarity(soup) + 0.3);
  }),
);
