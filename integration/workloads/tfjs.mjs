// Makes TensorFlow.js's pipelines for a spread of operations, for `npm run instructions`.

import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-backend-webgpu';

tf.env().set('WEBGPU_CPU_FORWARD', false);
await tf.setBackend('webgpu');

const of = (...shape) => tf.ones(shape);
const [images, odd, matrix] = [of(2, 32, 32, 16), of(1, 31, 31, 3), of(256, 256)];
const indices = tf.tensor1d([1, 5, 2, 7], 'int32');

const results = [
  tf.matMul(matrix, matrix),
  tf.matMul(matrix, matrix, false, true),
  tf.matMul(of(4, 130, 67), of(4, 67, 259)),
  tf.matMul(of(1, 1024), of(1024, 1000)),
  tf.matMul(of(8, 4096), of(4096, 10)),
  tf.conv2d(images, of(3, 3, 16, 32), 1, 'same'),
  tf.conv2d(images, of(1, 1, 16, 64), 1, 'same'),
  tf.conv2d(odd, of(7, 7, 3, 16), 2, 'same'),
  tf.fused.conv2d({
    x: images,
    filter: of(3, 3, 16, 8),
    strides: 2,
    pad: 'same',
    bias: of(8),
    activation: 'relu6',
  }),
  tf.depthwiseConv2d(images, of(3, 3, 16, 1), 1, 'same'),
  tf.depthwiseConv2d(odd, of(5, 5, 3, 2), 2, 'same'),
  tf.conv2dTranspose(images, of(3, 3, 8, 16), [2, 64, 64, 8], 2, 'same'),
  tf.conv3d(of(1, 8, 8, 8, 6), of(3, 3, 3, 6, 4), 1, 'same'),
  tf.avgPool(images, 3, 2, 'same'),
  tf.batchNorm(images, of(16), of(16), of(16), of(16)),
  tf.localResponseNormalization(images),
  tf.image.resizeBilinear(odd, [64, 64]),
  tf.image.resizeNearestNeighbor(odd, [64, 64]),
  tf.image.cropAndResize(odd, of(1, 4), [0], [8, 8]),
  ...[tf.softmax, tf.sigmoid, tf.tanh, tf.erf, tf.exp, tf.elu, tf.softplus, tf.rsqrt].map((operation) =>
    operation(matrix),
  ),
  ...[tf.sum, tf.max, tf.prod, tf.argMax, tf.cumsum].map((operation) => operation(matrix, 1)),
  ...[tf.add, tf.div, tf.pow, tf.greater, tf.squaredDifference].map((operation) => operation(odd, of(3))),
  tf.transpose(matrix),
  tf.transpose(images, [0, 3, 1, 2]),
  tf.concat([images, images, images], 3),
  tf.pad(odd, [
    [0, 0],
    [1, 1],
    [1, 1],
    [0, 0],
  ]),
  tf.slice(images, [0, 1, 1, 2], [2, 9, 9, 5]),
  tf.tile(odd, [1, 2, 2, 1]),
  tf.reverse(images, 1),
  tf.gather(matrix, indices),
  tf.oneHot(indices, 10),
  tf.unsortedSegmentSum(of(4, 64), indices, 8),
  tf.topk(matrix, 5).values,
  tf.maxPool(images, 2, 2, 'valid'),
  tf.mean(images, [1, 2]),
];
await Promise.all(results.map((result) => result.data()));
process.exit(0);
