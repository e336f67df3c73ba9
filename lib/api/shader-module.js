'use strict';
// https://gpuweb.github.io/gpuweb/#gpushadermodule

const commands = require('../generated/commands.js');
const { DeviceObject, newFace } = require('./object.js');

class ShaderModule extends DeviceObject {
  /**
   * @param {import('./device.js').Device} device
   * @param {import('../generated/types.js').GPUShaderModuleDescriptor} descriptor
   */
  constructor(device, { label, code }) {
    super(device, 'GPUShaderModule', label);
    commands.GPUShaderModule.create(this.wire, this, label, code);
  }

  getCompilationInfo() {
    return this.wire.ask(
      (request) => commands.GPUShaderModule.getCompilationInfo(this.wire, this, request),
      (answer) => {
        const messages = (answer?.messages ?? []).map((message) => newFace('GPUCompilationMessage', message));
        return newFace('GPUCompilationInfo', { messages: Object.freeze(messages) });
      },
    );
  }
}

exports.ShaderModule = ShaderModule;
