// Statements that hold no others. What they compute is seen through `note`, or in a buffer.

import { access, call, expression, fill, index, isAddressable } from './expressions.mjs';
import { CONST, RUNTIME, wgsl } from './tree.mjs';
import { componentOf, I32, plainType, scalarsIn, typesIn, U32, vector, widthOf } from './types.mjs';
import { hideZero, isSafeAsZero } from './zeros.mjs';

/** @import { Scope, Variable } from './scope.mjs' */
/** @import { Node } from './tree.mjs' */
/** @import { Type } from './types.mjs' */

const UPDATES = [
  ...['+', '-', '*', '&', '|', '^'].map((operator) => ` ${operator}= {T}`),
  ...[' += {S}', ' *= {S}', ' /= {T!}', ' %= {T!}', ' /= {S!}', ' <<= {U!}', ' >>= {U!}'],
];

/** Each has an element of its own, on which the order of the invocations has no bearing. */
const COMMUTING_ATOMICS = ['Add', 'Sub', 'Max', 'Min', 'And', 'Or', 'Xor'];
export const SHARED_ATOMICS = COMMUTING_ATOMICS.length;

/** @param {Scope} scope */
export function someType({ dice, composites, emphasis }) {
  const isComposite = composites.length > 0 && dice.chance(emphasis.memory / 6);
  if (isComposite) return dice.pick(composites);
  return dice.chance(emphasis.control / 8) ? dice.pick([U32, I32]) : plainType(dice);
}

/**
 * A type of which the variable has a whole value, the larger ones more often.
 * @param {Scope} scope
 * @param {Variable} variable
 */
export function partType({ dice }, { type }) {
  const types = typesIn(type).filter((part) => !typesIn(part).some(({ length }) => length));
  return dice.chance(0.35) ? types[0] : dice.pick(types);
}

/**
 * Notes a few of a variable's scalars.
 * @param {Scope} scope
 * @param {Variable} variable
 */
export function observe({ dice }, { text, type }) {
  const scalars = dice.shuffled(scalarsIn(type)).slice(0, 3);
  return scalars.map(({ type, path }) => {
    const bits = { u32: '', f32: 'bitcast<u32>' }[type.name] ?? 'u32';
    return wgsl`note(${bits ? `${bits}(${text}${path})` : text + path});`;
  });
}

/**
 * @param {Scope} scope
 * @param {string} name
 * @param {Type} type
 */
function zeroed({ isInLoop }, name, type) {
  // Dawn zeroes a variable with no initializer only once, and not each time that a loop comes to it.
  const initializer = isInLoop ? ` = ${type.name}()` : '';
  return wgsl`var ${name}: ${type.name}${initializer};${isSafeAsZero(type) ? '' : `\n${hideZero(name, type)}`}`;
}

/**
 * @param {Scope} scope gets the name
 * @param {Type} type
 * @param {string} keyword
 * @returns {Node}
 */
export function declare(
  scope,
  type,
  keyword = scope.dice.pick(['var', 'var', 'var', 'let', 'let', 'const']),
) {
  const { dice } = scope;
  const name = dice.name(keyword === 'var' ? 'local' : 'value');
  const phase = keyword === 'const' ? CONST : RUNTIME;

  const node =
    keyword === 'var' && dice.chance(0.3)
      ? zeroed(scope, name, type)
      : wgsl`${keyword} ${name} = ${expression({ ...scope, phase }, type)};`;
  scope.variables.push({
    text: name,
    type,
    phase,
    ...(keyword === 'let' && { keyword }),
    ...(keyword === 'var' && { keyword, space: 'function', writable: true }),
  });
  return { ...node, declares: [name] };
}

/**
 * Declares a name of an outer block again, alike, so that the kernel is valid with or without this statement.
 * @param {Scope} scope
 * @returns {Node | undefined}
 */
export function shadow(scope) {
  const variable = scope.dice.pick(scope.variables.filter(({ keyword }) => keyword));
  if (!variable?.keyword) return undefined;
  const node = wgsl`${variable.keyword} ${variable.text} = ${expression(scope, variable.type)};`;
  return { ...node, shadows: true };
}

/**
 * @param {Scope} scope gets the name
 * @returns {Node | undefined}
 */
export function declarePointer(scope) {
  const variable = scope.dice.pick(scope.variables.filter(({ space }) => space));
  const type = variable && partType(scope, variable);
  if (!type || !isAddressable(variable.type, type)) return undefined;
  const pointer = scope.dice.name('pointer');
  const node = wgsl`let ${pointer} = &${access(scope, variable, type)};`;
  const { space, writable } = variable;
  scope.variables.push({ text: `(*${pointer})`, pointer, type, phase: RUNTIME, space, writable });
  return { ...node, declares: [pointer] };
}

/**
 * @param {Scope} scope
 * @param {Variable} variable
 */
export function assign(scope, variable) {
  const { dice } = scope;
  let type = partType(scope, variable);
  let target = access(scope, variable, type);
  const isSwizzled = type.kind === 'vector' && dice.chance(0.2);
  if (isSwizzled) {
    const letters = dice.shuffled([...'xyzw'.slice(0, widthOf(type))]).slice(0, dice.between(2, 4));
    target = wgsl`${target}.${letters.join('')}`;
    type = vector(componentOf(type), letters.length);
    if (dice.chance(0.3)) {
      target = wgsl`${target}[${index(scope, type)}]`;
      type = componentOf(type);
    }
  }
  const isInMemory = variable.space === 'storage' || variable.space === 'workgroup';
  if (isInMemory && dice.chance(0.08)) return wgsl`${target} = ${type.name}();`;
  const isInteger = ['scalar', 'vector'].includes(type.kind) && [U32, I32].includes(componentOf(type));
  // Dawn refuses `v.yx[1]++`, though a component of a swizzle is a reference like any other.
  const updates = type.kind === 'scalar' && !isSwizzled ? [...UPDATES, '++', '--'] : UPDATES;
  const template = isInteger && dice.chance(0.6) ? dice.pick(updates) : ' = {T}';
  return wgsl`${target}${fill(scope, type, template) ?? ''};`;
}

/** @param {Scope} scope */
export const note = (scope) => wgsl`note(${expression(scope, U32)});`;

/**
 * Shows that control came this way, at little cost to the compiler.
 * @param {Scope} scope
 */
export const mark = ({ dice }) => wgsl`note(${dice.between(1, 99)});`;

/** @param {Scope} scope */
export const phony = (scope) => wgsl`_ = ${expression(scope, someType(scope))};`;

/** @param {Scope} scope */
export function callStatement(scope) {
  const node = call(scope, () => true);
  return node && wgsl`${node};`;
}

/** @param {Scope} scope */
export function atomic(scope) {
  const { dice } = scope;
  const at = dice.between(0, SHARED_ATOMICS - 1);
  const update = `atomic${COMMUTING_ATOMICS[at]}`;
  return dice.attempt([
    [2, () => wgsl`${update}(&totals[${at}], ${expression(scope, I32)});`],
    [2, () => wgsl`${update}(&tallies[${at}], ${expression(scope, U32)});`],
    [1, () => wgsl`note(${dice.pick([update, 'atomicExchange'])}(&owned[id], ${expression(scope, U32)}));`],
  ]);
}

/**
 * Reads what other invocations wrote. The barriers on both sides keep it apart from every write.
 * @param {Scope} scope gets the name of what was read
 * @returns {Node}
 */
export function exchange(scope) {
  const { dice } = scope;
  const name = dice.name('seen');
  /** @type {(type: Type, source: string, barrier?: string) => Node} */
  const bind = (type, source, barrier) => {
    scope.variables.push({ text: name, type, phase: RUNTIME });
    const read = `let ${name} = ${source};`;
    return { parts: [barrier ? `${barrier}();\n${read}\n${barrier}();` : read], declares: [name] };
  };
  const { type, space, neighbor, first } = dice.pick(scope.variables.filter((each) => each.neighbor)) ?? {};
  return dice.attempt([
    [3, () => (neighbor ? bind(type, neighbor, `${space}Barrier`) : undefined)],
    [2, () => (first ? bind(type, `workgroupUniformLoad(&${first})`) : undefined)],
    [1, () => bind(U32, `atomicLoad(&tallies[${dice.between(0, SHARED_ATOMICS - 1)}])`, 'workgroupBarrier')],
  ]);
}
