//! How deeply the loops of a lowered module nest once its calls are inlined.
//! Beyond a certain depth lavapipe runs each loop once, and says nothing.

use naga::{Block, Module, Statement};

use super::finite_loops::{self, Scope};
use super::jumps::{always_leaves, break_depth, exits};

/// For the deepest entry point of `module`. A loop that plainly cannot repeat is none to the driver.
pub fn loop_depth(module: &Module) -> u32 {
    let mut callees = Vec::with_capacity(module.functions.len());
    for (_, function) in module.functions.iter() {
        callees.push(measure(Scope::new(module, function), &function.body, &callees));
    }
    let depth = |entry: &naga::EntryPoint| {
        measure(Scope::new(module, &entry.function), &entry.function.body, &callees)
    };
    module.entry_points.iter().map(depth).max().unwrap_or(0)
}

fn measure(scope: Scope, block: &Block, callees: &[u32]) -> u32 {
    let within = |block| measure(scope, block, callees);
    let depth = |at: usize| match &block[at] {
        Statement::Block(inner) => within(inner),
        Statement::If { accept, reject, .. } => within(accept).max(within(reject)),
        Statement::Switch { cases, .. } => {
            let is_loop = cases.iter().any(|case| break_depth(&case.body) > Some(1));
            cases.iter().map(|case| within(&case.body)).max().unwrap_or(0) + u32::from(is_loop)
        }
        Statement::Call { function, .. } => callees[function.index()],
        Statement::Loop { body, continuing, .. } => {
            let is_single = finite_loops::turns(scope, &block[..=at]).is_some_and(|turns| turns <= 1);
            let is_removed = always_leaves(body) || (is_single && exits(body) == 1);
            within(body).max(within(continuing)) + u32::from(!is_removed)
        }
        _ => 0,
    };
    (0..block.len()).map(depth).max().unwrap_or(0)
}
