// WGSL's types and their layout: https://www.w3.org/TR/WGSL/#memory-layouts

/**
 * @typedef {object} Type
 * @property {'scalar' | 'vector' | 'matrix' | 'array' | 'struct'} kind
 * @property {string} name as WGSL spells it; types of one name are the same
 * @property {number} size
 * @property {number} align
 * @property {{ type: Type, offset: number, name?: string }[]} parts members, elements, columns or components
 * @property {string} [length] of a runtime-sized array, as an expression
 */

/** @import { Dice } from './dice.mjs' */

/**
 * @param {number} multiple
 * @param {number} value
 */
const roundUp = (multiple, value) => Math.ceil(value / multiple) * multiple;

/** @type {(name: string) => Type} */
const scalar = (name) => ({ kind: 'scalar', name, size: 4, align: 4, parts: [] });

export const [U32, I32, F32, BOOL] = ['u32', 'i32', 'f32', 'bool'].map(scalar);

/**
 * @param {Type['kind']} kind
 * @param {string} name
 * @param {Type} type
 * @param {number} count
 * @returns {Type}
 */
function repeated(kind, name, type, count) {
  const stride = roundUp(type.align, type.size);
  const parts = Array.from({ length: count }, (_, at) => ({ type, offset: at * stride }));
  return { kind, name, size: count * stride, align: type.align, parts };
}

/**
 * A width of 1 gives the scalar.
 * @param {Type} component
 * @param {number} width
 * @returns {Type}
 */
export function vector(component, width) {
  if (width === 1) return component;
  const name = `vec${width}<${component.name}>`;
  return { ...repeated('vector', name, component, width), align: width === 2 ? 8 : 16 };
}

/** @type {(columns: number, rows: number) => Type} */
export const matrix = (columns, rows) =>
  repeated('matrix', `mat${columns}x${rows}f`, vector(F32, rows), columns);

/** @type {(element: Type, count: number) => Type} */
export const array = (element, count) =>
  repeated('array', `array<${element.name}, ${count}>`, element, count);

/**
 * @param {string} name
 * @param {{ name: string, type: Type, align?: number, size?: number }[]} members
 * @returns {Type}
 */
export function struct(name, members) {
  let end = 0;
  const parts = members.map(({ name, type, align = type.align, size = type.size }) => {
    const offset = roundUp(align, end);
    end = offset + size;
    return { name, type, offset };
  });
  const align = Math.max(...members.map((member) => member.align ?? member.type.align));
  return { kind: 'struct', name, size: roundUp(align, end), align, parts };
}

/** @param {Type} type a scalar or a vector */
export const componentOf = (type) => type.parts[0]?.type ?? type;

/** @param {Type} type a scalar or a vector */
export const widthOf = (type) => type.parts.length || 1;

/**
 * A type and the types of all that is in it.
 * @param {Type} type
 * @returns {Type[]}
 */
export function typesIn(type) {
  const parts = type.kind === 'struct' ? type.parts : type.parts.slice(0, 1);
  return [type, ...parts.flatMap((part) => typesIn(part.type))];
}

/** @type {(whole: Type, wanted: Type) => boolean} */
export const contains = (whole, wanted) => typesIn(whole).some(({ name }) => name === wanted.name);

/**
 * Every scalar of a value, with the accessors that lead to it.
 * @param {Type} type
 * @returns {{ type: Type, offset: number, path: string }[]}
 */
export function scalarsIn(type) {
  if (type.kind === 'scalar') return [{ type, offset: 0, path: '' }];
  return type.parts.flatMap((part, at) =>
    scalarsIn(part.type).map((inner) => ({
      type: inner.type,
      offset: part.offset + inner.offset,
      path: (part.name ? `.${part.name}` : `[${at}]`) + inner.path,
    })),
  );
}

/**
 * A scalar or a vector.
 * @param {Dice} dice
 * @param {Type[]} components
 */
export const plainType = (dice, components = [U32, U32, U32, I32, I32, I32, BOOL, F32]) =>
  vector(dice.pick(components), dice.pick([1, 1, 1, 2, 3, 3, 4]));
