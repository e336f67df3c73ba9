import 'navigator-gpu/register';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';

// transformers.js chooses its runtime as it loads, so for that long this is a browser and not Node.
const { release } = process;
const standIn = { document: {} };
Object.defineProperty(process, 'release', { value: {} });
globalThis.window ??= standIn;
const { env } = await import('@huggingface/transformers');
Object.defineProperty(process, 'release', { value: release });
if (window === standIn) delete globalThis.window;

// Unlike a browser, it may read folders, and finds its WebAssembly in node_modules and not on a CDN.
const { resolve } = createRequire(import.meta.resolve('@huggingface/transformers'));
const mjs = pathToFileURL(resolve('onnxruntime-web/ort-wasm-simd-threaded.asyncify.mjs'));
env.backends.onnx.wasm.wasmPaths = { mjs };
env.allowLocalModels = true;
if (process.version.startsWith('v20.')) setFlagsFromString('--liftoff-only');
