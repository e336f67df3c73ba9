// Expressions of a given type.

import { templatesFor } from './operations.mjs';
import { CONST, commas, phaseOf, RUNTIME, wgsl } from './tree.mjs';
import { BOOL, componentOf, contains, F32, I32, matrix, U32, vector, widthOf } from './types.mjs';
import { literal } from './values.mjs';
import { isSafeAsZero } from './zeros.mjs';

/** @import { Callee, Scope, Variable } from './scope.mjs' */
/** @import { Node, Part } from './tree.mjs' */
/** @import { Type } from './types.mjs' */

/** @type {Record<string, Type>} */
const COMPONENTS = { u: U32, i: I32, f: F32, b: BOOL };

/** @type {(scope: Scope) => Scope} */
const deeper = (scope) => ({ ...scope, depth: scope.depth - scope.dice.between(1, 2) });

/**
 * @param {Scope} scope
 * @param {Type} type
 * @returns {Node}
 */
export function expression(scope, type) {
  const { dice, depth, phase } = scope;
  const isPlain = type.kind === 'scalar' || type.kind === 'vector';
  const nests = Number(depth > 0);
  const runs = Number(phase === RUNTIME);
  const node = dice.attempt([
    [isPlain ? 30 * nests : 0, () => fill(deeper(scope), type, dice.pick(templatesFor(type)))],
    [8, () => read(deeper(scope), type)],
    [3 * nests, () => partOfValue(deeper(scope), type)],
    [2, () => construct(deeper(scope), type)],
    [type.kind === 'vector' ? 3 * nests : 0, () => swizzle(deeper(scope), type)],
    [type.kind === 'scalar' ? 2 * runs : 0, () => input(scope, type)],
    [type.kind === 'scalar' ? 2 * runs * nests : 0, () => noted(deeper(scope), type)],
    [depth >= 0 ? 8 * runs : 0, () => call(deeper(scope), (callee) => callee.result?.name === type.name)],
    [phase > 0 ? 2 * nests : 0, () => expression({ ...scope, phase: dice.between(0, phase - 1) }, type)],
  ]);
  return { ...node, type: type.name };
}

/**
 * A scalar or a vector that WGSL takes for unknown until the shader runs.
 * @param {Scope} scope
 * @param {Type} type
 * @returns {Node}
 */
function input({ dice, isFoldable }, type) {
  const components = dice.shuffled([...'xyzw']).slice(0, widthOf(type));
  const words = isFoldable
    ? `${vector(U32, components.length).name}(${components.map(() => `same(${literal(dice, U32)})`).join(', ')})`
    : `inputs[${dice.pick(['0', '1', '2', '3', 'id % 4'])}].${components.join('')}`;
  const text = {
    u32: words,
    i32: `${type.name}(${words})`,
    f32: `${type.name}(${words} % 100)`,
    bool: `${type.name}(${words} % 2)`,
  }[componentOf(type).name];
  return { parts: [`${text}`], type: type.name, phase: RUNTIME };
}

/**
 * Leaves a trace of when it was evaluated, and whether.
 * @param {Scope} scope
 * @param {Type} type
 */
function noted(scope, type) {
  if (type === F32) return undefined;
  const node = wgsl`note(${expression(scope, U32)})`;
  return { ...(type === U32 ? node : wgsl`${type.name}(${node})`), phase: RUNTIME };
}

/**
 * Gives a template, as `operations.mjs` describes them, its operands.
 * @param {Scope} scope
 * @param {Type} type
 * @param {string} template
 * @returns {Node | undefined}
 */
export function fill(scope, type, template) {
  if (template.includes('!}') && scope.phase !== RUNTIME) return undefined;
  const { dice } = scope;
  const width = widthOf(type);
  /** @type {Record<string, Type>} */
  const named = {
    T: type,
    S: componentOf(type),
    N: vector(dice.pick([U32, I32]), width),
    V: vector(componentOf(type), dice.between(2, 4)),
    M: matrix(4, width),
    W: matrix(width, 4),
  };
  const typeOf = (/** @type {string} */ [letter, digit]) =>
    named[letter] ?? COMPONENTS[letter] ?? vector(COMPONENTS[letter.toLowerCase()], Number(digit) || width);
  const text = template
    .replace(/\$(\w)/g, (_, letter) => typeOf(letter).name)
    .replaceAll('#', () => `${dice.pick([1, 2, 3, 7, 8, 10, 32])}`);
  const parts = text.split(/\{(\w+!?)\}/).map((piece, at) => {
    if (at % 2 === 0) return piece;
    const operand = expression(scope, typeOf(piece));
    if (!piece.endsWith('!')) return operand;
    return { parts: [phaseOf(operand) === RUNTIME ? operand : input(scope, typeOf(piece))], mustRun: true };
  });
  return { parts };
}

/**
 * @param {Scope} scope
 * @param {Type} type
 * @returns {Node}
 */
export function construct(scope, type) {
  const { dice } = scope;
  if (type.kind === 'scalar') return wgsl`${literal(dice, type)}`;
  if (dice.chance(0.08) && isSafeAsZero(type)) return wgsl`${type.name}()`;
  let types = type.parts.map((part) => part.type);
  if (type.kind === 'vector' && types.length > 2 && dice.chance(0.4)) {
    types = types.toSpliced(dice.between(0, types.length - 2), 2, vector(types[0], 2));
  }
  const shallow = { ...scope, depth: types.length > 2 ? scope.depth - 1 : scope.depth };
  return wgsl`${type.name}(${commas(types.map((part) => expression(shallow, part)))})`;
}

/**
 * @param {Scope} scope
 * @param {Type} type
 */
function swizzle(scope, type) {
  const width = scope.dice.between(2, 4);
  const letters = type.parts.map(() => scope.dice.pick([...'xyzw'.slice(0, width)]));
  return wgsl`${expression(scope, vector(componentOf(type), width))}.${letters.join('')}`;
}

/**
 * An index in bounds: WGSL leaves open what any other gives.
 * @param {Scope} scope
 * @param {Type} type
 * @returns {Part}
 */
export function index(scope, { parts, length }) {
  const { dice } = scope;
  if (scope.depth < -1 || dice.chance(0.4)) return `${dice.between(0, parts.length - 1)}`;
  const shallow = { ...scope, depth: Math.min(scope.depth - 1, 1) };
  if (!length && dice.chance(0.25)) return wgsl`clamp(${expression(shallow, I32)}, 0, ${parts.length - 1})`;
  return wgsl`${expression(shallow, U32)} % ${length ?? parts.length}`;
}

/**
 * The variable, or a part of it, of a type that it contains.
 * @param {Scope} scope
 * @param {Variable} variable
 * @param {Type} wanted
 * @returns {Node}
 */
export function access(scope, variable, wanted) {
  const { dice } = scope;
  /** @type {Part[]} */
  const steps = [];
  for (let { type } = variable; type.name !== wanted.name; ) {
    const part = dice.pick(type.parts.filter((part) => contains(part.type, wanted)));
    const component = type.kind === 'vector' && dice.chance(0.6) && 'xyzw'[part.offset / 4];
    const name = part.name ?? component;
    steps.push(name ? `.${name}` : wgsl`[${index(scope, type)}]`);
    type = part.type;
  }
  const root = variable.pointer && steps.length > 0 && dice.chance(0.5) ? variable.pointer : variable.text;
  return { parts: [root, ...steps], phase: variable.phase };
}

/**
 * @param {Scope} scope
 * @param {Type} type
 */
function read(scope, type) {
  const holders = scope.variables.filter((each) => each.phase <= scope.phase && contains(each.type, type));
  return holders.length > 0 ? access(scope, scope.dice.pickLate(holders), type) : undefined;
}

/**
 * A part of a composite that has no name, such as the result of a call.
 * @param {Scope} scope
 * @param {Type} type
 */
function partOfValue(scope, type) {
  const whole = scope.dice.pick(scope.composites.filter((each) => contains(each, type)));
  if (!whole) return undefined;
  const part = access(scope, { text: '', type: whole, phase: CONST }, type);
  return wgsl`${expression({ ...scope, depth: 0 }, whole)}${part}`;
}

/**
 * Whether a part of `whole` that has this type always has an address, as a vector's component has not.
 * @param {Type} whole
 * @param {Type} type
 * @returns {boolean}
 */
export function isAddressable(whole, type) {
  if (whole.name === type.name) return true;
  const holders = whole.parts.filter((part) => contains(part.type, type));
  return (
    whole.kind !== 'vector' && holders.length > 0 && holders.every((part) => isAddressable(part.type, type))
  );
}

/**
 * @param {Scope} scope
 * @param {(callee: Callee) => boolean} suits
 * @returns {Node | undefined}
 */
export function call(scope, suits) {
  const targets = (/** @type {Variable} */ { space, writable, type }) =>
    scope.variables.filter(
      (each) => each.space === space && each.writable === writable && isAddressable(each.type, type),
    );
  const callees = scope.callees.filter(
    (callee) => suits(callee) && callee.parameters.every((each) => !each.pointer || targets(each).length > 0),
  );
  if (callees.length === 0 || scope.budget.calls <= 0) return undefined;
  scope.budget.calls--;
  const { name, parameters } = scope.dice.pick(callees);
  const args = parameters.map((parameter) =>
    parameter.pointer
      ? wgsl`&${access(scope, scope.dice.pick(targets(parameter)), parameter.type)}`
      : expression(scope, parameter.type),
  );
  return { ...wgsl`${name}(${commas(args)})`, phase: RUNTIME };
}
