'use strict';
// https://gpuweb.github.io/gpuweb/#gpu-interface

const { Adapter } = require('./adapter.js');
const { choose } = require('../addon/drivers.js');
const native = require('../addon/native.js');
const { withEnvironment } = require('../addon/settings.js');
const { newFace } = require('../generated/faces.js');

/** Loaded only where there is no GPU to be had. */
const passedOver = () => require('../addon/passed-over.js');

/** @param {string | undefined} text */
function warnOnce(text) {
  if (text && native.isNewWarning(text)) console.error('navigator-gpu: %s', text);
}

class Gpu {
  #flags;
  wgslLanguageFeatures = newFace('WGSLLanguageFeatures', new Set(native.wgslLanguageFeatures()));
  face = newFace('GPU', this);

  /** @param {import('../addon/settings.js').Settings} flags these come before the environment's */
  constructor(flags) {
    this.#flags = flags;
  }

  /** @param {import('../generated/types.js').GPURequestAdapterOptions} options */
  async requestAdapter({ featureLevel, powerPreference, forceFallbackAdapter }) {
    // A request for compatibility mode may be given a core adapter, and is.
    if (featureLevel !== 'core' && featureLevel !== 'compatibility') return null;
    const choice = { ...withEnvironment(this.#flags), powerPreference, forceFallbackAdapter };
    const candidate = await choose(choice);
    if (!candidate) {
      warnOnce(await passedOver().explainNone(choice));
      return null;
    }
    if (candidate.type === 'cpu') warnOnce(await passedOver().explainSoftware(choice, candidate));
    return new Adapter(candidate, Boolean(choice.debugLabels)).face;
  }

  getPreferredCanvasFormat() {
    return 'bgra8unorm';
  }
}

exports.Gpu = Gpu;
