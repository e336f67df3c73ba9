// Emits lib/generated/types.d.ts: what each IDL type is after conversion, for the implementations.

import { existsSync } from 'node:fs';
import { argumentTypes, interfaces, membersOf, snakeCase, unprefixed, valuesOf } from './model.mjs';

/** @import { Type } from './model.mjs' */

/**
 * @param {Type} type
 * @param {string} [prefix] what qualifies a generated type's name
 * @returns {string}
 */
export function typeScriptType(type, prefix = 'idl.') {
  switch (type.kind) {
    case 'scalar':
      return type.name === 'bool' ? 'boolean' : 'number';
    case 'string':
      return 'string';
    case 'opaque':
      return type.ts;
    case 'data':
      return 'ArrayBufferView | number';
    case 'sequence':
      return `ReadonlyArray<${typeScriptType(type.inner, prefix)}>`;
    case 'record':
      return `ReadonlyMap<string, ${typeScriptType(type.inner, prefix)}>`;
    case 'nullable':
      return `${typeScriptType(type.inner, prefix)} | null`;
    case 'optional':
      return `${typeScriptType(type.inner, prefix)} | undefined`;
    default:
      return prefix + type.name;
  }
}

/**
 * Implementations that are not named after their interface.
 * @type {Record<string, string>}
 */
const SHARED = {
  GPU: 'Gpu',
  GPUCommandBuffer: 'SingleUse',
  GPUComputePassEncoder: 'PassEncoder',
  GPUComputePipeline: 'Pipeline',
  GPURenderBundleEncoder: 'PassEncoder',
  GPURenderPassEncoder: 'PassEncoder',
  GPURenderPipeline: 'Pipeline',
};

/**
 * An interface is implemented by the class in the file of its name. One without methods or a file is a
 * record of its attributes.
 * @param {(typeof interfaces)[number]} definition
 */
function implementation({ name, setlike, attributes, operations }) {
  if (setlike) return 'ReadonlySet<string>';
  const className = SHARED[name] ?? unprefixed(name);
  const file = `api/${snakeCase(className).replaceAll('_', '-')}`;
  if (existsSync(new URL(`../../lib/${file}.js`, import.meta.url)))
    return `import('../${file}.js').${className}`;
  if (operations.length > 0) return 'any';
  if (attributes.some((a) => a.name === 'label')) return "import('../api/object.js').DeviceObject";
  return `{ ${attributes.map((a) => `${a.name}: unknown`).join('; ')} }`;
}

export function emitTypes() {
  const lines = interfaces.map((i) => `export type ${i.name} = ${implementation(i)};`);
  for (const type of argumentTypes) {
    if (type.kind === 'enum') {
      lines.push(`export type ${type.name} = '${valuesOf(type.name).join("' | '")}';`);
    } else if (type.kind === 'union') {
      lines.push(`export type ${type.name} = ${type.members.map((m) => m.name).join(' | ')};`);
    } else if (type.kind !== 'interface') {
      const members = membersOf(type.name).map((m) => `  ${m.name}: ${typeScriptType(m.type, '')};\n`);
      lines.push(`export interface ${type.name} {\n${members.join('')}}`);
    }
  }
  return `${lines.join('\n')}\n`;
}
