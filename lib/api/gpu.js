'use strict';
// https://gpuweb.github.io/gpuweb/#gpu-interface

const { Adapter } = require('./adapter.js');
const { choose, explainNone } = require('../addon/drivers.js');
const native = require('../addon/native.js');
const { newFace } = require('./object.js');

/**
 * The explanations that have been printed.
 * @type {Set<string>}
 */
const explained = new Set();

class Gpu {
  #flags;
  wgslLanguageFeatures = newFace('WGSLLanguageFeatures', new Set(native.wgslLanguageFeatures()));
  face = newFace('GPU', this);

  /** @param {{ backend?: string, adapter?: string }} flags these come before the environment's */
  constructor(flags) {
    this.#flags = flags;
  }

  /** @param {import('../generated/types.js').GPURequestAdapterOptions} options */
  async requestAdapter({ featureLevel, powerPreference, forceFallbackAdapter }) {
    // A request for compatibility mode may be given a core adapter, and is.
    if (featureLevel !== 'core' && featureLevel !== 'compatibility') return null;
    const choice = {
      backend: this.#flags.backend ?? process.env.NAVIGATOR_GPU_BACKEND,
      adapter: this.#flags.adapter ?? process.env.NAVIGATOR_GPU_ADAPTER,
      powerPreference,
      forceFallbackAdapter,
    };
    const candidate = await choose(choice);
    if (candidate) return new Adapter(candidate).face;
    const explanation = await explainNone(choice);
    if (!explained.has(explanation)) console.error('navigator-gpu: %s', explanation);
    explained.add(explanation);
    return null;
  }

  getPreferredCanvasFormat() {
    return 'bgra8unorm';
  }
}

exports.Gpu = Gpu;
