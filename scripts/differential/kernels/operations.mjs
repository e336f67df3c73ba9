// Operators and built-in functions, as templates by the component type of their result.
//
// `{X}` is an operand and `$X` the name of a type, where X is one of:
//   T           the result
//   S           its component
//   U, I, F, B  `u32`, `i32`, `f32` or `bool`, as wide as the result; u, i, f, b: the scalar; U4 and so on: that wide
//   N           one of U and I, the same throughout the template; V: a vector of S, likewise
//   M           a matrix that takes a vector of four to one as wide as the result; W: its transpose
// `{X!}` is known only at run time, since some of its values are errors any earlier. `#` is a small abstract integer.

import { FLOAT_BOUND } from './values.mjs';

/** @typedef {{ any: string[], scalar: string[], vector: string[] }} Operations by the shape of the result */

/** @type {(operators: string, left: string, right?: string) => string[]} */
const binary = (operators, left, right = left) =>
  operators.split(' ').map((operator) => `(${left} ${operator} ${right})`);

/** @type {(names: string, args: string) => string[]} */
const calls = (names, args) => names.split(' ').map((name) => `${name}(${args})`);

/** @type {Operations} */
const EVERY_TYPE = {
  any: ['select({T}, {T}, {B})', 'select({T}, {T}, {b})'],
  scalar: ['{V}.y', '{V}[{u} % 2]'],
  vector: ['$T({S})'],
};

/** @type {Operations} */
const INTEGER = {
  any: [
    ...binary('+ - * & | ^ + - *', '{T}'),
    ...binary('+ - *', '{T}', '#'),
    ...binary('/ % / %', '{T}', '{T!}'),
    ...binary('/ %', '{T}', '(({T} & $T(127)) + 1)'),
    ...binary('/ %', '{T}', '#'),
    ...binary('<< >>', '{T}', '{U!}'),
    '({T!} << ({U} % 32))',
    '({T} >> ({U} % 32))',
    '(({T} & $T(0x7fff)) << ({U} % 16))',
    '(~{T})',
    ...calls('abs countOneBits countLeadingZeros countTrailingZeros', '{T}'),
    ...calls('firstLeadingBit firstTrailingBit reverseBits', '{T}'),
    ...calls('min max', '{T}, {T}'),
    'clamp({T}, {T!}, {T})',
    'clamp({T}, $T(#), $T(100))',
    'extractBits({T}, {u!}, {u})',
    'extractBits({T}, {u} % 17, {u} % 17)',
    'insertBits({T}, {T}, {u}, {u!})',
    'insertBits({T}, {T}, {u} % 17, {u} % 17)',
    'bitcast<$T>({N})',
    '$T({N})',
    '$T({B})',
    '$T({B})',
    '$T({F})',
    '$T({F} * {F} + {F})',
    '$T(fma({F}, {F}, {F}))',
    ...calls('floor ceil round trunc', '{F} * 0.25').map((call) => `$T(${call})`),
    '$T(fract({F} * 0.125) * 8)',
    '$T(sign({F}) - step({F}, {F}))',
    '$T(ldexp({F}, {I} & $I(15)))',
    '$T(modf({F} * 0.25).fract * 4)',
    '$T(-{F})',
    '$T({F} * 0x1p25)',
    '$T(clamp({F}, $F(-9), $F(9)) + saturate({F}) + quantizeToF16({F}))',
    '$T(mix({F}, {F}, 0.25) * 4)',
    '($S(array(#, 0, 0x7fffffff)[{u} % 3]) * {T})',
    '({T} + $T((# << 33) / 0x100000001 % # - -#))',
  ],
  scalar: [
    ...['unpack4x8unorm({u}).z * 255', 'unpack4x8snorm({u}).w * 127'].map((scaled) => `$T(round(${scaled}))`),
    'dot({V}, {V})',
    '$T(dot({F3}, {F3}))',
    '$T(cross({F3}, {F3}).y)',
  ],
  vector: [
    ...binary('+ - *', '{T}', '{S}'),
    ...binary('+ - *', '{S}', '{T}'),
    ...binary('/ %', '{T}', '{S!}'),
    ...binary('/ %', '{S}', '{T!}'),
    '$T({M} * {F4})',
    '$T({F4} * {W})',
    '$T(transpose({W})[{u} % 4])',
    '$T(({M} * {W})[{u} % 2])',
    '$T(({M} - {M} * {f})[3])',
  ],
};

/** @type {Record<string, Operations[]>} */
const BY_COMPONENT = {
  u32: [
    INTEGER,
    {
      any: ['bitcast<$T>({F})', ...binary('/ %', '{T}', '0x80000001')],
      scalar: [
        ...calls('pack4xU8 pack4xU8Clamp', '{U4}'),
        ...calls('pack4xI8 pack4xI8Clamp', '{I4}'),
        // When Mesa folds this, a negative component spills into the higher bytes, and Dawn lets it.
        'pack4x8snorm(vec4(abs({F3}), {f}))',
        'pack4x8unorm({F4})',
        ...calls('pack2x16snorm pack2x16unorm pack2x16float', '{F2}'),
        'dot4U8Packed({u}, {u})',
        'unpack4xU8({u})[{u} % 4]',
      ],
      vector: [],
    },
  ],
  i32: [
    INTEGER,
    {
      any: ['(-{T})', 'sign({T})', ...binary('/ %', '{T!}', '-#'), 'frexp(abs({F}) + 1).exp'],
      scalar: ['dot4I8Packed({u}, {u})', 'unpack4xI8({u})[{u} % 4]'],
      vector: [],
    },
  ],
  f32: [
    {
      any: [
        `$T({I} % ${FLOAT_BOUND})`,
        `$T({U} % ${FLOAT_BOUND})`,
        '$T({B})',
        'abs({T})',
        ...calls('min max', '{T}, {T}'),
      ],
      scalar: ['unpack2x16float(pack2x16float({F2})).y'],
      vector: [],
    },
  ],
  bool: [
    {
      any: [
        ...binary('== != < <= > >= < >', '{N}'),
        ...binary('== != < >=', '{F}'),
        ...binary('== != & |', '{T}'),
        '(!{T})',
        '$T({N})',
        '$T({N} & $N(1))',
        '$T({F})',
      ],
      scalar: [...binary('&& || && || && ||', '{T}'), ...calls('all any', '{V}'), ...calls('all any', '{T}')],
      vector: [],
    },
  ],
};

/** @param {import('./types.mjs').Type} type a scalar or a vector */
export function templatesFor(type) {
  const isVector = type.kind === 'vector';
  const groups = [EVERY_TYPE, ...BY_COMPONENT[isVector ? type.parts[0].type.name : type.name]];
  return groups.flatMap(({ any, scalar, vector }) => [...any, ...(isVector ? vector : scalar)]);
}
