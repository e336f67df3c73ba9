// Smaller kernels that are still valid, still end and are still free of races. What makes them so, such as a loop's
// counter or the bound on an index, is plain text in its node, and so stays or goes with the whole node.

import { nodesOf, phaseOf, RUNTIME, textOf, withoutUnused, wordsOf } from './tree.mjs';

/** @import { Kernel, Node, Part } from './tree.mjs' */

/**
 * @param {Node} statements
 * @returns {Generator<Node>}
 */
function* withFewerStatements(statements) {
  const { parts } = statements;
  for (let run = parts.length; run > 0; run >>= 1) {
    for (let end = parts.length; end >= run; end -= run) {
      yield { ...statements, parts: parts.toSpliced(end - run, run) };
    }
  }
}

/**
 * A compound statement gives way to one of its bodies.
 * @param {Node} statements
 * @returns {Generator<Node>}
 */
function* withFlatterStatements(statements) {
  for (const [at, statement] of statements.parts.entries()) {
    for (const body of nodesOf(statement).filter(({ isList }) => isList)) {
      const needsBlock = body.parts.some((inner) => typeof inner !== 'string' && inner.shadows);
      const parts = needsBlock ? [{ parts: ['{\n', body, '}'] }] : body.parts;
      yield { ...statements, parts: statements.parts.toSpliced(at, 1, ...parts) };
    }
  }
}

/**
 * @param {Node} expression
 * @returns {Generator<Node>}
 */
function* simplerExpressions(expression) {
  const { type = '' } = expression;
  yield { type, parts: [`${type}()`] };
  yield* nodesOf(expression).filter((inner) => inner.type === type);
  if (!/^(vec\d<\w+>|[iuf]32|bool)$/.test(type)) return;
  const scalar = type.replace(/vec\d<(\w+)>/, '$1');
  const filled = (/** @type {string} */ value) =>
    scalar === type ? `${type}(${value})` : `${type}(${scalar}(${value}))`;
  yield { type, parts: [filled('1')] };
  if (phaseOf(expression) === RUNTIME) yield { type, parts: [filled('id')], phase: RUNTIME };
}

/**
 * The ways to shrink a node, those that tend to take the most away first.
 * @type {((node: Node) => Iterable<Node>)[]}
 */
const STEPS = [
  (node) => (node.isList ? withFewerStatements(node) : []),
  (node) => (node.isList ? withFlatterStatements(node) : []),
  (node) => (node.isOptional ? [{ parts: [] }] : []),
  (node) => (node.type ? simplerExpressions(node) : []),
];

/**
 * Every tree that has one node of `part` replaced.
 * @param {Part} part
 * @param {(node: Node) => Iterable<Node>} step
 * @returns {Generator<Node>}
 */
function* variants(part, step) {
  if (typeof part === 'string') return;
  const { length } = textOf(part);
  for (const smaller of step(part)) if (textOf(smaller).length < length) yield smaller;
  for (const [at, inner] of part.parts.entries()) {
    for (const smaller of variants(inner, step)) yield { ...part, parts: part.parts.with(at, smaller) };
  }
}

/** @param {Node} node */
const namesIn = (node) => nodesOf(node).flatMap(({ declares }) => declares ?? []);

/**
 * @param {Node} smaller
 * @param {Node} original
 */
function isValid(smaller, original) {
  const nodes = nodesOf(smaller);
  const kept = new Set(namesIn(smaller));
  const used = new Set([...wordsOf(smaller), ...nodes.map(({ leaves }) => leaves)]);
  return (
    namesIn(original).every((name) => kept.has(name) || !used.has(name)) &&
    nodes.every((node) => !node.mustRun || phaseOf(node) === RUNTIME)
  );
}

/**
 * @param {Kernel} kernel
 * @returns {Generator<Kernel>}
 */
export function* smallerKernels(kernel) {
  const { declarations } = kernel;
  if (kernel.workgroups > 1) yield { ...kernel, workgroups: 1 };
  for (const step of STEPS) {
    for (const [at, declaration] of [...declarations.entries()].reverse()) {
      for (const node of variants(declaration.node, step)) {
        if (!isValid(node, declaration.node)) continue;
        yield { ...kernel, declarations: withoutUnused(declarations.with(at, { ...declaration, node })) };
      }
    }
  }
}
