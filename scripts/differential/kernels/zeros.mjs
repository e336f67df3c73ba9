// Keeps zero values from SwiftShader's optimizer. Dawn writes them as null constants, and the optimizer gets bitwise
// operations and comparisons wrong on a constant vector with a null among its components. Floats are not affected.

import { F32, scalarsIn } from './types.mjs';

/** @import { Type } from './types.mjs' */

/** @param {Type} type */
export const isSafeAsZero = (type) => scalarsIn(type).every((scalar) => scalar.type === F32);

/**
 * @param {Type} type
 * @returns {string}
 */
function nonZero(type) {
  if (isSafeAsZero(type)) return `${type.name}()`;
  if (type.kind === 'scalar') return `${type.name}(1)`;
  const parts = type.kind === 'vector' ? type.parts.slice(0, 1) : type.parts;
  return `${type.name}(${parts.map((part) => nonZero(part.type)).join(', ')})`;
}

/**
 * A write that all but never happens, after which a variable that starts as zero is no constant.
 * @param {string} name
 * @param {Type} type
 */
export const hideZero = (name, type) => `if inputs[0].x == 12345 { ${name} = ${nonZero(type)}; }`;
