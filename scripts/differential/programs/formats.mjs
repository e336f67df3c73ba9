// The texture formats, and what the specification lets each do with the features that we ask for.

/**
 * @typedef {object} Aspect
 * @property {GPUTextureAspect} name
 * @property {'float' | 'unfilterable-float' | 'uint' | 'sint' | 'depth'} sampleType
 * @property {number} bytes of a block in a buffer, or 0 if it cannot be copied to one
 * @property {boolean} writable whether it can be copied from a buffer
 *
 * @typedef {object} Format
 * @property {string} name
 * @property {'color' | 'compressed' | 'depth-stencil'} kind
 * @property {Aspect[]} aspects
 * @property {number[]} block its width and height
 * @property {GPUTextureDimension[]} dimensions
 * @property {Set<string>} can of render, blend, multisample, resolve, store and read-write
 * @property {string} [feature]
 */

const BLENDED = 'render blend multisample resolve';
const WHOLE = 'render multisample';

/** @type {[names: string, bytes: number, can: string][]} */
const COLOR = [
  ['r8unorm', 1, BLENDED],
  ['r8snorm', 1, ''],
  ['r8uint r8sint', 1, WHOLE],
  ['rg8unorm r16float', 2, BLENDED],
  ['rg8snorm', 2, ''],
  ['rg8uint rg8sint r16uint r16sint', 2, WHOLE],
  ['rgba8unorm', 4, `${BLENDED} store`],
  ['rgba8unorm-srgb bgra8unorm bgra8unorm-srgb rg16float rgb10a2unorm rg11b10ufloat', 4, BLENDED],
  ['rgba8snorm', 4, 'store'],
  ['rgba8uint rgba8sint', 4, `${WHOLE} store`],
  ['rg16uint rg16sint rgb10a2uint', 4, WHOLE],
  ['r32uint r32sint', 4, 'render store read-write'],
  ['r32float', 4, `${WHOLE} store read-write`],
  ['rgb9e5ufloat', 4, ''],
  ['rgba16uint rgba16sint', 8, `${WHOLE} store`],
  ['rgba16float', 8, `${BLENDED} store`],
  ['rg32uint rg32sint rg32float', 8, 'render store'],
  ['rgba32uint rgba32sint rgba32float', 16, 'render store'],
];

/** @type {[names: string, bytes: number, block: number[], family: string][]} */
const COMPRESSED = [
  ['bc1-rgba-unorm bc1-rgba-unorm-srgb bc4-r-unorm bc4-r-snorm', 8, [4, 4], 'bc'],
  ['bc2-rgba-unorm bc2-rgba-unorm-srgb bc3-rgba-unorm bc3-rgba-unorm-srgb', 16, [4, 4], 'bc'],
  ['bc5-rg-unorm bc5-rg-snorm bc6h-rgb-ufloat bc6h-rgb-float', 16, [4, 4], 'bc'],
  ['bc7-rgba-unorm bc7-rgba-unorm-srgb', 16, [4, 4], 'bc'],
  ['etc2-rgb8unorm etc2-rgb8unorm-srgb eac-r11snorm', 8, [4, 4], 'etc2'],
  ['etc2-rgba8unorm etc2-rgba8unorm-srgb eac-rg11unorm', 16, [4, 4], 'etc2'],
  ['astc-4x4-unorm astc-4x4-unorm-srgb', 16, [4, 4], 'astc'],
  ['astc-5x4-unorm', 16, [5, 4], 'astc'],
  ['astc-8x6-unorm', 16, [8, 6], 'astc'],
  ['astc-12x10-unorm', 16, [12, 10], 'astc'],
];

/** @type {Aspect} */
const STENCIL = { name: 'stencil-only', sampleType: 'uint', bytes: 1, writable: true };
/** @type {(bytes: number) => Aspect} */
const depth = (bytes) => ({ name: 'depth-only', sampleType: 'depth', bytes, writable: bytes === 2 });

const DEPTH_STENCIL = {
  stencil8: [STENCIL],
  depth16unorm: [depth(2)],
  depth24plus: [depth(0)],
  'depth24plus-stencil8': [depth(0), STENCIL],
  depth32float: [depth(4)],
  'depth32float-stencil8': [depth(4), STENCIL],
};

/** @type {Record<string, string>} */
const FEATURES = {
  rg11b10ufloat: 'rg11b10ufloat-renderable',
  'depth32float-stencil8': 'depth32float-stencil8',
};

/** @type {(name: string, bytes: number) => Aspect} */
function colorAspect(name, bytes) {
  const integer = /** @type {'uint' | 'sint' | undefined} */ (name.match(/[us]int/)?.[0]);
  const sampleType = integer ?? (name.endsWith('32float') ? 'unfilterable-float' : 'float');
  return { name: 'all', sampleType, bytes, writable: true };
}

/** @type {Format[]} */
export const FORMATS = [];
for (const [names, bytes, can] of COLOR) {
  for (const name of names.split(' ')) {
    FORMATS.push({
      name,
      kind: 'color',
      aspects: [colorAspect(name, bytes)],
      block: [1, 1],
      dimensions: ['1d', '2d', '3d'],
      can: new Set(can.split(' ')),
      feature: FEATURES[name],
    });
  }
}
for (const [names, bytes, block, family] of COMPRESSED) {
  for (const name of names.split(' ')) {
    FORMATS.push({
      name,
      kind: 'compressed',
      aspects: [colorAspect(name, bytes)],
      block,
      dimensions: family === 'etc2' ? ['2d'] : ['2d', '3d'],
      can: new Set(),
      feature: `texture-compression-${family}`,
    });
  }
}
for (const [name, aspects] of Object.entries(DEPTH_STENCIL)) {
  const can = new Set(WHOLE.split(' '));
  FORMATS.push({
    name,
    kind: 'depth-stencil',
    aspects,
    block: [1, 1],
    dimensions: ['2d'],
    can,
    feature: FEATURES[name],
  });
}

const BY_NAME = new Map(FORMATS.map((format) => [format.name, format]));

/** The format that differs only in being sRGB or not. @param {Format} format */
export const srgbTwin = ({ name }) =>
  BY_NAME.get(name.endsWith('-srgb') ? name.slice(0, -5) : `${name}-srgb`);

/** @type {(format: Format | undefined, name: GPUTextureAspect) => boolean} */
export const hasAspect = (format, name) => format?.aspects.some((aspect) => aspect.name === name) ?? false;

/** The WGSL type of a texel's components. @param {Aspect} aspect */
export const scalarOf = ({ sampleType }) =>
  sampleType === 'uint' ? 'u32' : sampleType === 'sint' ? 'i32' : 'f32';
