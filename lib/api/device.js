'use strict';
// https://gpuweb.github.io/gpuweb/#gpudevice

const { activity, devices } = require('../base/activity.js');
const { Buffer } = require('./buffer.js');
const { wireClass } = require('../wire/call-sites.js');
const { Census } = require('../wire/census.js');
const { CommandEncoder } = require('./command-encoder.js');
const { errorOf } = require('./errors.js');
const { requireFormat } = require('./formats.js');
const commands = require('../generated/commands.js');
const { DeviceObject, newFace } = require('./object.js');
const { PassEncoder } = require('./pass-encoder.js');
const { Pipeline } = require('./pipeline.js');
const { QuerySet } = require('./query-set.js');
const { Queue } = require('./queue.js');
const { ShaderModule } = require('./shader-module.js');
const { Texture } = require('./texture.js');
const { UncapturedErrors } = require('./uncaptured.js');
const { withFix } = require('../base/words.js');

/** @import * as idl from '../generated/types.js' */

/**
 * @typedef {object} Grant what an adapter gave the device
 * @property {import('../addon/native-types.js').Device} native
 * @property {number} serial its number on the channel
 * @property {Set<string>} features
 * @property {readonly string[]} offered the adapter's features
 * @property {Record<string, number>} limits
 * @property {{ isFallbackAdapter: boolean }} info
 * @property {boolean} isNull whether it is of `backend=null`, and so draws nothing
 */

/** Scopes that are pushed and never popped would otherwise take all memory. */
const MAX_SCOPE_DEPTH = 2 ** 20;
const PAIR_SCOPES = 'call popErrorScope() exactly once for each pushErrorScope()';

class Device {
  /**
   * The buffers that are mapped or about to be, by id.
   * @type {Map<number, import('../base/weak-list.js').Weak<Buffer>>}
   */
  mapped = new Map();
  /** @type {Record<string, import('./object.js').Handle[]>} */
  spareHandles = {};
  census = new Census();
  #scopeDepth = 0;
  /** @type {(info: GPUDeviceLostInfo) => void} */
  #resolveLost = () => {};
  #uncaptured;

  /** @param {Grant} grant @param {idl.GPUDeviceDescriptor} descriptor */
  constructor({ native, serial, features, offered, limits, info, isNull }, { label, defaultQueue }) {
    this.wire = new (wireClass())(native, serial, this);
    this.label = label;
    this.enabled = features;
    this.offered = offered;
    this.features = newFace('GPUSupportedFeatures', features);
    this.limits = newFace('GPUSupportedLimits', limits);
    this.adapterInfo = newFace('GPUAdapterInfo', info);
    this.isSoftware = info.isFallbackAdapter;
    this.isNull = isNull;
    this.defaultQueue = new Queue(this, defaultQueue.label);
    this.lost = new Promise((resolve) => {
      this.#resolveLost = resolve;
    });
    this.face = newFace('GPUDevice', this);
    this.#uncaptured = new UncapturedErrors(this.face);
    devices.add(this);
  }

  get queue() {
    return this.defaultQueue.face;
  }

  get onuncapturederror() {
    return this.#uncaptured.handler;
  }

  set onuncapturederror(handler) {
    this.#uncaptured.handler = handler;
  }

  /** @param {number} id of a handle that was collected */
  forget(id) {
    this.mapped.delete(id);
    this.census.remove(id);
  }

  /** @param {import('../addon/native-types.js').Event} event */
  uncaptured(event) {
    const error = errorOf(event);
    if (error) this.#uncaptured.fire(error);
  }

  /** @param {GPUDeviceLostReason} reason @param {string} message */
  resolveLost(reason, message) {
    const info = newFace('GPUDeviceLostInfo', { reason, message });
    this.defaultQueue.native.discount();
    this.#resolveLost(info);
    activity.emit('lost', info);
  }

  /**
   * Raises a GPUValidationError, in order with the commands.
   * @param {string} method
   * @param {string} message
   */
  validationError(method, message) {
    commands.GPUDevice.validationError(this.wire, `${method}: ${message}`);
  }

  destroy() {
    activity.emit('destroying', this);
    // A mapping would keep its memory, and with it the driver's device, until its buffer is collected.
    for (const buffer of this.mapped.values()) buffer.deref()?.destroy('destroyed with its device');
    commands.GPUDevice.destroy(this.wire);
    this.wire.flush();
    this.wire.closed = true;
  }

  get openScopes() {
    return this.#scopeDepth;
  }

  /** @param {GPUErrorFilter} filter */
  pushErrorScope(filter) {
    if (this.#scopeDepth === MAX_SCOPE_DEPTH) {
      const problem = `GPUDevice.pushErrorScope: ${MAX_SCOPE_DEPTH} error scopes are open already`;
      throw new RangeError(withFix(problem, PAIR_SCOPES));
    }
    commands.GPUDevice.pushErrorScope(this.wire, filter);
    this.#scopeDepth++;
  }

  popErrorScope() {
    if (this.#scopeDepth > 0) this.#scopeDepth--;
    else if (!this.wire.closed)
      throw new DOMException(
        withFix('GPUDevice.popErrorScope: no error scope is open', PAIR_SCOPES),
        'OperationError',
      );
    return this.wire.ask((request) => commands.GPUDevice.popErrorScope(this.wire, request), errorOf);
  }

  /** @param {idl.GPUBufferDescriptor} descriptor */
  createBuffer(descriptor) {
    return new Buffer(this, descriptor);
  }

  /** @param {idl.GPUTextureDescriptor} descriptor */
  createTexture(descriptor) {
    return new Texture(this, descriptor);
  }

  /** @param {idl.GPUSamplerDescriptor} descriptor */
  createSampler(descriptor) {
    const sampler = new DeviceObject(this, 'GPUSampler', descriptor.label);
    commands.GPUSampler.create(this.wire, sampler, descriptor);
    return sampler;
  }

  /** @param {idl.GPUExternalTextureDescriptor} descriptor @returns {DeviceObject} */
  importExternalTexture(descriptor) {
    // Loaded here, so that a job with no images starts without their code.
    return require('./external-texture.js').importExternalTexture(this, descriptor);
  }

  /** @param {idl.GPUBindGroupLayoutDescriptor} descriptor */
  createBindGroupLayout(descriptor) {
    const { entries } = descriptor;
    for (let i = 0; i < entries.length; i++) {
      const format = entries[i].storageTexture?.format;
      requireFormat(this, 'GPUDevice.createBindGroupLayout', 'entries[].storageTexture.format', format, i);
    }
    const layout = new DeviceObject(this, 'GPUBindGroupLayout', descriptor.label);
    commands.GPUBindGroupLayout.create(this.wire, layout, descriptor);
    return layout;
  }

  /** @param {idl.GPUPipelineLayoutDescriptor} descriptor */
  createPipelineLayout(descriptor) {
    const layout = new DeviceObject(this, 'GPUPipelineLayout', descriptor.label);
    commands.GPUPipelineLayout.create(this.wire, layout, descriptor);
    return layout;
  }

  /** @param {idl.GPUBindGroupDescriptor} descriptor */
  createBindGroup(descriptor) {
    const group = new DeviceObject(this, 'GPUBindGroup', descriptor.label);
    commands.GPUBindGroup.create(this.wire, group, descriptor);
    return group;
  }

  /** @param {idl.GPUShaderModuleDescriptor} descriptor */
  createShaderModule(descriptor) {
    activity.emit('arrival', descriptor.code);
    return new ShaderModule(this, descriptor);
  }

  /** @param {idl.GPUComputePipelineDescriptor} descriptor */
  createComputePipeline(descriptor) {
    return Pipeline.create(this, descriptor);
  }

  /** @param {idl.GPUComputePipelineDescriptor} descriptor */
  createComputePipelineAsync(descriptor) {
    return Pipeline.createAsync(this, descriptor);
  }

  /** @param {idl.GPURenderPipelineDescriptor} descriptor */
  createRenderPipeline(descriptor) {
    this.#requireTargetFormats('GPUDevice.createRenderPipeline', descriptor);
    return Pipeline.create(this, descriptor);
  }

  /** @param {idl.GPURenderPipelineDescriptor} descriptor */
  createRenderPipelineAsync(descriptor) {
    this.#requireTargetFormats('GPUDevice.createRenderPipelineAsync', descriptor);
    return Pipeline.createAsync(this, descriptor);
  }

  /** @param {string} method @param {idl.GPURenderPipelineDescriptor} descriptor */
  #requireTargetFormats(method, { fragment, depthStencil }) {
    const targets = fragment?.targets ?? [];
    for (let i = 0; i < targets.length; i++)
      requireFormat(this, method, 'fragment.targets[].format', targets[i]?.format, i);
    requireFormat(this, method, 'depthStencil.format', depthStencil?.format);
  }

  /** @param {idl.GPUCommandEncoderDescriptor} descriptor */
  createCommandEncoder({ label }) {
    const encoder = new CommandEncoder(this, 'GPUCommandEncoder', label);
    commands.GPUCommandEncoder.create(this.wire, encoder, label);
    return encoder;
  }

  /** @param {idl.GPURenderBundleEncoderDescriptor} descriptor */
  createRenderBundleEncoder(descriptor) {
    const method = 'GPUDevice.createRenderBundleEncoder';
    const { colorFormats, depthStencilFormat } = descriptor;
    for (let i = 0; i < colorFormats.length; i++)
      requireFormat(this, method, 'colorFormats[]', colorFormats[i], i);
    requireFormat(this, method, 'depthStencilFormat', depthStencilFormat);
    const encoder = new PassEncoder(this, 'GPURenderBundleEncoder', descriptor.label);
    commands.GPURenderBundleEncoder.create(this.wire, encoder, descriptor);
    return encoder;
  }

  /** @param {idl.GPUQuerySetDescriptor} descriptor */
  createQuerySet(descriptor) {
    return new QuerySet(this, descriptor);
  }
}

exports.Device = Device;
