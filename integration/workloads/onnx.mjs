// Makes ONNX Runtime's pipelines for a transformer and a convolutional voice, for `npm run instructions`.

import { setFlagsFromString } from 'node:v8';
import * as ort from 'onnxruntime-web/webgpu';
import { modelFile } from '../examples/hub.mjs';

setFlagsFromString('--liftoff-only');

const open = async (model, file) =>
  ort.InferenceSession.create(await modelFile(model, file), { executionProviders: ['webgpu'] });
const filled = (value, ...shape) =>
  new ort.Tensor('int64', new BigInt64Array(shape.reduce((a, b) => a * b)).fill(BigInt(value)), shape);

const embedder = await open('Xenova/all-MiniLM-L6-v2', 'onnx/model.onnx');
for (const [sentences, tokens] of [
  [1, 7],
  [4, 32],
]) {
  const [input_ids, attention_mask, token_type_ids] = [2000, 1, 0].map((it) => filled(it, sentences, tokens));
  await embedder.run({ input_ids, attention_mask, token_type_ids });
}

const voice = await open('rhasspy/piper-voices', 'en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx');
const scales = new ort.Tensor('float32', [0.6, 1, 0.8], [3]);
await voice.run({ input: filled(20, 1, 24), input_lengths: filled(24, 1), scales });
process.exit(0);
