'use strict';
// The script's part of https://gpuweb.github.io/gpuweb/#dom-gpuqueue-copyexternalimagetotexture

const commands = require('../generated/commands.js');
const { consume } = require('../image/image.js');
const { snapshot, sources } = require('../image/sources.js');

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
  if (sources.get(source)?.context === null) throw refusal('the canvas has no context');
  const { width, height, depthOrArrayLayers } = size;
  const upload = consume(snapshot(source, METHOD), (image) => {
    if (origin.x + width > image.width || origin.y + height > image.height) {
      const region = `${width} × ${height} pixels at (${origin.x}, ${origin.y})`;
      throw refusal(`${region} are not within the source's ${image.width} × ${image.height}`);
    }
    if (depthOrArrayLayers > 1)
      throw refusal(`depthOrArrayLayers must be at most 1, not ${depthOrArrayLayers}`);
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
