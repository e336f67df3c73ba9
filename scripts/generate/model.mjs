// Reads the WebGPU IDL and commands.idl into the small model that the emitters share.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
/** @type {{ parse(text: string): any[] }} */
const { parse } = require('webidl2');

/**
 * @typedef {{ kind: 'scalar', name: string, convert: string }
 *   | { kind: 'string', convert: string }
 *   | { kind: 'enum' | 'dictionary' | 'interface', name: string }
 *   | { kind: 'shape', name: string }
 *   | { kind: 'sequence' | 'nullable' | 'optional', inner: Type }
 *   | { kind: 'record', key: Type, inner: Type }
 *   | { kind: 'union', name: string, members: (Type & { name: string })[] }
 *   | { kind: 'opaque', convert: string, ts: string }
 *   | { kind: 'data' }} Type
 * A shape is a dictionary that may also be given as a sequence, such as GPUExtent3D.
 *
 * @typedef {{ name: string, type: Type, required: boolean, fallback?: string }} Field
 * A dictionary member or an argument. `fallback` is its default, as JavaScript source.
 *
 * @typedef {{ name: string, args: Field[], promise: boolean, returnsObject: boolean }} Operation
 * @typedef {{ owner: string, name: string, method: string, args: Field[], opcode: number }} Command
 */

const external = 'enum PredefinedColorSpace { "srgb", "display-p3" };';
const webgpu = parse(readFileSync(require.resolve('@webref/idl/webgpu.idl'), 'utf8') + external);
const ours = parse(readFileSync(new URL('commands.idl', import.meta.url), 'utf8'));
const definitions = new Map(
  [...webgpu, ...ours.filter((d) => d.type === 'typedef')]
    .filter((d) => d.name && !d.partial)
    .map((d) => [d.name, d]),
);

/** @param {string} type */
const all = (type) => [...definitions.values()].filter((d) => d.type === type);

/** @type {Record<string, string>} */
const SCALARS = {
  'unsigned short': 'u16',
  'unsigned long': 'u32',
  'unsigned long long': 'u64',
  long: 'i32',
  float: 'f32',
  double: 'f64',
  boolean: 'bool',
};

/** @type {Record<string, Type>} */
const BUILT_IN = {
  DOMString: { kind: 'string', convert: 'domString' },
  USVString: { kind: 'string', convert: 'usvString' },
  AllowSharedBufferSource: {
    kind: 'opaque',
    convert: 'bufferSource',
    ts: 'ArrayBufferLike | ArrayBufferView',
  },
  Uint32Array: { kind: 'opaque', convert: 'uint32Array', ts: 'Uint32Array' },
  Data: { kind: 'data' },
};

/** @param {string} name */
export const unprefixed = (name) => name.replace(/^GPU/, '');

/** @param {string} name */
export const snakeCase = (name) =>
  name.replace(/(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z])(?=[A-Z][a-z])/g, '_').toLowerCase();

/**
 * @param {any} node a webidl2 type
 * @param {any[]} [inherited] extended attributes of the member or typedef around it
 * @param {string} [alias] the typedef's name, which a union takes
 * @returns {Type}
 */
function resolve(node, inherited = [], alias = undefined) {
  const attributes = [...inherited, ...node.extAttrs];
  if (node.nullable) {
    const bare = { idlType: node.idlType, extAttrs: [], union: node.union, generic: node.generic };
    return { kind: 'nullable', inner: resolve(bare, attributes) };
  }
  if (node.union) return resolveUnion(node.idlType, alias);
  if (node.generic === 'sequence') return { kind: 'sequence', inner: resolve(node.idlType[0]) };
  if (node.generic === 'record') {
    return { kind: 'record', key: resolve(node.idlType[0]), inner: resolve(node.idlType[1]) };
  }
  const name = node.idlType;
  if (name in SCALARS) {
    const rule = attributes.find((a) => a.name === 'EnforceRange' || a.name === 'Clamp')?.name ?? '';
    return { kind: 'scalar', name: SCALARS[name], convert: SCALARS[name] + rule };
  }
  if (name in BUILT_IN) return BUILT_IN[name];
  const definition = definitions.get(name);
  if (!definition) throw new Error(`unknown IDL type ${name}`);
  if (definition.type === 'typedef') return resolve(definition.idlType, attributes, name);
  return { kind: definition.type, name };
}

/**
 * @param {any[]} nodes
 * @param {string | undefined} alias
 * @returns {Type}
 */
function resolveUnion(nodes, alias) {
  if (nodes[1].idlType === 'undefined') return { kind: 'optional', inner: resolve(nodes[0]) };
  if (nodes[0].generic === 'sequence') return { kind: 'shape', name: nodes[1].idlType };
  // Image and video sources belong to other specifications: their users tell them apart.
  if (!definitions.has(nodes[0].idlType)) return { kind: 'opaque', convert: 'object', ts: 'object' };
  const members = nodes.map((node) => /** @type {Type & { name: string }} */ (resolve(node)));
  return { kind: 'union', name: alias ?? `GPU${members.map((m) => unprefixed(m.name)).join('Or')}`, members };
}

/**
 * @param {any} node a dictionary member or an argument
 * @returns {Field}
 */
function field(node) {
  const required = node.type === 'argument' ? !node.optional : node.required;
  const type = resolve(node.idlType, node.extAttrs);
  const given = node.default;
  if (!given) return { name: node.name, required, type: required ? type : { kind: 'optional', inner: type } };
  const literal = given.type === 'string' ? `'${given.value}'` : String(given.value);
  const fallback = { sequence: '[]', dictionary: '{}' }[String(given.type)] ?? literal;
  return { name: node.name, required, type, fallback };
}

/**
 * A dictionary's members in the order that WebIDL reads them: inherited ones first, then by name.
 * @param {string} name
 * @returns {Field[]}
 */
export function membersOf(name) {
  const { inheritance, members } = definitions.get(name);
  const own = [...members].sort((a, b) => (a.name < b.name ? -1 : 1)).map(field);
  return inheritance ? [...membersOf(inheritance), ...own] : own;
}

/**
 * A shape's members in the order that its sequence form lists them.
 * @param {string} name
 * @returns {Field[]}
 */
export const positionsOf = (name) => definitions.get(name).members.map(field);

/**
 * @param {string} name
 * @returns {string[]}
 */
export const valuesOf = (name) => definitions.get(name).values.map((/** @type {any} */ v) => v.value);

/**
 * An interface's members, with those of its partial definitions and mixins.
 * @param {string} name
 * @returns {any[]}
 */
function interfaceMembers(name) {
  const mixins = webgpu.filter((d) => d.type === 'includes' && d.target === name).map((d) => d.includes);
  return webgpu.filter((d) => d.name === name || mixins.includes(d.name)).flatMap((d) => d.members);
}

/**
 * @param {any} node
 * @returns {Operation}
 */
function operation(node) {
  return {
    name: node.name,
    args: node.arguments.map(field),
    promise: node.idlType.generic === 'Promise',
    returnsObject: definitions.get(node.idlType.idlType)?.type === 'interface',
  };
}

/** Interfaces with constructors, and their base, which lib/api/errors.js writes out. */
const HAND_WRITTEN = /Error(Event)?$/;

export const interfaces = all('interface')
  .filter(({ name }) => !HAND_WRITTEN.test(name))
  .map(({ name, inheritance }) => {
    const members = interfaceMembers(name);
    return {
      name: String(name),
      parent: /** @type {string | null} */ (inheritance),
      setlike: members.some((m) => m.type === 'setlike'),
      attributes: members
        .filter((m) => m.type === 'attribute')
        .map((m) => ({
          name: String(m.name),
          readonly: Boolean(m.readonly),
          idlType: m.idlType.idlType,
          isObject: definitions.get(m.idlType.idlType)?.type === 'interface',
        })),
      operations: members.filter((m) => m.type === 'operation').map(operation),
    };
  });

export const namespaces = all('namespace').map(({ name, members }) => ({
  name: String(name),
  constants: /** @type {any[]} */ (members).map((m) => `${m.name}: ${m.value.value}`),
}));

/** Encoder methods that do more on the JS thread than convert and append. */
const NOT_PLAIN = /^(begin\w+Pass|end|finish|setImmediates|copyBufferToBuffer)$/;

/**
 * Whether the face appends this method's command itself.
 * @param {string} owner
 * @param {string} method
 */
export const isPlainCommand = (owner, method) => owner.endsWith('Encoder') && !NOT_PLAIN.test(method);

const listed = ours
  .filter((d) => d.type === 'interface')
  .flatMap(({ name: owner, members }) =>
    /** @type {any[]} */ (members).map((m) => ({
      owner,
      ...operation(m),
      method: m.extAttrs[0]?.rhs.value.slice(1, -1) ?? `${owner}.${m.name}`,
    })),
  );

const plain = interfaces.flatMap(({ name: owner, operations }) => {
  /** @type {Field} */
  const encoder = { name: 'encoder', required: true, type: { kind: 'interface', name: owner } };
  return operations
    .filter((op) => isPlainCommand(owner, op.name) && op === operations.find((o) => o.name === op.name))
    .map((op) => ({ owner, name: op.name, method: `${owner}.${op.name}`, args: [encoder, ...op.args] }));
});

/** @type {Command[]} */
export const commands = [...listed, ...plain].map((command, opcode) => ({ ...command, opcode }));

/**
 * Every named type that these fields reach, each once.
 * @param {Field[]} fields
 * @returns {(Type & { name: string })[]}
 */
export function reachableFrom(fields) {
  const found = new Map();
  /** @param {Type} type */
  function visit(type) {
    if ('inner' in type) visit(type.inner);
    if (!('name' in type) || type.kind === 'scalar' || found.has(type.name)) return;
    found.set(type.name, type);
    if (type.kind === 'union') type.members.forEach(visit);
    if (type.kind === 'dictionary' || type.kind === 'shape')
      for (const m of membersOf(type.name)) visit(m.type);
  }
  for (const { type } of fields) visit(type);
  return [...found.values()];
}

export const argumentTypes = reachableFrom(interfaces.flatMap((i) => i.operations.flatMap((op) => op.args)));
export const batchTypes = reachableFrom(commands.flatMap((command) => command.args));
