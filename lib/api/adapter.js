'use strict';
// https://gpuweb.github.io/gpuweb/#gpuadapter

const channel = require('../wire/channel.js');
const { newFace } = require('../generated/faces.js');
const { nearest, quoted, terms, withFix } = require('../base/words.js');

/** @import { Candidate } from '../addon/drivers.js' */
/** @import * as idl from '../generated/types.js' */

const METHOD = 'GPUAdapter.requestDevice';

/** Each feature that turns on another, before that other. */
const IMPLIED_FEATURES = [
  ['texture-formats-tier2', 'texture-formats-tier1'],
  ['texture-formats-tier1', 'rg11b10ufloat-renderable'],
  ['subgroup-size-control', 'subgroups'],
];

/** Browsers' names for PCI and Khronos vendor ids. */
const VENDORS = new Map([
  [0x1002, 'amd'],
  [0x1010, 'img-tec'],
  [0x106b, 'apple'],
  [0x10de, 'nvidia'],
  [0x13b5, 'arm'],
  [0x1414, 'microsoft'],
  [0x14e4, 'broadcom'],
  [0x1ae0, 'google'],
  [0x5143, 'qualcomm'],
  [0x8086, 'intel'],
  [0x10005, 'mesa'],
]);

/** @param {Candidate} candidate */
function adapterInfo({ name, backend, type, vendorId, deviceId, driver, subgroupMinSize, subgroupMaxSize }) {
  const id = deviceId ? `0x${deviceId.toString(16).padStart(4, '0')}` : '';
  const software = /swiftshader/i.test(name) ? 'swiftshader' : 'software';
  return {
    vendor: VENDORS.get(vendorId) ?? '',
    architecture: type === 'cpu' ? software : '',
    device: backend === 'null' ? name : id,
    description: driver ? `${name}, ${driver}` : name,
    subgroupMinSize,
    subgroupMaxSize,
    isFallbackAdapter: type === 'cpu',
  };
}

class Adapter {
  #candidate;
  #debugLabels;
  #consumed = false;

  /** @param {Candidate} candidate @param {boolean} debugLabels */
  constructor(candidate, debugLabels) {
    this.#debugLabels = debugLabels;
    this.#candidate = candidate;
    this.features = newFace('GPUSupportedFeatures', new Set(candidate.features));
    this.limits = newFace('GPUSupportedLimits', candidate.limits);
    this.info = newFace('GPUAdapterInfo', adapterInfo(candidate));
    this.face = newFace('GPUAdapter', this);
  }

  /** @param {idl.GPUDeviceDescriptor} descriptor */
  async requestDevice(descriptor) {
    const features = this.#resolveFeatures(descriptor.requiredFeatures);
    if (this.#consumed) {
      const problem = `${METHOD}: this adapter has already given a device, and each gives only one`;
      throw new DOMException(withFix(problem, 'call requestAdapter() again'), 'OperationError');
    }
    const limits = this.#resolveLimits(descriptor.requiredLimits);
    this.#consumed = true;
    const { channel: events, serial } = channel.open();
    const opening = this.#candidate.native.requestDevice(
      events,
      serial,
      [...features],
      limits,
      this.#debugLabels,
    );
    // Most of the package's code loads here, while the driver is at work.
    require('../generated/converters.js');
    const { Device } = require('./device.js');
    const native = await opening.catch((error) => {
      throw new DOMException(`${METHOD}: ${error.message}`, 'OperationError');
    });
    const [offered, info] = [this.#candidate.features, adapterInfo(this.#candidate)];
    const isNull = this.#candidate.backend === 'null';
    return new Device({ native, serial, features, offered, limits, info, isNull }, descriptor).face;
  }

  /** @param {readonly string[]} required */
  #resolveFeatures(required) {
    const { features } = this.#candidate;
    const index = required.findIndex((feature) => !features.includes(feature));
    if (index >= 0) {
      const problem =
        `${METHOD}: requiredFeatures[${index}] is '${required[index]}', which this adapter does not offer\n` +
        `  offered: ${terms(features, 'and')}`;
      throw new TypeError(withFix(problem, `ask for it only if adapter.features.has('${required[index]}')`));
    }
    const enabled = new Set([...required, 'core-features-and-limits']);
    for (const [feature, implied] of IMPLIED_FEATURES) if (enabled.has(feature)) enabled.add(implied);
    return enabled;
  }

  /** @param {ReadonlyMap<string, number | undefined>} required */
  #resolveLimits(required) {
    const best = this.#candidate.limits;
    const limits = { ...this.#candidate.defaultLimits };
    for (const [name, value] of required) {
      if (value === undefined) continue;
      const problem = problemWithLimit(name, value, best);
      if (problem) throw new DOMException(`${METHOD}: ${problem}`, 'OperationError');
      limits[name] = (name.startsWith('min') ? Math.min : Math.max)(limits[name], value);
    }
    // On a core device, a limit for each stage and its variants for the vertex and fragment stages are equal.
    for (const kind of ['Buffers', 'Textures']) {
      const names = ['PerShader', 'InVertex', 'InFragment'].map((stage) => `maxStorage${kind}${stage}Stage`);
      const most = Math.max(...names.map((name) => limits[name]));
      for (const name of names) limits[name] = most;
    }
    return limits;
  }
}

/** @param {string} name @param {number} value @param {Record<string, number>} best */
function problemWithLimit(name, value, best) {
  if (!Object.hasOwn(best, name)) {
    const near = nearest(name, Object.keys(best));
    const remedy =
      near.length > 0 ? `did you mean ${near.join(' or ')}?` : 'adapter.limits has the names of all';
    return withFix(`requiredLimits has ${quoted(name)}, which is not the name of a limit`, remedy);
  }
  const isAlignment = name.startsWith('min');
  if (isAlignment ? value < best[name] : value > best[name]) {
    const bound = isAlignment ? 'at least' : 'at most';
    return withFix(
      `requiredLimits.${name} is ${value}, and must be ${bound} the ${best[name]} that this adapter offers`,
      `adapters differ, so ask for ${bound} adapter.limits.${name}`,
    );
  }
  if (isAlignment && (value >= 2 ** 32 || (value & (value - 1)) !== 0))
    return `requiredLimits.${name} is ${value}, and must be a power of 2 below 2^32`;
  return '';
}

exports.Adapter = Adapter;
