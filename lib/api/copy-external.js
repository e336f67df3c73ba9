'use strict';
// The script's part of https://gpuweb.github.io/gpuweb/#dom-gpuqueue-copyexternalimagetotexture

const commands = require('../generated/commands.js');
const { consume } = require('../image/image.js');
const { checkCanvasSize, lacksContext, snapshot, sources } = require('../image/sources.js');
const { withFix } = require('../base/words.js');

/** @import * as idl from '../generated/types.js' */

const METHOD = 'GPUQueue.copyExternalImageToTexture';

/** @param {string} reason */
const refusal = (reason) => new DOMException(`${METHOD}: ${reason}`, 'OperationError');

/**
 * The part of an image that a copy takes.
 * @param {{ width: number, height: number }} image
 * @param {idl.GPUOrigin2DDict} origin
 * @param {idl.GPUExtent3DDict} size
 */
function copied(image, origin, size) {
  const { width, height, depthOrArrayLayers } = size;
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
  return { ...origin, width, height };
}

/**
 * @param {idl.GPUQueue} queue
 * @param {idl.GPUCopyExternalImageSourceInfo} source
 * @param {idl.GPUCopyExternalImageDestInfo} destination
 * @param {idl.GPUExtent3DDict} size
 */
function copyExternalImageToTexture({ wire }, { source, origin, flipY }, destination, size) {
  if (lacksContext(source)) {
    checkCanvasSize(/** @type {OffscreenCanvas} */ (source), METHOD);
    throw refusal(
      withFix('source.source is a canvas with no context', 'call its getContext(), and draw, first'),
    );
  }
  const { colorSpace, premultipliedAlpha } = destination;
  const alpha = premultipliedAlpha ? 'premultiplied' : 'straight';
  const frame = sources.get(source)?.frame?.(METHOD);
  const picture = frame?.picture(colorSpace, METHOD);
  const upload =
    frame && picture
      ? wire.native.attachFrameUpload(frame.planes, picture, copied(picture, origin, size), flipY, alpha)
      : consume(snapshot(source, METHOD), (image) =>
          wire.native.attachUpload(image, copied(image, origin, size), flipY, alpha, colorSpace),
        );
  commands.GPUQueue.copyExternalImageToTexture(wire, upload, destination, size);
  wire.flush();
}

module.exports = { copyExternalImageToTexture };
