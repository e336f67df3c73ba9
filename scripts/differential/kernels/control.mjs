// Blocks, branches and loops. Every loop has a counter that only its own fixed text writes.

import { expression } from './expressions.mjs';
import { inner } from './scope.mjs';
import * as simple from './statements.mjs';
import { list, RUNTIME, wgsl } from './tree.mjs';
import { BOOL, I32, U32 } from './types.mjs';

/** @import { Scope } from './scope.mjs' */
/** @import { Node, Part } from './tree.mjs' */

/**
 * Statements, and then notes of what they declared.
 * @param {Scope} scope gets their names
 * @param {number} count
 */
export function statements(scope, count) {
  const known = scope.variables.length;
  const made = Array.from({ length: count }, () => statement(scope));
  const declared = scope.variables.slice(known).filter(({ pointer }) => !pointer);
  return [...made, ...declared.flatMap((variable) => simple.observe(scope, variable))];
}

/**
 * @param {Scope} scope
 * @returns {Node}
 */
function statement(scope) {
  const { expression, control, memory } = scope.emphasis;
  const compound = scope.nesting > 0 ? control : 0;
  return scope.dice.attempt([
    [expression + 1, () => simple.note(scope)],
    [expression + memory, () => simple.declare(scope, simple.someType(scope))],
    [expression + 3 * memory, () => simple.assign(scope)],
    [memory / 2, () => simple.declarePointer(scope)],
    [2, () => simple.callStatement(scope)],
    [0.4, () => simple.atomic(scope)],
    [scope.isUniform ? 1 : 0, () => simple.exchange(scope)],
    [control, () => conditionalJump(scope)],
    [compound, () => branch(scope)],
    [compound * 0.7, () => selection(scope)],
    [compound * 1.3, () => loop(scope)],
    [compound * 0.1, () => wgsl`{\n${block(scope)}}`],
  ]);
}

/**
 * @param {Scope} scope
 * @param {Partial<Scope>} [changes]
 */
function block(scope, changes) {
  const { dice } = scope;
  const body = inner(scope, { nesting: scope.nesting - 1, isUniform: false, ...changes });
  // Returning from some invocations would make the control flow after this block non-uniform.
  if (scope.isUniform) body.exit = undefined;
  const made = [
    dice.chance(0.15) ? simple.shadow(body) : undefined,
    ...statements(body, dice.pick([0, 1, 1, 1, 2, 2, 3])),
    dice.chance(0.2) ? jump(body) : undefined,
  ];
  return list(made.filter((node) => node !== undefined));
}

/** @param {Scope} scope */
function condition(scope) {
  const shallow = { ...scope, depth: Math.min(scope.depth, 2) };
  if (scope.dice.chance(0.5)) return expression(shallow, BOOL);
  const diverging = wgsl`((${expression({ ...scope, depth: 0 }, U32)} + id) % ${scope.dice.between(2, 4)} == 0)`;
  return { ...diverging, type: BOOL.name, phase: RUNTIME };
}

/**
 * @param {Scope} scope
 * @returns {Node | undefined}
 */
function jump(scope) {
  const { breakable, continuable, exit } = scope;
  if (scope.isUniform || !(breakable || continuable || exit)) return undefined;
  /** @type {[number, () => Node | undefined][]} */
  const jumps = [
    [breakable ? 2 : 0, () => ({ ...wgsl`break;`, leaves: breakable })],
    [continuable ? 3 : 0, () => ({ ...wgsl`continue;`, leaves: continuable })],
    [1, () => exit?.(scope)],
  ];
  return scope.dice.attempt(jumps);
}

/** @param {Scope} scope */
function conditionalJump(scope) {
  const node = jump(scope);
  return node && wgsl`if ${condition(scope)} {\n${list([node])}}`;
}

/** @param {Scope} scope */
function branch(scope) {
  const { dice } = scope;
  // A long chain is lowered in another way.
  const isLong = dice.chance(0.04);
  const arm = () => block(scope, isLong ? { nesting: 0, depth: 0 } : {});
  const others = isLong ? dice.between(8, 12) : dice.pick([0, 0, 0, 1, 2]);
  const chain = dice.several(others, others, () => wgsl` else if ${condition(scope)} {\n${arm()}}`);
  return wgsl`if ${condition(scope)} {\n${arm()}}${chain}${dice.chance(0.5) ? wgsl` else {\n${arm()}}` : ''}`;
}

/**
 * @param {Scope} scope
 * @returns {Node}
 */
function selection(scope) {
  const { dice } = scope;
  const label = dice.name('switch');
  const type = dice.pick([U32, I32]);
  const edges = type === U32 ? [0x80000000, 0xffffffff] : [-1, -2, -0x80000000];
  const values = dice.shuffled([0, 1, 2, 3, ...edges]).slice(0, dice.between(0, 5));
  const selectors = dice.shuffled([...values, 'default']);
  /** @type {Node[]} */
  const clauses = [];
  while (selectors.length > 0) {
    const group = selectors.splice(0, dice.pick([1, 1, 2, 3]));
    const clause = wgsl`case ${group.join(', ')} {\n${block(scope, { breakable: label })}}\n`;
    clauses.push(clause);
  }
  const value = expression({ ...scope, depth: 1 }, type);
  const selector = dice.chance(0.7) ? wgsl`(${value} + ${type.name}(id)) % 4` : value;
  return { ...wgsl`switch ${selector} {\n${clauses}}`, declares: [label] };
}

/**
 * @param {Scope} scope
 * @returns {Node}
 */
function loop(scope) {
  const { dice } = scope;
  const [label, counter] = [dice.name('loop'), dice.name('count')];
  const isUniform = scope.isUniform && dice.chance(0.3);
  const limit = dice.pick([`${dice.between(1, 4)}`, 'inputs[0].x % 3 + 1', isUniform ? '2' : 'id % 4']);
  const counting = inner(scope);
  counting.variables.push({ text: counter, type: U32, phase: RUNTIME });
  const jumps = isUniform ? { isUniform } : { breakable: label, continuable: label };
  const body = () => block(counting, jumps);
  const also = (/** @type {string} */ operator) =>
    !isUniform && dice.chance(0.3) ? wgsl` ${operator} ${condition(counting)}` : '';
  const start = `var ${counter} = 0u;`;
  const goesOn = () => wgsl`${counter} < ${limit}${also('&&')}`;
  const ends = () => wgsl`${counter} >= ${limit}${also('||')}`;

  /** @param {boolean} endsLast */
  function withContinuing(endsLast) {
    const straight = { breakable: undefined, continuable: undefined, exit: undefined };
    const check = endsLast ? '' : wgsl`if ${ends()} { break; }\n`;
    // `continuing` may use what the body declares before any `continue`, and so the rest is a block of its own.
    const early = list(dice.several(0, 1, () => simple.declare(counting, simple.someType(scope))));
    const breakIf = endsLast ? wgsl`break if ${ends()};\n` : '';
    const continuing = wgsl`continuing {\n${counter}++;\n${block(counting, { ...straight, isUniform })}${breakIf}}`;
    return wgsl`${start}\nloop {\n${check}${early}{\n${body()}}\n${continuing}\n}`;
  }

  const node = dice.attempt([
    [3, () => wgsl`for (${start} ${goesOn()}; ${counter}++) {\n${body()}}`],
    [1, () => wgsl`${start}\nwhile ${goesOn()} {\n${counter}++;\n${body()}}`],
    [1, () => wgsl`${start}\nloop {\nif ${ends()} { break; }\n${counter}++;\n${body()}}`],
    [1, () => withContinuing(false)],
    [2, () => withContinuing(true)],
  ]);
  return { ...node, declares: [label, counter] };
}
