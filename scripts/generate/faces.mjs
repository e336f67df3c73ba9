// Emits lib/generated/faces.js: the public classes. Every method checks its receiver and its argument
// count, converts its arguments, and calls the implementation.

import { convertField, emitConversions } from './converters.mjs';
import { interfaces, isPlainCommand, namespaces } from './model.mjs';

/** @import { Operation } from './model.mjs' */

/**
 * The implementation's name for the second overload of a method.
 * @type {Record<string, string>}
 */
const SECOND_OVERLOAD = { setBindGroup: 'setBindGroupFromData', copyBufferToBuffer: 'copyBufferRange' };

/**
 * The interfaces that a script calls before it has a device. Their conversions are in faces.js. Those of the others are
 * in converters.js, which like commands.js is large, and so is not loaded until an object needs it.
 */
const EARLY = ['GPU', 'GPUAdapter'];

/** @param {boolean} early */
const argumentsOf = (early) =>
  interfaces
    .filter(({ name }) => EARLY.includes(name) === early)
    .flatMap((i) => i.operations.flatMap((op) => op.args));

export const lateArguments = argumentsOf(false);

/** @param {Operation} operation */
const requiredCount = (operation) => operation.args.filter((arg) => arg.required).length;

/**
 * Source that sets `impl`. Catching V8's own error costs nothing, where a test of the receiver would.
 * @param {string} owner
 * @param {string} member
 */
const receiver = (owner, member) =>
  `let impl; try { impl = this.#impl; } catch { throw webidl.wrongReceiver(this, '${owner}.${member}'); }`;

/** @param {string[]} lines */
const indent = (lines) => lines.map((line) => `  ${line}`);

/**
 * @param {string} owner
 * @param {Operation} operation
 * @param {string[]} given the names of the method's parameters
 * @param {string} target the implementation's method
 */
function overloadBody(owner, operation, given, target) {
  const { name, args, returnsObject } = operation;
  const method = `${owner}.${name}`;
  const least = requiredCount(operation);
  const lines = [];
  const required = args.slice(0, least).map((arg) => arg.name);
  const tooFew = `webidl.tooFew('${method}', '${required.join(' ')}', arguments.length)`;
  if (least > 0) lines.push(`if (arguments.length < ${least}) throw ${tooFew};`);
  const values = args.map((arg) => `${arg.name}Value`);
  if (args.length > 0) {
    const scope = EARLY.includes(owner) ? '' : 'converters.';
    const conversions = args.map(
      (arg, i) => `${values[i]} = ${convertField(arg, given[i], arg.name, scope)};`,
    );
    lines.push(`let ${values.join(', ')};`, 'try {', ...indent(conversions));
    lines.push('} catch (error) {', `  throw webidl.inMethod('${method}', error);`, '}');
  }
  if (target === name && isPlainCommand(owner, name)) {
    const command = `commands.${owner}.${name}(${['impl.wire', 'impl', ...values].join(', ')})`;
    return [...lines, `if (impl.isOpen('${name}')) ${command};`];
  }
  return [...lines, `return impl.${target}(${values.join(', ')})${returnsObject ? '.face' : ''};`];
}

/**
 * @param {string} owner
 * @param {Operation[]} overloads one, or two that differ in their number of arguments
 */
function method(owner, [first, second]) {
  const given = (second ?? first).args.map((arg) => arg.name);
  // Defaults keep `length` at the number of required arguments.
  const parameters = given.map((name, i) => (i < requiredCount(first) ? name : `${name} = undefined`));
  let body = overloadBody(owner, first, given, first.name);
  if (second) {
    const other = overloadBody(owner, second, given, SECOND_OVERLOAD[first.name]);
    body = [`if (arguments.length > ${first.args.length}) {`, ...indent(other), '}', ...body];
  }
  body = [receiver(owner, first.name), ...body];
  if (first.promise)
    body = ['try {', ...indent(body), '} catch (error) {', '  return Promise.reject(error);', '}'];
  const doc = given.map((name, i) => `@param {any} ${i < requiredCount(first) ? name : `[${name}]`}`);
  return [
    ...(doc.length ? [`/** ${doc.join(' ')} */`] : []),
    `${first.name}(${parameters.join(', ')}) {`,
    ...indent(body),
    '}',
  ];
}

/** @param {string} owner @param {(typeof interfaces)[number]['attributes'][number]} attribute */
function accessors(owner, { name, readonly, idlType, isObject }) {
  const lines = [`get ${name}() { ${receiver(owner, name)} return impl.${name}; }`];
  if (readonly || isObject) return lines;
  const value = idlType === 'USVString' ? `webidl.usvString(value, '${owner}.${name}')` : 'value';
  return [...lines, `set ${name}(value) { ${receiver(owner, name)} impl.${name} = ${value}; }`];
}

/** @param {string} owner */
const setMembers = (owner) => [
  `get size() { ${receiver(owner, 'size')} return impl.size; }`,
  '/** @param {any} value */',
  `has(value) { ${receiver(owner, 'has')} return impl.has(webidl.domString(value, '${owner}.has: value')); }`,
  ...['entries', 'keys', 'values'].map(
    (name) => `${name}() { ${receiver(owner, name)} return impl.${name}(); }`,
  ),
  '/** @param {Function} callback @param {unknown} [thisArg] */',
  'forEach(callback, thisArg = undefined) {',
  `  ${receiver(owner, 'forEach')}`,
  `  if (typeof callback !== 'function') webidl.refuse(callback, '${owner}.forEach: callback', 'a function');`,
  '  for (const value of impl) callback.call(thisArg, value, value, this);',
  '}',
];

/** @param {(typeof interfaces)[number]} definition */
function face({ name, parent, setlike, attributes, operations }) {
  const overloads = [...new Set(operations.map((op) => op.name))].map((n) =>
    operations.filter((op) => op.name === n),
  );
  const methods = overloads.flatMap((group) => method(name, group));
  const lateModules = ['commands', 'converters'].filter((module) =>
    methods.some((line) => line.includes(`${module}.`)),
  );
  const body = [
    `/** @type {idl.${name}} */`,
    '#impl;',
    '/** @param {symbol} [key] @param {any} [impl] */',
    'constructor(key = undefined, impl = undefined) {',
    `  if (key !== webidl.INTERNAL) throw webidl.illegalConstructor('${name}');`,
    ...(parent ? ['  super();'] : []),
    '  this.#impl = impl;',
    ...lateModules.map((module) => `  ${module} ??= require('./${module}.js');`),
    '}',
    'static {',
    `  unwrap${name} = (value) => typeof value === 'object' && value !== null && #impl in value ? value.#impl : undefined;`,
    '}',
    ...(setlike ? setMembers(name) : []),
    ...attributes.flatMap((attribute) => accessors(name, attribute)),
    ...methods,
  ];
  return `/** @type {(value: unknown) => idl.${name} | undefined} */
let unwrap${name};
class ${name}${parent ? ` extends ${parent}` : ''} {
${indent(body).join('\n')}
}
webidl.defineInterface(${name}, '${name}');
`;
}

export function emitFaces() {
  const names = interfaces.map((i) => i.name);
  return `'use strict';
/** @import * as idl from './types.js' */
const webidl = require('../base/webidl.js');
const enums = require('./enums.js');

/** @type {typeof import('./commands.js')} */
let commands;
/** @type {typeof import('./converters.js')} */
let converters;

${interfaces.map(face).join('\n')}
${emitConversions(argumentsOf(true))}
exports.faces = { ${names.join(', ')} };
/** @type {(name: keyof typeof exports.faces, impl: unknown) => any} */
exports.newFace = (name, impl) => new exports.faces[name](webidl.INTERNAL, impl);
exports.unwrap = { ${names.map((name) => `${name}: unwrap${name}`).join(', ')} };
exports.namespaces = {
${namespaces.map(({ name, constants }) => `  ${name}: webidl.namespace('${name}', { ${constants.join(', ')} }),`).join('\n')}
};
`;
}
