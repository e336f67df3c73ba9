'use strict';
// https://gpuweb.github.io/gpuweb/#gpuqueryset

const { lackingFeature } = require('./formats.js');
const commands = require('../generated/commands.js');
const { DeviceObject } = require('./object.js');

class QuerySet extends DeviceObject {
  /**
   * @param {import('./device.js').Device} device
   * @param {import('../generated/types.js').GPUQuerySetDescriptor} descriptor
   */
  constructor(device, descriptor) {
    if (descriptor.type === 'timestamp' && !device.enabled.has('timestamp-query')) {
      throw lackingFeature(device, "GPUDevice.createQuerySet: type is 'timestamp'", 'timestamp-query');
    }
    super(device, 'GPUQuerySet', descriptor.label);
    this.type = descriptor.type;
    this.count = descriptor.count;
    commands.GPUQuerySet.create(this.wire, this, descriptor);
  }

  destroy() {
    this.device.census.remove(this.id);
    commands.GPUQuerySet.destroy(this.wire, this);
  }
}

exports.QuerySet = QuerySet;
