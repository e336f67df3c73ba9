//! The jumps that leave a block of a lowered module.

use naga::{Block, Statement};

pub fn always_leaves(body: &Block) -> bool {
    matches!(body.last(), Some(Statement::Break | Statement::Return { .. }))
}

/// The most branches around a `break` that leaves `block`. With more than one, Mesa keeps what it leaves a loop.
pub fn break_depth(block: &Block) -> Option<u32> {
    let depth = |statement: &Statement| match statement {
        Statement::Block(inner) => break_depth(inner),
        Statement::If { accept, reject, .. } => break_depth(accept).max(break_depth(reject)).map(|it| it + 1),
        Statement::Break => Some(0),
        _ => None,
    };
    block.iter().filter_map(depth).max()
}

pub fn has_branching_break(cases: &[naga::SwitchCase]) -> bool {
    cases.iter().any(|case| break_depth(&case.body) > Some(0))
}

/// Whether a `continue` leaves `block`.
pub fn has_continue(block: &Block) -> bool {
    block.iter().any(continues)
}

/// Whether a `continue` leaves `statement`.
pub fn continues(statement: &Statement) -> bool {
    match statement {
        Statement::Block(inner) => has_continue(inner),
        Statement::If { accept, reject, .. } => has_continue(accept) || has_continue(reject),
        Statement::Switch { cases, .. } => cases.iter().any(|case| has_continue(&case.body)),
        other => matches!(other, Statement::Continue),
    }
}

pub fn returns(block: &Block) -> u32 {
    jumps(block, false)
}

/// The jumps that leave the loop whose body this is.
pub fn exits(body: &Block) -> u32 {
    jumps(body, true)
}

fn jumps(block: &Block, breaks_leave: bool) -> u32 {
    let within = |statement: &Statement| match statement {
        Statement::Block(inner) => jumps(inner, breaks_leave),
        Statement::If { accept, reject, .. } => jumps(accept, breaks_leave) + jumps(reject, breaks_leave),
        Statement::Switch { cases, .. } => cases.iter().map(|case| jumps(&case.body, false)).sum(),
        Statement::Loop { body, .. } => jumps(body, false),
        Statement::Break => breaks_leave.into(),
        Statement::Return { .. } | Statement::Kill => 1,
        _ => 0,
    };
    block.iter().map(within).sum()
}
