// A whole kernel. Each invocation folds what it notes into `trace`, and stores that when it ends.

import { compositeTypes } from './composites.mjs';
import { statements } from './control.mjs';
import { Dice } from './dice.mjs';
import { expression } from './expressions.mjs';
import { Globals } from './globals.mjs';
import { inner, pointerType } from './scope.mjs';
import { declare, observe, partType, someType } from './statements.mjs';
import { list, RUNTIME, textOf, wgsl, withoutUnused } from './tree.mjs';

/** @import { Scope, Variable } from './scope.mjs' */
/** @import { Declaration, Kernel, Node } from './tree.mjs' */

/** In characters. A run's time goes to the driver's compiler, in proportion to this. */
const LONGEST = { usually: 1600, rarely: 5000 };

/** A kernel with much of everything would be slow to compile, so each has much of one thing. */
const STYLES = [
  { emphasis: { expression: 5, control: 0.5, memory: 1 }, depth: 4, nesting: 1, types: 1 },
  { emphasis: { expression: 1, control: 4, memory: 0.7 }, depth: 1, nesting: 3, types: 1 },
  { emphasis: { expression: 0.5, control: 0.7, memory: 5 }, depth: 1, nesting: 1, types: 3 },
  { emphasis: { expression: 2, control: 2, memory: 2 }, depth: 2, nesting: 2, types: 2 },
];

/**
 * @param {Scope} scope
 * @returns {Variable}
 */
function pointerParameter(scope) {
  const { dice } = scope;
  const pointer = dice.name('pointer');
  const global = dice.chance(0.5) ? dice.pick(scope.variables.filter(({ space }) => space)) : undefined;
  const target = global
    ? { type: partType(scope, global), space: global.space, writable: global.writable }
    : { type: someType(scope), space: 'function', writable: true };
  return { text: `(*${pointer})`, pointer, phase: RUNTIME, ...target };
}

/**
 * @param {Scope} module gets the function
 * @returns {Declaration}
 */
function helper(module) {
  const { dice } = module;
  const name = dice.name('step');
  /** @type {Variable[]} */
  const values = dice.several(0, 2, () => ({
    text: dice.name('given'),
    type: someType(module),
    phase: RUNTIME,
  }));
  const pointers = dice.several(0, 1, () => pointerParameter(module));
  const parameters = dice.shuffled([...values, ...pointers]);
  const result = dice.chance(0.75) ? someType(module) : undefined;
  const isSealed = pointers.some(({ space }) => space !== 'function');
  const exit = (/** @type {Scope} */ scope) =>
    result ? wgsl`return ${expression(scope, result)};` : wgsl`return;`;
  const scope = inner(module, {
    variables: [...module.variables.filter(({ writable }) => !(isSealed && writable)), ...parameters],
    callees: module.callees.filter((callee) => callee.isSealed || !isSealed),
    budget: { calls: 1 },
    nesting: Math.min(module.nesting, 2),
    exit,
  });
  const body = list(statements(scope, dice.between(1, 3)));
  const signature = parameters.map((each) =>
    each.pointer ? `${each.pointer}: ${pointerType(each)}` : `${each.text}: ${each.type.name}`,
  );
  const end = result ? wgsl`${exit(scope)}\n` : '';
  module.callees.push({ name, parameters, result, isSealed });
  return {
    name,
    node: wgsl`fn ${name}(${signature.join(', ')})${result ? ` -> ${result.name}` : ''} {\n${body}${end}}`,
  };
}

/**
 * @param {Scope} module
 * @param {number} size of a workgroup
 * @param {Node[]} prologue
 * @returns {Declaration}
 */
function entryPoint(module, size, prologue) {
  const { dice } = module;
  const store = 'traces[id] = trace;';
  const scope = inner(module, { isUniform: true });
  const pointees = module.callees.flatMap(({ parameters }) =>
    parameters.filter(({ space }) => space === 'function'),
  );
  const locals = pointees.map(({ type }) => declare(scope, type, 'var'));
  const outsideBuffers = scope.variables.filter(({ writable, space }) => writable && space !== 'storage');
  // No barrier may follow a `return` that only some invocations take.
  const withBarriers = statements(scope, dice.between(0, 2));
  const rest = inner(scope, { isUniform: false, exit: () => wgsl`${store}\nreturn;` });
  const withReturns = statements(rest, dice.between(1, 3));
  const observed = outsideBuffers.flatMap((variable) => observe(scope, variable));
  const body = list([...prologue, ...locals, ...withBarriers, ...withReturns, ...observed]);
  const shapes = size > 1 ? [`2, ${size / 2}`, `${size / 2}, 1, 2`] : [];
  const signature = [
    `@compute @workgroup_size(${dice.pick([size, size, 'lanes', ...shapes])})`,
    'fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32)',
  ].join('\n');
  return { name: 'main', node: wgsl`${signature} {\nid = group.x * ${size} + lane;\n${body}${store}\n}` };
}

/**
 * @param {Dice} dice
 * @param {(typeof STYLES)[number]} style
 * @returns {Kernel}
 */
function anyKernel(dice, { types, ...style }) {
  const dispatch = { size: dice.pick([1, 2, 4, 4, 6, 12]), workgroups: dice.pick([1, 1, 1, 2]) };
  /** @type {Declaration[]} */
  const declarations = [];
  const composites = compositeTypes(dice, dice.between(1, types), declarations);
  /** @type {Scope} */
  const module = {
    ...style,
    dice,
    composites,
    variables: [],
    callees: [],
    budget: { calls: 3 },
    isFoldable: dice.chance(0.3),
    phase: RUNTIME,
  };
  const globals = new Globals(module, declarations, dispatch);
  globals.declareFixtures();
  globals.declareSome();
  declarations.push(...dice.several(0, 2, () => helper(module)));
  declarations.push(entryPoint(module, dispatch.size, globals.prologue));
  return { declarations: withoutUnused(declarations), workgroups: dispatch.workgroups };
}

/**
 * @param {() => number} random in [0, 1)
 * @returns {Kernel}
 */
export function generateKernel(random) {
  const longest = random() < 0.1 ? LONGEST.rarely : LONGEST.usually;
  const style = new Dice(random).pick(STYLES);
  for (;;) {
    const kernel = anyKernel(new Dice(random), style);
    if (kernel.declarations.map(({ node }) => textOf(node)).join('').length <= longest) return kernel;
  }
}
