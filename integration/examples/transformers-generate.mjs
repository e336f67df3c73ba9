// Continues a text with transformers.js. MODEL is a folder, or the name of a language model with ONNX weights.
// node --import ./examples/transformers-preload.mjs examples/transformers-generate.mjs MODEL TEXT [TOKENS]

import { pipeline } from '@huggingface/transformers';

const [model, text, tokens = 20] = process.argv.slice(2);

const generate = await pipeline('text-generation', model, { device: 'webgpu', dtype: 'q4' });
const [{ generated_text }] = await generate(text, { max_new_tokens: Number(tokens) });
console.log(generated_text);
