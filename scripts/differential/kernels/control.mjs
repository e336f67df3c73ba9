// Blocks, branches and loops. Every loop has a counter that only its own fixed text writes.

import { expression } from './expressions.mjs';
import { inner } from './scope.mjs';
import * as simple from './statements.mjs';
import { list, optional, RUNTIME, wgsl } from './tree.mjs';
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
  /** @type {Node[]} */
  const made = [];
  for (let left = count; left > 0; left--) {
    const last = scope.variables.at(-1);
    made.push(statement(scope));
    // A variable that is never written would be no more than a `let`.
    const added = scope.variables.at(-1);
    if (added && added !== last && added.writable && scope.dice.chance(0.6))
      made.push(simple.assign(scope, added));
  }
  const declared = scope.variables.slice(known).filter(({ pointer }) => !pointer);
  return [...made, ...declared.flatMap((variable) => simple.observe(scope, variable))];
}

/**
 * @param {Scope} scope
 * @returns {Node}
 */
function statement(scope) {
  const { expression, control, memory } = scope.emphasis;
  const target = scope.dice.pickLate(scope.variables.filter(({ writable }) => writable));
  const compound = scope.nesting > 0 ? control : 0;
  return scope.dice.attempt([
    [expression, () => simple.note(scope)],
    [expression + memory + control / 4, () => simple.declare(scope, simple.someType(scope))],
    [expression + 3 * memory, () => target && simple.assign(scope, target)],
    [memory / 2, () => simple.declarePointer(scope)],
    [4, () => simple.callStatement(scope)],
    [0.3, () => simple.phony(scope)],
    [0.4, () => simple.atomic(scope)],
    [scope.isUniform ? 2 : 0, () => simple.exchange(scope)],
    [scope.breakable ? control : control / 3, () => conditionalJump(scope)],
    [compound, () => branch(scope)],
    [compound * 0.7, () => selection(scope)],
    [compound * 1.3, () => loop(scope)],
    [compound * 0.06, () => longRun(scope)],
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
    ...statements(body, dice.pick([0, 0, 1, 1, 1, 2, 2])),
    dice.chance(0.7) ? simple.mark(body) : undefined,
    dice.chance(changes?.continuable ? 0.06 : 0.2) ? jump(body) : undefined,
    dice.chance(0.05) ? simple.mark(body) : undefined,
  ];
  return list(made.filter((node) => node !== undefined));
}

/** @param {Scope} scope */
function condition(scope) {
  const shallow = { ...scope, depth: Math.min(scope.depth, 2) };
  if (scope.dice.chance(0.35)) return expression(shallow, BOOL);
  const varying = scope.dice.chance(0.5) ? 'trace' : expression({ ...scope, depth: -1 }, U32);
  const diverging = wgsl`((${varying} + id) % ${scope.dice.between(2, 4)} == 0)`;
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
  const first = wgsl`if ${condition(scope)} {\n${block(scope)}}`;
  const link = () => optional(wgsl` else if ${condition(scope)} {\n${block(scope)}}`);
  const links = dice.chance(0.3) ? dice.several(1, 2, link) : [];
  const last = dice.chance(0.5) ? optional(wgsl` else {\n${block(scope)}}`) : '';
  return wgsl`${first}${links}${last}`;
}

/**
 * More links of a chain, or more jumps in a row, than the 16 from which we lower them in another way.
 * @param {Scope} scope
 * @returns {Node}
 */
function longRun(scope) {
  const { dice } = scope;
  const name = dice.name('choice');
  const arm = { ...scope, depth: 0 };
  const isChain = dice.chance(0.5);
  const links = dice.several(18, 20, (at) => {
    const leaving = !isChain || dice.chance(0.2) ? (scope.exit?.(arm) ?? jump(arm)) : undefined;
    const body = list([wgsl`note(${at});`, ...(leaving ? [leaving] : [])]);
    return optional(wgsl`${isChain ? ' else ' : '\n'}if ${name} == ${at} {\n${body}}`);
  });
  const choice = wgsl`let ${name} = (${expression(arm, U32)} % 24 + id) % 24;`;
  return wgsl`${choice}\nif ${name} == 23 {\n${block(scope, { nesting: 0 })}}${links}`;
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
    clauses.push(group.includes('default') ? clause : optional(clause));
  }
  const value = expression({ ...scope, depth: 1 }, type);
  const selector = dice.chance(0.7) ? wgsl`(${value} + ${type.name}(id)) % 4` : value;
  return { ...wgsl`switch ${selector} {\n${clauses}}`, declares: [label] };
}

/**
 * Counts a few steps up or down, near where the counter wraps around.
 * @param {Scope} scope
 * @param {string} counter
 */
function edgeHeader({ dice }, counter) {
  const type = dice.pick(['u32', 'i32']);
  const step = dice.pick([1, 2, 3, -1, -2]);
  const start = dice.pick([0, 2 ** 31]) + dice.between(-4, 4);
  const end = start + step * dice.between(1, 3);
  const spell = (/** @type {number} */ value) => `${type}(${type === 'u32' ? value >>> 0 : value | 0})`;
  const test = dice.pick(['!=', step > 0 ? '<' : '>']);
  const update = `${counter} ${step > 0 ? '+' : '-'}= ${Math.abs(step)}`;
  return `var ${counter} = ${spell(start)}; ${counter} ${test} ${spell(end)}; ${update}`;
}

/**
 * @param {Scope} scope
 * @returns {Node}
 */
function loop(scope) {
  const { dice } = scope;
  const [label, counter] = [dice.name('loop'), dice.name('count')];
  const isUniform = scope.isUniform && dice.chance(0.3);
  const limit = dice.pick([`${dice.between(2, 4)}`, 'inputs[0].x % 3 + 2', isUniform ? '1' : '(id + 3) % 4']);
  const counting = inner(scope, { isInLoop: true });
  counting.variables.push({ text: counter, type: U32, phase: RUNTIME });
  const jumps = isUniform ? { isUniform } : { breakable: label, continuable: label };
  const body = () => block(counting, jumps);
  const also = (/** @type {string} */ operator) =>
    !isUniform && dice.chance(0.2) ? optional(wgsl` ${operator} ${condition(counting)}`) : '';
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
    [
      isUniform ? 0 : 2,
      () => wgsl`for (${edgeHeader(scope, counter)}) {\n${block(scope, { ...jumps, isInLoop: true })}}`,
    ],
    [1, () => withContinuing(false)],
    [2, () => withContinuing(true)],
  ]);
  return { ...node, declares: [label, counter] };
}
