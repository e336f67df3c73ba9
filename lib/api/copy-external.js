'use strict';
// The script's part of https://gpuweb.github.io/gpuweb/#dom-gpuqueue-copyexternalimagetotexture

const commands = require('../generated/commands.js');
const { consume } = require('../image/image.js');
const { snapshot, sources } = require('../image/sources.js');
const { withFix } = require('../base/words.js');

/** @import * as idl from '../generated/types.js' */

const METHOD = 'GPUQueue.copyExternalImageToTexture';

/** @param {string} reason */
const refusal = (reason) => new DOMException(`${METHOD}: ${reason}`, 'OperationError');

/**
 * @param {idl.GPUQueue} queue
 * @param {idl.GPUCopyExternalImageSourceInfo} source
 * @param {idl.GPUCopyExternalImageDestInfo} destination
 * @param {idl.GPUExtent3DDict} size
 */
function copyExternalImageToTexture({ wire }, { source, origin, flipY }, destination, size) {
  if (sources.get(source)?.context === null)
    throw refusal(
      withFix('source.source is a canvas with no context', 'call its getContext(), and draw, first'),
    );
  const { width, height, depthOrArrayLayers } = size;
  const upload = consume(snapshot(source, METHOD), (image) => {
    if (origin.x + width > image.width || origin.y + height > image.height) {
      const [axis, side] = /** @type {['x' | 'y', 'width' | 'height']} */ (
        origin.x + width > image.width ? ['x', 'width'] : ['y', 'height']
      );
      const range = `source.origin.${axis} ${origin[axis]} + copySize.${side} ${size[side]}`;
      throw refusal(`${range} is beyond the ${side} of the image, which is ${image.width}x${image.height}`);
    }
    if (depthOrArrayLayers > 1)
      throw refusal(
        withFix(
          `copySize.depthOrArrayLayers is ${depthOrArrayLayers}, and must be at most 1`,
          'copy each layer by itself, with destination.origin.z',
        ),
      );
    const alpha = destination.premultipliedAlpha ? 'premultiplied' : 'straight';
    return wire.native.attachUpload(
      image,
      { ...origin, width, height },
      flipY,
      alpha,
      destination.colorSpace,
    );
  });
  commands.GPUQueue.copyExternalImageToTexture(wire, upload, destination, size);
  wire.flush();
}

module.exports = { copyExternalImageToTexture };
