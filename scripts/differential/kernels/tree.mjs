// A kernel is WGSL text cut into a tree, with just enough beside it to shrink it and keep it valid.

/** When an expression is evaluated. */
export const CONST = 0;
export const OVERRIDE = 1;
export const RUNTIME = 2;

/**
 * @typedef {object} Node
 * @property {Part[]} parts
 * @property {string} [type] of an expression, which any other of that type may replace
 * @property {number} [phase] the earliest at which it can be evaluated, whatever its parts are
 * @property {boolean} [mustRun] it would be an error in a const- or override-expression, as a zero divisor is
 * @property {boolean} [isList] its parts are statements, and any of them may go
 * @property {boolean} [isOptional] it may go, as an `else` may
 * @property {string[]} [declares] names, and labels of what can be left by a jump
 * @property {boolean} [shadows] it declares a name again, so it has to stay in a block of its own
 * @property {string} [leaves] the label of the statement that this `break` or `continue` belongs to
 *
 * @typedef {string | Node} Part
 *
 * @typedef {object} Declaration at module scope
 * @property {string} name
 * @property {Node} node
 * @property {number} [constant] what the pipeline sets this override to
 * @property {{ binding: number, usage: 'uniform' | 'storage', words: number[] }} [buffer]
 *
 * @typedef {{ declarations: Declaration[], workgroups: number }} Kernel
 */

/**
 * A template tag.
 * @param {TemplateStringsArray} strings
 * @param {(Part | number | Part[])[]} values
 * @returns {Node}
 */
export function wgsl(strings, ...values) {
  const parts = strings.flatMap((string, at) => [string, values[at] ?? ''].flat());
  return { parts: parts.map((part) => (typeof part === 'number' ? `${part}` : part)).filter(Boolean) };
}

/**
 * @param {Node[]} statements
 * @returns {Node}
 */
export const list = (statements) => ({ parts: statements, isList: true });

/** @type {(node: Node) => Node} */
export const optional = (node) => ({ ...node, isOptional: true });

/** @param {Part[]} parts */
export const commas = (parts) => parts.flatMap((part, at) => (at > 0 ? [', ', part] : [part]));

/**
 * @param {Part} part
 * @returns {string}
 */
export function textOf(part) {
  if (typeof part === 'string') return part;
  return part.parts.map((inner) => textOf(inner) + (part.isList ? '\n' : '')).join('');
}

/**
 * A node and all that are in it, outermost first.
 * @param {Part} part
 * @returns {Node[]}
 */
export const nodesOf = (part) => (typeof part === 'string' ? [] : [part, ...part.parts.flatMap(nodesOf)]);

/** @param {Node} node */
export const phaseOf = (node) => Math.max(...nodesOf(node).map(({ phase }) => phase ?? CONST));

/** @param {Node} node */
export const wordsOf = (node) => textOf(node).match(/\w+/g) ?? [];

/**
 * The declarations that `main` uses. An automatic layout has no entry for any other buffer.
 * @param {Declaration[]} declarations each after those that it uses
 */
export function withoutUnused(declarations) {
  const used = new Set(['main']);
  for (const { name, node } of declarations.toReversed()) {
    if (used.has(name)) for (const word of wordsOf(node)) used.add(word);
  }
  return declarations.filter(({ name }) => used.has(name));
}
