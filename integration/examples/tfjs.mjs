// A small convolutional network in TensorFlow.js: node examples/tfjs.mjs

import 'navigator-gpu/register';
import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-backend-cpu';
import '@tensorflow/tfjs-backend-webgpu';

/** Ten class probabilities for each of four images. The weights and the images come from fixed seeds. */
export function classify() {
  let seed = 0;
  const random = (...shape) => tf.randomNormal(shape, 0, 0.2, 'float32', ++seed);
  const block = (input, channels) => {
    const features = tf.conv2d(input, random(3, 3, input.shape[3], channels), 1, 'same');
    return tf.maxPool(tf.relu(tf.add(features, random(channels))), 2, 2, 'valid');
  };
  return tf.tidy(() => {
    const features = block(block(random(4, 28, 28, 3), 8), 16);
    return tf.softmax(tf.matMul(tf.reshape(features, [4, -1]), random(7 * 7 * 16, 10)));
  });
}

await tf.setBackend('webgpu');
console.log(`Classes on ${tf.getBackend()}:`, await tf.argMax(classify(), 1).array());
