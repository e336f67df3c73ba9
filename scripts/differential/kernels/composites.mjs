// The matrices, arrays and structures of one kernel. They are few, so that its variables can be copied to each other.

import { wgsl } from './tree.mjs';
import { array, BOOL, F32, I32, matrix, plainType, scalarsIn, struct, U32 } from './types.mjs';

/** @import { Dice } from './dice.mjs' */
/** @import { Declaration } from './tree.mjs' */
/** @import { Type } from './types.mjs' */

/** A driver compiles a copy scalar by scalar. */
const MOST_SCALARS = 28;

/**
 * @param {Dice} dice
 * @param {Type[]} types of the members
 * @param {Declaration[]} declarations gets the structure's
 */
export function declareStruct(dice, types, declarations) {
  const members = types.map((type, at) => ({
    name: 'abcd'[at],
    type,
    align: dice.chance(0.15) ? Math.max(type.align, dice.pick([8, 16, 32])) : undefined,
    size: dice.chance(0.15) && !type.length ? type.size + dice.pick([0, 1, 4, 8, 12, 20]) : undefined,
  }));
  const spelled = members.map(
    ({ name, type, align, size }) =>
      `${align ? `@align(${align}) ` : ''}${size ? `@size(${size}) ` : ''}${name}: ${type.name}`,
  );
  const name = dice.name('Record');
  declarations.push({ name, node: wgsl`struct ${name} { ${spelled.join(', ')} }` });
  return struct(name, members);
}

/**
 * @param {Dice} dice
 * @param {number} count
 * @param {Declaration[]} declarations gets those of the structures
 */
export function compositeTypes(dice, count, declarations) {
  /** @type {Type[]} */
  const types = [];
  const components = dice.chance(0.15) ? [U32, I32, BOOL] : [U32, I32, F32];
  const someMatrix = () => matrix(dice.between(2, 4), dice.pick([2, 2, 3, 4]));
  const part = () =>
    dice.attempt([
      [4, () => plainType(dice, components)],
      [1, someMatrix],
      [1, () => array(plainType(dice, components), dice.between(1, 3))],
      [3, () => types.at(-1)],
    ]);
  while (types.length < count) {
    const type = dice.attempt([
      [1, someMatrix],
      [3, () => array(part(), dice.between(1, 5))],
      [5, () => declareStruct(dice, dice.several(1, 4, part), declarations)],
    ]);
    if (scalarsIn(type).length <= MOST_SCALARS) types.push(type);
  }
  return types;
}
