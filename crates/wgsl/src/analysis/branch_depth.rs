//! How deeply the branches of a lowered module nest once Mesa has inlined its calls and restructured it.
//! lavapipe crashes beyond a certain depth, and with this estimate the pipeline gets an error instead.
//!
//! What follows a conditional jump ends up in a branch, except that a loop that can repeat takes any number
//! of `break`s and `return`s. A `switch` becomes a loop that cannot, with a branch for each case. So each
//! statement is summed up as its depth and the jumps that leave it, and those jumps deepen the rest of its block.

use naga::{Block, Module, Statement};

use super::jumps::{has_branching_break, has_continue};
use crate::tree::Behavior;

/// An estimate for the deepest entry point of `module`.
pub fn branch_depth(module: &Module) -> u32 {
    let mut callees = Vec::with_capacity(module.functions.len());
    for (_, function) in module.functions.iter() {
        callees.push(measure(&function.body, &callees, Behavior::empty()).depth);
    }
    let depth = |entry: &naga::EntryPoint| measure(&entry.function.body, &callees, Behavior::empty()).depth;
    module.entry_points.iter().map(depth).max().unwrap_or(0)
}

#[derive(Clone, Copy)]
struct Nest {
    depth: u32,
    /// The jumps that leave it.
    jumps: Behavior,
}

const FLAT: Nest = Nest { depth: 0, jumps: Behavior::empty() };

impl Nest {
    fn beside(self, other: Self) -> Self {
        Self { depth: self.depth.max(other.depth), jumps: self.jumps | other.jumps }
    }

    fn deeper(self, levels: u32) -> Self {
        Self { depth: self.depth + levels, ..self }
    }

    fn catching(self, jumps: Behavior) -> Self {
        Self { jumps: self.jumps - jumps, ..self }
    }
}

/// One after another; `free` are the jumps that add no depth here.
fn sequence(parts: impl Iterator<Item = Nest>, free: Behavior) -> Nest {
    let mut levels_opened = 0;
    parts.fold(FLAT, |all, part| {
        let all = all.beside(part.deeper(levels_opened));
        if !free.contains(part.jumps) {
            levels_opened += 1;
        }
        all
    })
}

fn measure(block: &Block, callees: &[u32], free: Behavior) -> Nest {
    // A block that always leaves its loop is moved out of it.
    let leaves = matches!(block.last(), Some(Statement::Break | Statement::Return { .. }));
    let free = if leaves { Behavior::empty() } else { free };
    let statement = |statement: &Statement| match statement {
        Statement::Block(inner) => measure(inner, callees, free),
        Statement::If { accept, reject, .. } => {
            measure(accept, callees, free).beside(measure(reject, callees, free)).deeper(1)
        }
        Statement::Switch { cases, .. } => {
            // Here a return nests what follows it. Without a `continue`, `unrolling.rs` sees to that.
            let nests_returns =
                has_branching_break(cases) && cases.iter().any(|case| has_continue(&case.body));
            let free_in_switch = if nests_returns { Behavior::empty() } else { free & Behavior::RETURN };
            let case = |case: &naga::SwitchCase| {
                measure(&case.body, callees, free_in_switch).catching(Behavior::BREAK).deeper(1)
            };
            sequence(cases.iter().map(case), free_in_switch)
        }
        Statement::Loop { body, continuing, .. } => {
            let free = Behavior::RETURN | Behavior::BREAK;
            let inside = measure(body, callees, free).beside(measure(continuing, callees, free));
            inside.catching(Behavior::BREAK | Behavior::CONTINUE)
        }
        Statement::Call { function, .. } => FLAT.deeper(callees[function.index()]),
        Statement::Return { .. } => Nest { jumps: Behavior::RETURN, ..FLAT },
        Statement::Break => Nest { jumps: Behavior::BREAK, ..FLAT },
        Statement::Continue => Nest { jumps: Behavior::CONTINUE, ..FLAT },
        _ => FLAT,
    };
    sequence(block.iter().map(statement), free)
}
