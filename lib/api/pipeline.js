'use strict';
// Compute and render pipelines: https://gpuweb.github.io/gpuweb/#gpupipelinebase

const { activity } = require('../base/activity.js');
const { errorFaces } = require('./errors.js');
const commands = require('../generated/commands.js');
const { DeviceObject, newHandle } = require('./object.js');

/** @import { Device } from './device.js' */
/** @import * as idl from '../generated/types.js' */

/** @typedef {idl.GPUComputePipelineDescriptor | idl.GPURenderPipelineDescriptor} Descriptor */

/** No device's maxBindGroups is more. */
const MOST_GROUPS = 8;

class Pipeline extends DeviceObject {
  #commands;
  /**
   * By index. Libraries ask for a layout before each dispatch, and the objects that they get share a handle.
   * @type {import('./object.js').Handle[]}
   */
  #layouts = [];

  /** @param {Device} device @param {Descriptor} descriptor */
  constructor(device, descriptor) {
    const interfaceName = 'compute' in descriptor ? 'GPUComputePipeline' : 'GPURenderPipeline';
    super(device, interfaceName, descriptor.label);
    this.#commands = commands[interfaceName];
  }

  /** @param {Device} device @param {Descriptor} descriptor */
  static create(device, descriptor) {
    const pipeline = new Pipeline(device, descriptor);
    pipeline.#commands.create(device.wire, pipeline, /** @type {any} */ (descriptor));
    // The compiler can work while the script goes on.
    device.wire.flush();
    return pipeline;
  }

  /** @param {Device} device @param {Descriptor} descriptor */
  static createAsync(device, descriptor) {
    const pipeline = new Pipeline(device, descriptor);
    return device.wire.ask(
      (request) =>
        pipeline.#commands.createAsync(device.wire, pipeline, /** @type {any} */ (descriptor), request),
      (answer) => {
        activity.emit('arrival');
        if (!answer?.error) return pipeline.face;
        const reason = answer.error === 'validation' ? 'validation' : 'internal';
        throw new errorFaces.GPUPipelineError(answer.message, { reason });
      },
    );
  }

  /** @param {number} index */
  getBindGroupLayout(index) {
    const handle = this.#layouts[index] ?? newHandle(this.device, 'GPUBindGroupLayout');
    if (index < MOST_GROUPS) this.#layouts[index] = handle;
    const layout = new DeviceObject(this.device, 'GPUBindGroupLayout', '', handle);
    this.#commands.getBindGroupLayout(this.wire, layout, this, index);
    return layout;
  }
}

exports.Pipeline = Pipeline;
