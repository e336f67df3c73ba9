//! Takes the clamp off an index that provably stays in range.
//!
//! naga clamps every run-time index outside buffers, and its IR cannot exempt one. A driver then cannot tell that
//! `tile[4 * id + i]` are neighbours for each `i`, and reads them one by one.
//!
//! This finds the most that each integer can be (`values.rs`), following loop counters through the branches that
//! test them (`flow.rs`). A `min` with a constant that is no less than that does nothing, whoever wrote it.

mod flow;
#[cfg(test)]
mod tests;
mod values;

use rustc_hash::FxHashSet;
use spirv::{GlslStd450Op, Op};

use self::values::Values;
use super::module::Module;

type Instruction<'a> = (Op, &'a [u32]);

const UNSIGNED_MIN: u32 = GlslStd450Op::UMin as u32;

pub fn without_idle_clamps(module: Module) -> Option<Vec<u32>> {
    module.instructions().find(|it| matches!(it, (Op::ExtInst, [_, _, _, UNSIGNED_MIN, ..])))?;
    let instructions: Vec<_> = module.instructions().collect();
    let mut parts = instructions.chunk_by(|_, (op, _)| *op != Op::Function);
    let mut values = Values::declared_in(parts.next()?)?;
    let functions: Vec<_> = parts.collect();
    functions.iter().for_each(|function| values.note_division(function));

    // naga writes a function before its callers, so this meets all of its arguments first.
    let mut done = FxHashSet::default();
    for function in functions.iter().rev() {
        done.insert(*function.first()?.1.get(1)?);
        flow::follow(function, &mut values)?;
        for instruction in *function {
            if let (Op::FunctionCall, [_, _, callee, arguments @ ..]) = instruction {
                (!done.contains(callee)).then(|| values.pass(*callee, arguments))?;
            }
        }
    }

    let mut edited = module.rewrite();
    for (op, operands) in instructions.iter().copied() {
        match (values.idle_clamp((op, operands)), operands) {
            (Some((index, ty)), &[wanted, id, ..]) => {
                edited.push(if ty == wanted { Op::CopyObject } else { Op::Bitcast }, &[wanted, id, index])
            }
            _ => edited.push(op, operands),
        }
    }
    Some(edited.finish())
}
