// A sentence embedding with ONNX Runtime: node examples/onnx.mjs

import 'navigator-gpu/register';
import { setFlagsFromString } from 'node:v8';
import { Tokenizer } from '@huggingface/tokenizers';
import * as ort from 'onnxruntime-web/webgpu';
import { modelFile } from './hub.mjs';

const MODEL = 'Xenova/all-MiniLM-L6-v2';

// Node 20 would wait, whenever its event loop is empty, for V8 to optimize ONNX Runtime's WebAssembly.
if (process.version.startsWith('v20.')) setFlagsFromString('--liftoff-only');

const json = async (file) => JSON.parse(await modelFile(MODEL, file));
const tokenizer = new Tokenizer(await json('tokenizer.json'), await json('tokenizer_config.json'));
const model = await modelFile(MODEL, 'onnx/model.onnx');

/** The mean of the tokens' vectors, at unit length. */
async function embed(session, sentence) {
  const { ids } = tokenizer.encode(sentence);
  const row = (values) => new ort.Tensor('int64', BigInt64Array.from(values, BigInt), [1, ids.length]);
  const { last_hidden_state: tokens } = await session.run({
    input_ids: row(ids),
    attention_mask: row(ids.map(() => 1)),
    token_type_ids: row(ids.map(() => 0)),
  });
  const sum = new Array(tokens.dims[2]).fill(0);
  for (const [i, value] of tokens.data.entries()) sum[i % sum.length] += value;
  const length = Math.hypot(...sum);
  return sum.map((value) => value / length);
}

export const embeddings = {};
for (const provider of ['webgpu', 'wasm']) {
  const session = await ort.InferenceSession.create(model, {
    executionProviders: [provider],
    logSeverityLevel: 3,
  });
  embeddings[provider] = [
    await embed(session, 'A graphics card multiplies matrices quickly.'),
    await embed(session, 'GPUs are fast at linear algebra.'),
    await embed(session, 'The soup needs more salt.'),
  ];
  await session.release();
}

const [gpu, cpu] = [embeddings.webgpu.flat(), embeddings.wasm.flat()];
console.log('Largest difference from WASM:', Math.max(...gpu.map((value, i) => Math.abs(value - cpu[i]))));
