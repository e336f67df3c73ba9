// A language model writes token by token: some 200 small kernels for each, and an answer before the next can start.
import { createRequire } from 'node:module';
import { modelFile } from '../../integration/examples/hub.mjs';
import { Gpt2 } from '../gpt2.mjs';
import { expectEach } from '../gpu.mjs';
import { readTensors } from '../safetensors.mjs';

const MODEL = 'distilbert/distilgpt2';
/** "One, two, three" */
const PROMPT = [3198, 11, 734, 11, 1115];
/** ", four, five", as NumPy computes it. Each logit leads the next by more than 1, so rounding cannot change one. */
const CONTINUATION = [11, 1440, 11, 1936];

const require = createRequire(import.meta.url);

/** @type {import('../rows.mjs').Prepare} */
export async function prepare(_device, scale) {
  const [tf] = ['core', 'backend-webgpu'].map((name) => require(`@tensorflow/tfjs-${name}`));
  if (!(await tf.setBackend('webgpu'))) throw new Error('TensorFlow.js did not start on WebGPU');
  const config = JSON.parse(String(await modelFile(MODEL, 'config.json')));
  const model = new Gpt2(tf, config, readTensors(await modelFile(MODEL, 'model.safetensors')));

  /** @type {import('../gpt2.mjs').Memory[]} */
  let prompted = [];
  for (const token of PROMPT.slice(0, -1)) {
    const { next, cache } = model.step(token, prompted);
    await next.data();
    tf.dispose([next, prompted]);
    prompted = cache;
  }

  async function decode() {
    const tokens = PROMPT.slice(-1);
    let earlier = prompted;
    for (let i = 0; i < CONTINUATION.length; i++) {
      const { next, cache } = model.step(tokens[i], earlier);
      tokens.push(...(await next.data()));
      tf.dispose(i === 0 ? next : [next, earlier]);
      earlier = cache;
    }
    tf.dispose(earlier);
    return tokens.slice(1);
  }

  const written = new Int32Array(scale * CONTINUATION.length);
  return {
    async run() {
      for (let i = 0; i < scale; i++) written.set(await decode(), i * CONTINUATION.length);
    },
    extras: ({ done }) => ({ token: done / written.length }),
    check: () => expectEach(written, (i) => CONTINUATION[i % CONTINUATION.length]),
  };
}
