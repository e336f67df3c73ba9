// A real library and a real model: ONNX Runtime embeds a sentence, on a device of its own.
import { readFile } from 'node:fs/promises';
import { setFlagsFromString } from 'node:v8';
import { modelFile } from '../../integration/examples/hub.mjs';

const TOKENS = 32;

// By path, since Deno runs with no configuration and so finds no packages.
const dist = new URL('../node_modules/onnxruntime-web/dist/', import.meta.url);

/**
 * ONNX Runtime writes from its WebAssembly memory, which is shared, and `webgpu` crashes on that. So that all run the
 * same code, every implementation is given a copy.
 */
function copySharedWrites() {
  /** @type {Function} */
  const writeBuffer = GPUQueue.prototype.writeBuffer;
  GPUQueue.prototype.writeBuffer = function (buffer, offset, data, ...range) {
    const shared = data instanceof Uint8Array && data.buffer instanceof SharedArrayBuffer;
    return writeBuffer.call(this, buffer, offset, shared ? data.slice() : data, ...range);
  };
}

/** @type {import('../rows.mjs').Prepare} */
export async function prepare(_device, scale) {
  // Otherwise V8 spends minutes of a core on optimizing ONNX Runtime's WebAssembly, while the row is timed.
  setFlagsFromString('--liftoff-only');
  copySharedWrites();
  const ort = await import(`${dist}ort.webgpu.bundle.min.mjs`);
  const wasm = new URL('ort-wasm-simd-threaded.asyncify.wasm', dist);
  Object.assign(ort.env.wasm, { wasmBinary: await readFile(wasm), numThreads: 1 });
  const model = await modelFile('Xenova/all-MiniLM-L6-v2', 'onnx/model.onnx');

  /** @param {(index: number) => number} value */
  const input = (value) => {
    const values = BigInt64Array.from({ length: scale * TOKENS }, (_, i) => BigInt(value(i)));
    return new ort.Tensor('int64', values, [scale, TOKENS]);
  };
  const feeds = {
    input_ids: input((i) => 2000 + 7 * i),
    attention_mask: input(() => 1),
    token_type_ids: input(() => 0),
  };

  /** @param {string} provider @returns {Promise<() => Promise<Float32Array>>} */
  async function embedder(provider) {
    const session = await ort.InferenceSession.create(model, {
      executionProviders: [provider],
      logSeverityLevel: 3,
    });
    return async () => (await session.run(feeds)).last_hidden_state.data;
  }
  const embed = await embedder('webgpu');
  const expected = await (await embedder('wasm'))();

  /** @type {Float32Array} */
  let actual;
  return {
    async run(wait) {
      actual = await wait(embed());
    },
    check() {
      const wrong = expected.findIndex((value, i) => !(Math.abs(actual[i] - value) <= 1e-3));
      if (wrong >= 0) throw new Error(`result ${wrong} is ${actual[wrong]}, not ${expected[wrong]}`);
    },
  };
}
