// Emits the JS end of the batch format: lib/generated/commands.js and enums.js.
//
// A writer takes the index of the next free word and gives the one after its value. `Batch` keeps enough
// slack for any run of fixed-size fields, so only strings, data and sequence items ask for room.

import { argumentTypes, batchTypes, commands, membersOf, valuesOf } from './model.mjs';
import { typeScriptType } from './types.mjs';

/** @import { Command, Type } from './model.mjs' */

/**
 * Statements that write `value` at `at` and advance it.
 * @param {Type} type
 * @param {string} value
 * @returns {string}
 */
function write(type, value) {
  switch (type.kind) {
    case 'scalar':
      if (type.name === 'u64')
        return `wire.words[at++] = ${value}; wire.words[at++] = ${value} / 0x100000000;`;
      if (type.name === 'f32') return `wire.floats[at++] = ${value};`;
      if (type.name === 'f64') return `at = wire.double(at, ${value});`;
      return `wire.words[at++] = ${type.name === 'bool' ? `${value} ? 1 : 0` : value};`;
    case 'string':
      return `at = wire.${/label$/i.test(value) ? 'label' : 'string'}(at, ${value});`;
    case 'data':
      return `at = wire.data(at, ${value});`;
    case 'enum':
      return `wire.words[at++] = enums.${type.name}[${value}];`;
    case 'interface':
      return `wire.words[at++] = ${value}.wire === wire ? ${value}.id : wire.foreign(${value});`;
    case 'nullable':
    case 'optional': {
      const absent = type.kind === 'nullable' ? 'null' : 'undefined';
      return `if (${value} === ${absent}) wire.words[at++] = 0; else { wire.words[at++] = 1; ${write(type.inner, value)} }`;
    }
    case 'sequence':
      return `wire.words[at++] = ${value}.length; for (let i = 0; i < ${value}.length; i++) { const item = ${value}[i]; wire.room(at); ${write(type.inner, 'item')} }`;
    case 'record':
      return `wire.words[at++] = ${value}.size; for (const [key, item] of ${value}) { ${write(type.key, 'key')} ${write(type.inner, 'item')} }`;
    case 'opaque':
      throw new Error(`${value} cannot go into a batch`);
    default:
      return `at = write${type.name}(wire, at, ${value});`;
  }
}

/** @param {Type & { kind: 'union' }} type */
function unionBody({ members }) {
  const cases = members.map((member, tag) => {
    const label = member.kind === 'interface' ? `case '${member.name}'` : 'default';
    return `  ${label}: wire.words[at++] = ${tag}; ${write(member, member.kind === 'enum' ? `/** @type {idl.${member.name}} */ (member)` : 'member')} break;`;
  });
  return ['const member = /** @type {any} */ (value);', 'switch (member.interfaceName) {', ...cases, '}'];
}

/** @param {Type & { name: string }} type */
function typeWriter(type) {
  const body =
    type.kind === 'union'
      ? unionBody(type)
      : membersOf(type.name).map((m) => write(m.type, `value.${m.name}`));
  return `/** @param {Wire} wire @param {number} at @param {idl.${type.name}} value */
function write${type.name}(wire, at, value) {
  ${[...body, 'return at;'].join('\n  ')}
}
`;
}

/** @param {Command} command */
function commandWriter({ name, args, opcode }) {
  const objectType = (/** @type {Type} */ type) =>
    type.kind === 'interface' ? 'DeviceObject' : typeScriptType(type);
  const doc = args.map((arg) => ` @param {${objectType(arg.type)}} ${arg.name}`).join('');
  // `length` moves last, so a command that throws halfway is not sent.
  const body = [
    'let at = wire.begin();',
    `wire.words[at++] = ${opcode};`,
    ...args.map((a) => write(a.type, a.name)),
  ];
  return `  /** @param {Wire} wire${doc} */
  ${name}(${['wire', ...args.map((arg) => arg.name)].join(', ')}) {
    ${[...body, 'wire.length = at;'].join('\n    ')}
  },`;
}

export function emitWriters() {
  const owners = [...new Set(commands.map((command) => command.owner))];
  const groups = owners.map(
    (owner) =>
      `exports.${owner} = {\n${commands
        .filter((c) => c.owner === owner)
        .map(commandWriter)
        .join('\n')}\n};\n`,
  );
  return `'use strict';
/** @import * as idl from './types.js' */
/** @import { DeviceObject } from '../api/object.js' */
/** @import { Wire } from '../wire/wire.js' */
const enums = require('./enums.js');

${batchTypes
  .filter((type) => type.kind !== 'enum' && type.kind !== 'interface')
  .map(typeWriter)
  .join('\n')}
${groups.join('\n')}`;
}

export function emitEnums() {
  const tables = argumentTypes
    .filter((type) => type.kind === 'enum')
    .map(({ name }) => {
      const entries = valuesOf(name).map((value, code) => `'${value}': ${code}`);
      return `/** @type {Record<idl.${name}, number>} */\nexports.${name} = table({ ${entries.join(', ')} });`;
    });
  return `'use strict';
/** @import * as idl from './types.js' */

/** @template T @param {T} codes @returns {T} */
const table = (codes) => Object.setPrototypeOf(codes, null);

${tables.join('\n')}
`;
}
