// Emits WebIDL's conversions from script values: one straight-line function for each named type.

import { membersOf, positionsOf, reachableFrom, valuesOf } from './model.mjs';

/** @import { Field, Type } from './model.mjs' */

/**
 * Source for a function `(value, where) => converted`.
 * @param {Type} type
 * @param {string} [scope] what comes before the name of a named type's function
 * @returns {string}
 */
function converter(type, scope = '') {
  if ('convert' in type) return `webidl.${type.convert}`;
  if ('name' in type) return `${scope}to${type.name}`;
  return `(item, where) => ${convert(type, 'item', 'where', scope)}`;
}

/**
 * Source for the conversion of `value`. `where` is source for the name that a failure gives.
 * @param {Type} type
 * @param {string} value
 * @param {string} where
 * @param {string} scope
 * @returns {string}
 */
function convert(type, value, where, scope) {
  switch (type.kind) {
    case 'optional':
      return `${value} === undefined ? undefined : ${convert(type.inner, value, where, scope)}`;
    case 'nullable':
      return `${value} === undefined || ${value} === null ? null : ${convert(type.inner, value, where, scope)}`;
    case 'sequence':
      return `webidl.sequence(${value}, ${where}, ${converter(type.inner, scope)})`;
    case 'record':
      return `webidl.record(${value}, ${where}, ${converter(type.key, scope)}, ${converter(type.inner, scope)})`;
    default:
      return `${converter(type, scope)}(${value}, ${where})`;
  }
}

/**
 * Source for the conversion of an argument or a member, with its default.
 * @param {Field} field
 * @param {string} value
 * @param {string} where
 */
export function convertField({ type, fallback }, value, where, scope = '') {
  const converted = convert(type, value, `'${where}'`, scope);
  // Dictionaries and shapes read `undefined` as their default, an empty dictionary.
  if (fallback === undefined || type.kind === 'dictionary') return converted;
  const constant = { sequence: 'webidl.NO_ITEMS', record: 'webidl.NO_ENTRIES' }[String(type.kind)];
  const otherwise =
    type.kind === 'shape' ? convert(type, 'undefined', `'${where}'`, scope) : (constant ?? fallback);
  return `${value} === undefined ? ${otherwise} : ${converted}`;
}

/** @param {string} name @param {string} expected what a value that is no object should have been */
function dictionaryBody(name, expected = `an object, a ${name}`) {
  const members = membersOf(name);
  const lines = [];
  for (const member of members) {
    const given = `${member.name}Given`;
    lines.push(`const ${given} = members.${member.name};`);
    if (member.required) {
      const others = members.flatMap((other) => (other === member ? [] : other.name)).join(' ');
      const missing = `webidl.missing(members, '${name}', '${member.name}', '${others}')`;
      lines.push(`if (${given} === undefined) throw ${missing};`);
    }
    lines.push(`const ${member.name} = ${convertField(member, given, member.name)};`);
  }
  lines.push(`return { ${members.map((m) => m.name).join(', ')} };`);
  return [
    `const members = webidl.dictionary(value, where, '${expected}');`,
    'try {',
    ...lines.map((line) => `  ${line}`),
    '} catch (error) {',
    '  throw webidl.inside(where, error);',
    '}',
  ];
}

/** @param {string} name */
function shapeBody(name) {
  const positions = positionsOf(name);
  const names = positions.map((p) => p.name).join(', ');
  const least = positions.filter((p) => p.required).length;
  const members = membersOf(name).map(({ name, fallback }) => {
    const index = positions.findIndex((p) => p.name === name);
    return `${name}: ${fallback ? `items.length > ${index} ? items[${index}] : ${fallback}` : `items[${index}]`}`;
  });
  return [
    `const items = webidl.tuple(value, where, ${converter(positions[0].type)}, ${least}, ${positions.length});`,
    `if (items) return { ${members.join(', ')} };`,
    ...dictionaryBody(name, `[${names}] or { ${names} }`),
  ];
}

/** @param {Type & { kind: 'union' }} type */
function unionBody({ members }) {
  const tries = members.filter((m) => m.kind === 'interface').map((m) => `unwrap${m.name}(value)`);
  const rest = members.find((m) => m.kind !== 'interface');
  const expected = `a ${members.map((m) => m.name).join(' or ')}`;
  const last = rest ? `to${rest.name}(value, where)` : `webidl.refuseObject(value, where, '${expected}')`;
  if (rest?.kind === 'enum') {
    const all = `${valuesOf(rest.name)
      .map((value) => `'${value}'`)
      .join(', ')} or a ${members[0].name}`;
    return [
      `return ${tries.join(' ?? ')} ?? webidl.enumerationInUnion(value, where, enums.${rest.name}, "${all}");`,
    ];
  }
  const general = `return ${[...tries, last].join(' ?? ')};`;
  if (rest?.kind !== 'dictionary') return [general];
  // An object literal, the usual dictionary, would first fail the check of every interface.
  return [`if (webidl.isLiteral(value)) return ${last};`, general];
}

/** @param {Type & { name: string }} type */
function body(type) {
  switch (type.kind) {
    case 'interface':
      return [`return unwrap${type.name}(value) ?? webidl.refuseObject(value, where, 'a ${type.name}');`];
    case 'enum':
      return [`return webidl.enumeration(value, where, enums.${type.name}, '${type.name}');`];
    case 'union':
      return unionBody(type);
    case 'shape':
      return shapeBody(type.name);
    default:
      return dictionaryBody(type.name);
  }
}

/**
 * The functions that converting these arguments takes.
 * @param {Field[]} args
 */
export function emitConversions(args) {
  return reachableFrom(args)
    .map(
      (type) => `/** @param {any} value @param {string} where @returns {idl.${type.name}} */
function to${type.name}(value, where) {
  ${body(type).join('\n  ')}
}
`,
    )
    .join('\n');
}

/**
 * lib/generated/converters.js
 * @param {Field[]} args
 */
export function emitConverters(args) {
  const types = reachableFrom(args);
  const unwrappers = types
    .filter(({ kind }) => kind === 'interface')
    .map(({ name }) => `${name}: unwrap${name}`);
  return `'use strict';
/** @import * as idl from './types.js' */
const webidl = require('../base/webidl.js');
const enums = require('./enums.js');
const { ${unwrappers.join(', ')} } = require('./faces.js').unwrap;

${emitConversions(args)}
module.exports = { ${types.map(({ name }) => `to${name}`).join(', ')} };
`;
}
