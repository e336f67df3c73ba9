'use strict';
// The content timeline's checks of texture formats.

/** @type {[RegExp, string][]} */
const FEATURE_OF = [
  [/^bc/, 'texture-compression-bc'],
  [/^(etc2|eac)/, 'texture-compression-etc2'],
  [/^astc/, 'texture-compression-astc'],
  [/^depth32float-stencil8$/, 'depth32float-stencil8'],
  [/^r(g|gba)?16[us]norm$/, 'texture-formats-tier1'],
];

/**
 * The specification's "validate texture format required features".
 * @param {import('./device.js').Device} device
 * @param {string} method
 * @param {string | null | undefined} format
 */
function requireFormat(device, method, format) {
  const feature = format && FEATURE_OF.find(([pattern]) => pattern.test(format))?.[1];
  if (feature && !device.enabled.has(feature)) {
    throw new TypeError(
      `${method}: the format '${format}' needs the feature '${feature}' in requiredFeatures`,
    );
  }
}

/**
 * Roughly how many bytes a texel takes, for the garbage collector.
 * @param {string} format
 */
function bytesPerTexel(format) {
  const [, channels, bits] = /^([rgba]+)(8|16|32)/.exec(format) ?? [];
  if (channels) return (channels.length * Number(bits)) / 8;
  return /^(bc|e|astc)/.test(format) ? 1 : 4;
}

module.exports = { bytesPerTexel, requireFormat };
