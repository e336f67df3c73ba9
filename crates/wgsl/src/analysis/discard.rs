//! Whether a discarded invocation has to keep running as a helper for its neighbors.
//!
//! WGSL's `discard` demotes the invocation, and naga's ends it. The two differ only if a derivative or a
//! subgroup operation can follow; elsewhere the invocation may as well stop early.
//!
//! Each piece of code is summed up as its [`Effects`], and those are joined in program order, callees first.
//! The arms of a branch count as following each other, and a loop as following itself. That errs towards
//! keeping a helper, which is slower but never wrong.

use crate::tree::{Block, Builtin, Child, Expr, Op, Program, Statement};

#[derive(Clone, Copy, Default)]
struct Effects {
    discards: bool,
    reads_neighbors: bool,
    needs_helpers: bool,
}

impl Effects {
    fn then(self, next: Self) -> Self {
        let reads_after_discard = self.discards && next.reads_neighbors;
        Self {
            discards: self.discards || next.discards,
            reads_neighbors: self.reads_neighbors || next.reads_neighbors,
            needs_helpers: self.needs_helpers || next.needs_helpers || reads_after_discard,
        }
    }
}

pub fn needs_helpers(program: &Program, entry_function: usize) -> bool {
    let mut callees = Vec::new();
    for function in &program.functions[..=entry_function] {
        callees.push(block(&function.body, &callees));
    }
    callees[entry_function].needs_helpers
}

fn block(block: &Block, callees: &[Effects]) -> Effects {
    block.reachable().iter().map(|each| statement(each, callees)).fold(Effects::default(), Effects::then)
}

fn statement(statement: &Statement, callees: &[Effects]) -> Effects {
    let mut effects = Effects { discards: matches!(statement, Statement::Discard), ..Effects::default() };
    let mut discards_after_first = false;
    for (at, child) in statement.children().enumerate() {
        let next = match child {
            Child::Expr(expr) => expression(expr, callees),
            Child::Block(inner) => block(inner, callees),
        };
        discards_after_first |= at > 0 && next.discards;
        effects = effects.then(next);
    }
    if let Statement::Loop { .. } = statement {
        // SPIR-V has no way out of what follows a loop's body: its `continuing` block and its `break if`.
        effects.needs_helpers |= discards_after_first;
        effects = effects.then(effects);
    }
    effects
}

fn expression(expr: &Expr, callees: &[Effects]) -> Effects {
    let own = match expr.op {
        Op::Call(callee) => callees[callee],
        Op::Builtin(builtin) => Effects {
            reads_neighbors: builtin.computes_derivative() || matches!(builtin, Builtin::Subgroup(_)),
            ..Effects::default()
        },
        _ => Effects::default(),
    };
    expr.args.iter().map(|arg| expression(arg, callees)).fold(Effects::default(), Effects::then).then(own)
}
