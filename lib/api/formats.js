'use strict';
// The content timeline's checks of texture formats, and of features.

const { withFix } = require('../base/words.js');

/** @import { Device } from './device.js' */

/** @type {[RegExp, string][]} */
const FEATURE_OF = [
  [/^bc/, 'texture-compression-bc'],
  [/^(etc2|eac)/, 'texture-compression-etc2'],
  [/^astc/, 'texture-compression-astc'],
  [/^depth32float-stencil8$/, 'depth32float-stencil8'],
  [/^r(g|gba)?16[us]norm$/, 'texture-formats-tier1'],
];

/**
 * The remedy is worded as in src/capabilities/advice.rs.
 * @param {Device} device
 * @param {string} given the method, the member and its value
 * @param {string} feature
 */
function lackingFeature(device, given, feature) {
  const remedy = device.offered.includes(feature)
    ? `give requestDevice() requiredFeatures: ['${feature}']; this adapter offers it`
    : `that takes '${feature}' in requiredFeatures, and this adapter does not offer it`;
  return new TypeError(withFix(`${given}, which needs the feature '${feature}'`, remedy));
}

/**
 * The specification's "validate texture format required features".
 * @param {Device} device
 * @param {string} method
 * @param {string} member its path, with `[]` where `index` goes
 * @param {string | null | undefined} format
 * @param {number} [index]
 */
function requireFormat(device, method, member, format, index) {
  const feature = format && FEATURE_OF.find(([pattern]) => pattern.test(format))?.[1];
  if (feature && !device.enabled.has(feature))
    throw lackingFeature(device, `${method}: ${member.replace('[]', `[${index}]`)} is '${format}'`, feature);
}

/**
 * For the descriptor of a texture, or the configuration of a canvas.
 * @param {Device} device
 * @param {string} method
 * @param {{ format: string, viewFormats: readonly string[] }} descriptor
 */
function requireFormats(device, method, { format, viewFormats }) {
  requireFormat(device, method, 'format', format);
  for (let i = 0; i < viewFormats.length; i++)
    requireFormat(device, method, 'viewFormats[]', viewFormats[i], i);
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

module.exports = { bytesPerTexel, lackingFeature, requireFormat, requireFormats };
