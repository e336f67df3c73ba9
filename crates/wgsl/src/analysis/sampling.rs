//! Which textures an entry point statically uses with which samplers.
//!
//! A pipeline's layout depends on that, and static use includes code that is never reached or that an override
//! switches off. A lowered module lacks such code, so this reads the tree. Each function is summed up once, in
//! terms of its parameters, and a call puts its arguments in their place.

use std::collections::BTreeSet;

use naga::{FastHashMap, ResourceBinding};

use crate::tree::{Block, Builtin, Child, EntryPoint, Expr, Op, Program, Statement};
use crate::types::Type;

/// A texture and a sampler that are arguments of one call of a texture function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SamplingPair {
    pub texture: ResourceBinding,
    pub sampler: ResourceBinding,
}

/// Where a function has a texture or a sampler from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Variable(usize),
    Parameter(usize),
}

/// Textures, each with a sampler.
type Summary = BTreeSet<(Source, Source)>;

pub fn pairs(program: &Program, entry: &EntryPoint) -> Vec<SamplingPair> {
    if !entry.variables.iter().any(|&index| matches!(program.variables[index].ty, Type::Sampler { .. })) {
        return Vec::new();
    }
    // A function comes after those that it calls.
    let mut summaries = Vec::new();
    for function in &program.functions[..=entry.function] {
        let mut walk = Walk { callees: &summaries, lets: FastHashMap::default(), found: Summary::new() };
        walk.block(&function.body);
        summaries.push(walk.found);
    }
    let binding = |source| match source {
        Source::Variable(index) => program.variables[index].binding,
        Source::Parameter(_) => None,
    };
    let pair =
        |&(texture, sampler)| Some(SamplingPair { texture: binding(texture)?, sampler: binding(sampler)? });
    summaries[entry.function].iter().filter_map(pair).collect()
}

struct Walk<'s> {
    callees: &'s [Summary],
    /// The `let` declarations that name a texture or a sampler.
    lets: FastHashMap<usize, Source>,
    found: Summary,
}

impl Walk<'_> {
    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            if let Statement::Let(local, value) = statement
                && value.ty.is_handle()
                && let Some(source) = self.source(value)
            {
                self.lets.insert(*local, source);
            }
            for child in statement.children() {
                match child {
                    Child::Expr(expr) => self.expression(expr),
                    Child::Block(inner) => self.block(inner),
                }
            }
        }
    }

    fn expression(&mut self, expr: &Expr) {
        expr.args.iter().for_each(|arg| self.expression(arg));
        match expr.op {
            Op::Builtin(Builtin::Texture(_)) => {
                let mut handles = expr.args.iter().filter(|arg| arg.ty.is_handle());
                // In every overload the texture comes first.
                if let (Some(texture), Some(sampler)) = (handles.next(), handles.next()) {
                    self.found.extend(self.source(texture).zip(self.source(sampler)));
                }
            }
            Op::Call(callee) => {
                for &(texture, sampler) in &self.callees[callee] {
                    let in_caller = |source| match source {
                        Source::Parameter(index) => self.source(&expr.args[index]),
                        variable => Some(variable),
                    };
                    self.found.extend(in_caller(texture).zip(in_caller(sampler)));
                }
            }
            _ => {}
        }
    }

    fn source(&self, handle: &Expr) -> Option<Source> {
        match handle.op {
            Op::Global(index) => Some(Source::Variable(index)),
            Op::Local(local) => Some(self.lets.get(&local).copied().unwrap_or(Source::Parameter(local))),
            _ => self.source(handle.args.first()?),
        }
    }
}
