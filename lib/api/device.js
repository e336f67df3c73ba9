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

/** @import * as idl from '../generated/types.js' */

/**
 * @typedef {object} Grant what an adapter gave the device
 * @property {import('../addon/native-types.js').Device} native
 * @property {number} serial its number on the channel
 * @property {Set<string>} features
 * @property {Record<string, number>} limits
 * @property {object} info
 */

/** Scopes that are pushed and never popped would otherwise take all memory. */
const MAX_SCOPE_DEPTH = 2 ** 20;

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
  constructor({ native, serial, features, limits, info }, { label, defaultQueue }) {
    this.wire = new (wireClass())(native, serial, this);
    this.label = label;
    this.enabled = features;
    this.features = newFace('GPUSupportedFeatures', features);
    this.limits = newFace('GPUSupportedLimits', limits);
    this.adapterInfo = newFace('GPUAdapterInfo', info);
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

  /** @param {GPUErrorFilter} filter */
  pushErrorScope(filter) {
    if (this.#scopeDepth === MAX_SCOPE_DEPTH)
      throw new RangeError(`GPUDevice.pushErrorScope: ${MAX_SCOPE_DEPTH} error scopes are open already`);
    commands.GPUDevice.pushErrorScope(this.wire, filter);
    this.#scopeDepth++;
  }

  popErrorScope() {
    if (this.#scopeDepth > 0) this.#scopeDepth--;
    else if (!this.wire.closed)
      throw new DOMException('GPUDevice.popErrorScope: no error scope is open', 'OperationError');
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

  /** @param {idl.GPUExternalTextureDescriptor} _descriptor @returns {DeviceObject} */
  importExternalTexture(_descriptor) {
    const message =
      'GPUDevice.importExternalTexture is not supported: Node has no video. Upload frames with writeTexture.';
    throw new DOMException(message, 'NotSupportedError');
  }

  /** @param {idl.GPUBindGroupLayoutDescriptor} descriptor */
  createBindGroupLayout(descriptor) {
    for (const { storageTexture } of descriptor.entries) {
      requireFormat(this, 'GPUDevice.createBindGroupLayout', storageTexture?.format);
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
    for (const state of [...(fragment?.targets ?? []), depthStencil])
      requireFormat(this, method, state?.format);
  }

  /** @param {idl.GPUCommandEncoderDescriptor} descriptor */
  createCommandEncoder({ label }) {
    const encoder = new CommandEncoder(this, 'GPUCommandEncoder', label);
    commands.GPUCommandEncoder.create(this.wire, encoder, label);
    return encoder;
  }

  /** @param {idl.GPURenderBundleEncoderDescriptor} descriptor */
  createRenderBundleEncoder(descriptor) {
    for (const format of [...descriptor.colorFormats, descriptor.depthStencilFormat]) {
      requireFormat(this, 'GPUDevice.createRenderBundleEncoder', format);
    }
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
