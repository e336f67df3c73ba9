import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { modelFolder } from '../examples/hub.mjs';
import { assertClose, at, countDispatches, node } from './helpers.mjs';
import { smolLmFolder } from './smollm.mjs';

const RECIPE = at('examples/transformers-preload.mjs');

async function assertEmbeddings(flags, options) {
  const files = ['config.json', 'tokenizer.json', 'tokenizer_config.json', 'onnx/model.onnx'];
  const model = await modelFolder('Xenova/all-MiniLM-L6-v2', ...files);
  const sentences = ['GPUs are fast at linear algebra.', 'The soup needs more salt.'];
  const args = [...flags, '--import', RECIPE, at('examples/transformers-embed.mjs'), model, ...sentences];
  const { output, dispatches } = await countDispatches(args, options);
  // Each of six layers multiplies by six matrices of weights.
  assert.ok(dispatches >= sentences.length * 6 * 6, `${dispatches} dispatches`);

  // This process has no recipe, so it has onnxruntime-node.
  const { pipeline } = await import('@huggingface/transformers');
  const onCpu = await pipeline('feature-extraction', model, { device: 'cpu', dtype: 'fp32' });
  const expected = await onCpu(sentences, { pooling: 'mean', normalize: true });
  assertClose(JSON.parse(output).flat(), expected.data, 1e-4, 'embeddings');
}

test('transformers.js embeds sentences on our device, in calls that overlap, as it does on the CPU', () =>
  assertEmbeddings([]));

test('the recipe also works under navigator-gpu/browser', () =>
  assertEmbeddings(['--import', 'navigator-gpu/browser'], { version: 24 }));

test('transformers.js generates text on our device, from 4-bit weights in a file of their own', async () => {
  const example = [at('examples/transformers-generate.mjs'), await smolLmFolder(), 'One, two, three', '2'];
  const { output, dispatches } = await countDispatches(['--import', RECIPE, ...example], { version: 22 });
  // The second token is made from the comma and the cache of keys and values alone.
  assert.equal(output, 'One, two, three, four');
  // For each token, each of 30 layers multiplies by seven matrices of weights.
  assert.ok(dispatches >= 2 * 30 * 7, `${dispatches} dispatches`);
});

test('the recipe leaves the process as Node for other libraries', async () => {
  const args = ['--import', RECIPE, '--eval', 'console.log(process.release.name, typeof window)'];
  assert.equal(await node(args), 'node undefined\n');
});

test('the manual has the recipe that is tested', () => {
  assert.ok(
    readFileSync(at('../docs/libraries.md'), 'utf8').includes(`\`\`\`js\n${readFileSync(RECIPE)}\`\`\``),
  );
});
