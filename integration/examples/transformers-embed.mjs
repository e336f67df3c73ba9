// Sentence embeddings with transformers.js. MODEL is a folder, or a name such as Xenova/all-MiniLM-L6-v2.
// node --import ./examples/transformers-preload.mjs examples/transformers-embed.mjs MODEL SENTENCE...

import { pipeline } from '@huggingface/transformers';

const [model, ...sentences] = process.argv.slice(2);

const embed = await pipeline('feature-extraction', model, { device: 'webgpu', dtype: 'fp32' });
const vectors = await Promise.all(sentences.map((it) => embed(it, { pooling: 'mean', normalize: true })));
console.log(JSON.stringify(vectors.map((vector) => [...vector.data])));
