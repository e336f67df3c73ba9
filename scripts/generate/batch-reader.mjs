// Emits the Rust end of the batch format: src/generated/idl.rs, commands.rs and limits.rs.

import { batchTypes, commands, interfaces, membersOf, snakeCase, unprefixed, valuesOf } from './model.mjs';

/** @import { Command, Type } from './model.mjs' */

/** IDL enums that wgpu has no twin of. The others decode straight to wgpu's enum of the same name. */
const OWN_ENUMS = /AutoLayoutMode|BufferBindingType|CullMode|ErrorFilter|LoadOp|TextureSampleType/;

/** The interface mixins that are traits in src/api/. */
const MIXINS = [
  'GPUBindingCommandsMixin',
  'GPUDebugCommandsMixin',
  'GPUPipelineBase',
  'GPURenderCommandsMixin',
];

/** The prefixes of dictionaries that differ only in name, and so are one struct. */
const TWINS = /^(Compute|Render)(?=PassTimestampWrites$)/;

/** @param {string} value an IDL enum value, such as `rgba8unorm-srgb` */
function variant(value) {
  const astc = /^astc-(\w+)-(.+)/.exec(value);
  if (astc)
    return `Astc { block: wgt::AstcBlock::B${astc[1]}, channel: wgt::AstcChannel::${pascal(astc[2])} }`;
  return pascal(value.replace(/^(\d)d/, 'd$1').replace(/(?<=\d)(?=[us]norm|[us]int|u?float|plus|a1)/g, '-'));
}

/** @param {string} words */
const pascal = (words) =>
  words.replace(/(?<=\d)-(?=\d)/g, '_').replace(/(?:^|-)(\w)/g, (_, c) => c.toUpperCase());

/** @param {string} name */
const fieldName = (name) => (name === 'type' ? 'ty' : snakeCase(name));

/** @param {string} name */
const classPath = (name) => `crate::api::${snakeCase(unprefixed(name))}::${name}`;

/**
 * @param {Type} type
 * @returns {string}
 */
function rustType(type) {
  switch (type.kind) {
    case 'scalar':
      return type.name;
    case 'string':
      return 'String';
    case 'data':
      return 'crate::wire::batch::Data';
    case 'interface':
      return `Id<${classPath(type.name)}>`;
    case 'enum':
      return `${OWN_ENUMS.test(type.name) ? '' : 'wgt::'}${unprefixed(type.name)}`;
    case 'nullable':
    case 'optional':
      return `Option<${rustType(type.inner)}>`;
    case 'sequence':
      return `Vec<${rustType(type.inner)}>`;
    case 'record':
      return `Vec<(String, ${rustType(type.inner)})>`;
    case 'opaque':
      throw new Error(`${type.ts} cannot go into a batch`);
    default:
      return unprefixed(type.name).replace(TWINS, '');
  }
}

/**
 * @param {string} name
 * @param {string} expression
 */
const decoder = (name, expression) => `impl Decode for ${name} {
    fn decode(r: &mut Reader) -> Result<Self, Malformed> {
        Ok(${expression})
    }
}
`;

/** @param {string[]} variants */
const tagged = (variants) => `match r.word()? {
${variants.map((v, tag) => `            ${tag} => Self::${v},`).join('\n')}
            _ => return Err(Malformed),
        }`;

/** @param {Type & { name: string }} type */
function definition(type) {
  const name = rustType(type);
  if (type.kind === 'enum') {
    const variants = valuesOf(type.name).map(variant);
    const own = `#[derive(Clone, Copy, Debug, PartialEq)]\npub enum ${name} { ${variants.join(', ')} }\n`;
    const arms = valuesOf(type.name).map((value) => `            Self::${variant(value)} => "${value}",\n`);
    const spelling = `impl Enumeration for ${name} {
    fn spelling(self) -> &'static str {
        match self {
${arms.join('')}            _ => "unknown",
        }
    }
}
`;
    return (OWN_ENUMS.test(type.name) ? own : '') + decoder(name, tagged(variants)) + spelling;
  }
  if (type.kind === 'union') {
    const variants = type.members.map((m) => `${unprefixed(m.name)}(${rustType(m)})`);
    const reads = type.members.map((m) => `${unprefixed(m.name)}(r.read()?)`);
    return `#[derive(Clone)]\npub enum ${name} { ${variants.join(', ')} }\n${decoder(name, tagged(reads))}`;
  }
  const members = membersOf(type.name);
  const fields = members.map((m) => `    pub ${fieldName(m.name)}: ${rustType(m.type)},\n`).join('');
  const reads = members.map((m) => `${fieldName(m.name)}: r.read()?`).join(', ');
  return `#[derive(Clone)]\npub struct ${name} {\n${fields}}\n${decoder(name, `Self { ${reads} }`)}`;
}

export function emitRustTypes() {
  const definitions = new Set(batchTypes.filter((type) => type.kind !== 'interface').map(definition));
  return `#![allow(dead_code, unreachable_patterns, unused_variables, clippy::enum_variant_names)]
use crate::wire::batch::{Decode, Id, Malformed, Reader};
use wgpu::wgt;

/// One of WebGPU's enumerations.
pub trait Enumeration {
    /// As a script writes it. wgpu's enums have further values, which no script can give.
    fn spelling(self) -> &'static str;
}

${[...definitions].join('\n')}`;
}

/** @param {Command} command */
function call({ opcode, owner, name, args }) {
  const reads = ['timeline', ...args.map(() => 'r.read()?')].join(', ');
  return `        ${opcode} => ${classPath(owner)}::${snakeCase(name)}(${reads}),`;
}

/** @param {Command} command */
const skip = ({ opcode, args }) =>
  `        ${opcode} => { ${args.map((a) => `r.read::<${rustType(a.type)}>()?; `).join('')}}`;

export function emitRustCommands() {
  return `${MIXINS.map((name) => `use ${classPath(name)};`).join('\n')}
use crate::error::Outcome;
use crate::timeline::Timeline;
use crate::wire::batch::{Malformed, Reader};

/// By opcode, the WebGPU method that a command's errors name.
pub static METHODS: [&str; ${commands.length}] = [
${commands.map(({ method }) => `    "${method}",`).join('\n')}
];

/// Decodes a command's arguments and runs it.
pub fn run(opcode: u32, timeline: &mut Timeline, r: &mut Reader) -> Result<Outcome, Malformed> {
    Ok(match opcode {
${commands.map(call).join('\n')}
        _ => return Err(Malformed),
    })
}

/// Decodes the next command and drops it.
#[cfg(test)]
pub fn skip(r: &mut Reader) -> Result<(), Malformed> {
    use {super::idl::*, crate::wire::batch::Id, wgpu::wgt};
    match r.word()? {
${commands.map(skip).join('\n')}
        _ => return Err(Malformed),
    }
    Ok(())
}
`;
}

export function emitRustLimits() {
  const limits = interfaces.flatMap((i) => (i.name === 'GPUSupportedLimits' ? i.attributes : []));
  const fields = limits.map(({ name }) => [name, snakeCase(name).replace(/(\d)_d$/, '$1d')]);
  return `use std::collections::HashMap;
use wgpu::Limits;

#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(dead_code)]
pub enum Limit {
${fields.map(([name]) => `    ${pascal(name)},`).join('\n')}
}

impl Limit {
    pub fn name(self) -> &'static str {
        match self {
${fields.map(([name]) => `            Self::${pascal(name)} => "${name}",`).join('\n')}
        }
    }

    #[allow(clippy::useless_conversion)]
    pub fn of(self, limits: &Limits) -> u64 {
        match self {
${fields.map(([name, field]) => `            Self::${pascal(name)} => limits.${field}.into(),`).join('\n')}
        }
    }
}

/// WebGPU's limits, by their names in the specification.
pub fn named(limits: &Limits) -> HashMap<String, f64> {
    HashMap::from([
${fields.map(([name, field]) => `        ("${name}".into(), limits.${field} as f64),`).join('\n')}
    ])
}

/// \`limits\`, with the values that \`named\` has.
pub fn with_named(mut limits: Limits, named: &HashMap<String, f64>) -> Limits {
${fields.map(([name, field]) => `    if let Some(&value) = named.get("${name}") { limits.${field} = value as _; }`).join('\n')}
    limits
}
`;
}
